import { setTimeout as sleep } from 'node:timers/promises';

/** What a host asks of one request, and what its answer asks of the next. */
export interface Turn {
  /** Ends the turn. `pauseMs` means that the host is overloaded, and holds back all its requests for that long. */
  done(pauseMs?: number): void | Promise<void>;
}

/** Decides when each request to a host may go. Callers that are given the same one share each host's pace. */
export interface Pacer {
  /** Waits until a request may go to the host, at least `gapMs` after the one before it. */
  turn(host: string, gapMs: number, signal?: AbortSignal): Promise<Turn>;
}

interface Pace {
  /** How many requests may be under way. Overload halves it, and success slowly raises it again. */
  width: number;
  busy: number;
  lastStart: number;
  pausedUntil: number;
  /** The last request in line, which the next one waits for. */
  line: Promise<unknown>;
  onFree?: () => void;
}

/** Successes that it takes, for each request under way, to allow one more. */
const RECOVERY = 10;

export class LocalPacer implements Pacer {
  readonly #hosts = new Map<string, Pace>();

  constructor(private readonly perHost: number) {}

  async turn(host: string, gapMs: number, signal?: AbortSignal): Promise<Turn> {
    const pace = this.#hosts.get(host) ?? {
      width: this.perHost,
      busy: 0,
      lastStart: -Infinity,
      pausedUntil: 0,
      line: Promise.resolve(),
    };
    this.#hosts.set(host, pace);
    const admitted = pace.line.then(() => admit(pace, gapMs, signal));
    pace.line = admitted.catch(() => undefined);
    await admitted;
    return {
      done: (pauseMs) => {
        pace.busy--;
        if (pauseMs === undefined) pace.width = Math.min(this.perHost, pace.width + 1 / (pace.width * RECOVERY));
        else {
          pace.width = Math.max(1, pace.width / 2);
          pace.pausedUntil = Math.max(pace.pausedUntil, performance.now() + pauseMs);
        }
        pace.onFree?.();
      },
    };
  }
}

async function admit(pace: Pace, gapMs: number, signal: AbortSignal | undefined): Promise<void> {
  for (;;) {
    signal?.throwIfAborted();
    const waitMs = Math.max(pace.lastStart + gapMs, pace.pausedUntil) - performance.now();
    if (waitMs > 0) await sleep(Math.min(waitMs, 2 ** 30), undefined, { signal });
    else if (pace.busy + 1 <= pace.width) break;
    else await new Promise<void>((resolve) => (pace.onFree = resolve));
  }
  pace.busy++;
  pace.lastStart = performance.now();
}
