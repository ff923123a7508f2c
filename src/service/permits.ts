import { SitesiftError } from '../core/index.js';
import { LocalPacer } from '../net/index.js';
import type { OperatorInput } from './operator.js';
import type { Need } from './protocol.js';

/** Ends a permit, with the pause that the host asked for, or the tokens that the model used. */
export type Release = (amount?: number) => unknown;

/** A longer gap holds only within its own call, so that one caller's delay cannot shut the others out. */
const LONGEST_SHARED_GAP_MS = 30_000;
/** Longer than any pause or gap that a host's entry may still hold. */
const FORGOTTEN_MS = 15 * 60_000;
const DAY_MS = 24 * 3_600_000;

interface Host {
  /** Spaces the requests that ask for a gap. The others need not wait behind them. */
  spacing: LocalPacer;
  turns: LocalPacer;
  users: number;
  usedAt: number;
}

/** What all of a server's callers share: each host's pace, and the operator's model key. */
export class Permits {
  readonly #hosts = new Map<string, Host>();
  #spent: { at: number; tokens: number }[] = [];
  #sweptAt = Date.now();

  constructor(private readonly operator: Pick<OperatorInput, 'concurrency' | 'modelBudget'> & { gapMs: number }) {}

  async grant(need: Need, signal: AbortSignal): Promise<Release> {
    return need.kind === 'host' ? this.#turn(need.host, need.gapMs, signal) : this.#tokens(need.tokens);
  }

  async #turn(name: string, gapMs: number, signal: AbortSignal): Promise<Release> {
    const host = this.#hostOf(name);
    const leave = (): void => void Object.assign(host, { users: host.users - 1, usedAt: Date.now() });
    host.users++;
    try {
      const spaced =
        gapMs > 0 ? await host.spacing.turn(name, Math.min(gapMs, LONGEST_SHARED_GAP_MS), signal) : undefined;
      const turn = await host.turns.turn(name, this.operator.gapMs, signal).finally(() => spaced?.done());
      return (pauseMs) => {
        leave();
        return turn.done(pauseMs);
      };
    } catch (error) {
      leave();
      throw error;
    }
  }

  #hostOf(name: string): Host {
    const before = Date.now() - FORGOTTEN_MS;
    if (this.#sweptAt < before) {
      this.#sweptAt = Date.now();
      for (const [key, { users, usedAt }] of this.#hosts) if (users === 0 && usedAt < before) this.#hosts.delete(key);
    }
    const host = this.#hosts.get(name) ?? {
      ...{ spacing: new LocalPacer(1), turns: new LocalPacer(this.operator.concurrency) },
      ...{ users: 0, usedAt: Date.now() },
    };
    this.#hosts.set(name, host);
    return host;
  }

  /** A question counts from when it is asked, so that many at once cannot all fit into the same remainder. */
  #tokens(tokens: number): Release {
    const { modelBudget } = this.operator;
    if (modelBudget === undefined) return () => undefined;
    this.#spent = this.#spent.filter(({ at }) => at > Date.now() - DAY_MS);
    const left = this.#spent.reduce((rest, one) => rest - one.tokens, modelBudget);
    if (tokens > left)
      throw new SitesiftError(
        'MODEL_BUDGET',
        `This needs about ${tokens} tokens, and the server's model has ${Math.max(0, left)} left of its ${modelBudget} a day. Try again later, or raise the server's --model-budget.`,
      );
    const entry = { at: Date.now(), tokens };
    this.#spent.push(entry);
    return (used = tokens) => {
      entry.tokens = used;
    };
  }
}
