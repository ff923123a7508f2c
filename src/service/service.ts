import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Document,
  type ErrorCode,
  type Failure,
  messageOf,
  parseWebUrl,
  SitesiftError,
  toSitesiftError,
  usageError,
} from '../core/index.js';
import { isPrivateHost, privateAddressError } from '../net/index.js';
import {
  causeOf,
  checkRequired,
  collectSooner,
  type Field,
  fieldsOf,
  isSameName,
  OPERATIONS,
  type Operation,
  type Outcome,
  Settings,
  toDelayRange,
  withDefaults,
} from '../operations/index.js';
import { readBytes } from '../store/index.js';
import { type Arguments, parseArguments } from './arguments.js';
import { Collector, type Result } from './collector.js';
import type { Event, Listener, Task } from './events.js';
import type { Wish } from './excerpt.js';
import { Lanes } from './lanes.js';
import { isOffered, SERVED } from './offer.js';
import { type OperatorInput, operatorFields } from './operator.js';
import { Permits } from './permits.js';
import { HEAP_GROWTH_PERCENT } from './protocol.js';
import { checkPaths } from './working-folder.js';

export interface Call {
  operation: string;
  /** As the caller sent them. */
  args: Arguments;
  /** What the door itself sets, unchecked. It outranks `args`, and applies where the operation has such a field. */
  fixed?: Arguments;
  wantsText?: boolean;
  /** Jobs have processes and limits of their own. */
  isJob?: boolean;
  /** For a job that a server without `allowPrivate` accepted, whichever runs it. */
  isPublicOnly?: boolean;
  timeoutMs?: number;
  upload?: Task['upload'];
}

export interface Capacity {
  maxRequests: number;
  maxJobs: number;
  requestTimeoutMs: number;
}

interface Served {
  operation: Operation;
  fields: Field[];
  offered: Field[];
  /** The operator's flags, else settings, else the operation's own. */
  defaults: Arguments;
}

const ASK_A_MODEL = ['prompt', 'judge', 'polish'];
const MAX_TIMER_MS = 2 ** 31 - 1;

function allowedNames(asked: string[], fields: Field[]): string[] {
  return asked
    .flatMap((names) => names.split(/\s*,\s*/))
    .flatMap((name) => {
      const meant = fields.filter((one) => one.trusted && one.name !== 'allowPrivate' && isSameName(one.name, name));
      if (meant.length === 0)
        throw usageError(`--allow takes an option that callers lack, such as proxy, not "${name}".`);
      return meant.map((one) => one.name);
    });
}

/** Runs operations for callers who are not trusted, away from the process that answers them. */
export class Service {
  readonly #lanes: Lanes;
  #active = 0;

  private constructor(
    readonly operator: OperatorInput,
    private readonly capacity: Capacity,
    private readonly served: Map<string, Served>,
    private readonly settings: Settings,
  ) {
    const [leastDelay] = toDelayRange(operator.delay ?? '0');
    this.#lanes = new Lanes(capacity.maxJobs, new Permits({ ...operator, gapMs: leastDelay * 1000 }));
  }

  static async start(operator: OperatorInput, capacity: Capacity, warn: (message: string) => void): Promise<Service> {
    const { workdir, allow } = operator;
    try {
      if (workdir) process.chdir(workdir);
    } catch (error) {
      throw usageError(`--workdir must be a folder that exists: ${messageOf(error)}.`);
    }
    collectSooner(HEAP_GROWTH_PERCENT);
    const settings = await Settings.load();
    const loaded = await Promise.all(
      Object.entries(OPERATIONS)
        .filter(([name]) => SERVED.includes(name))
        .map(async ([name, load]) => ({ name, ...(await load()) })),
    );
    const allowed = allowedNames(
      allow,
      loaded.flatMap(({ operation }) => fieldsOf(operation)),
    );
    const chosen = Object.fromEntries(Object.entries(operator).filter(([name]) => name in operatorFields));
    // The command line has warned of the operator's own fields.
    const others = loaded
      .flatMap(({ operation }) => fieldsOf(operation))
      .filter(({ name }) => !(name in operatorFields));
    for (const warning of new Set(settings.refusals(others))) warn(warning);
    const served = loaded.map(({ name, operation }): [string, Served] => {
      const fields = fieldsOf(operation);
      const defaults = withDefaults(
        fields.map((one) => ({
          ...one,
          fallback: one.onServer ? Math.min(one.onServer, operator.maxPages) : one.fallback,
        })),
        chosen,
        settings,
      );
      return [name, { operation, fields, defaults, offered: fields.filter((field) => isOffered(field, allowed)) }];
    });
    return new Service(operator, capacity, new Map(served), settings);
  }

  /** Calls that are running now, jobs aside. */
  get active(): number {
    return this.#active;
  }

  /** An operation, and the fields of it that callers may set. */
  describe(name: string): Served {
    const served = this.served.get(name);
    if (served) return served;
    throw new SitesiftError('NOT_FOUND', `There is no operation "${name}". Choose from: ${SERVED.join(', ')}.`);
  }

  /** Checks a call, and completes its input. */
  prepare({ operation: name, args, fixed = {}, wantsText, isPublicOnly, upload }: Call): Task {
    const { fields, offered, defaults } = this.describe(name);
    const { maxPages } = this.operator;
    const allowPrivate = this.operator.allowPrivate && !isPublicOnly;
    const given = parseArguments(args, fields, offered);
    checkPaths(name, given, allowPrivate);
    const own = Object.entries({ ...fixed, allowPrivate }).filter(
      ([key, value]) => key in defaults && value !== undefined,
    );
    const input = { ...defaults, ...Object.fromEntries([...given, ...own]) };
    checkRequired(fields, input);
    this.settings.checkTrust(fields, { ...this.operator, ...Object.fromEntries(given) }, input);
    const counts = [input.limit, ...[input.sources, input.urls].map((list) => Array.isArray(list) && list.length)];
    if (counts.some((count) => Number(count) > maxPages))
      throw usageError(`One call may ask for ${maxPages} pages. Ask for fewer, or raise the server's --max-pages.`);
    const hasOwnModelKey = given.has('modelKey');
    if (this.operator.modelBudget === 0 && !hasOwnModelKey && ASK_A_MODEL.some((option) => input[option]))
      throw new SitesiftError('FORBIDDEN', 'Callers may not use the model, since the server has --model-budget 0.');
    const names = offered.map((one) => one.name);
    return { name, input, offered: names, allowsLocal: allowPrivate, wantsText, upload, hasOwnModelKey };
  }

  /** Runs a call. Its messages name options as callers know them. */
  async run(call: Call, signal: AbortSignal, listen: Listener): Promise<Outcome> {
    const task = this.prepare(call);
    let firstFailure: Failure | undefined;
    const pass = (event: Event): void => {
      if (event.kind === 'failure') firstFailure ??= event.failure;
      listen(event);
    };
    try {
      const { status, summary } = await this.#dispatch(task, call, signal, pass);
      return { status, summary };
    } catch (thrown) {
      const { code, message } = toSitesiftError(thrown);
      // A terminal has shown the failures above such a message. A caller sees only the error.
      const cause = code === 'NO_CONTENT' ? firstFailure?.error : undefined;
      throw new SitesiftError((cause?.code ?? code) as ErrorCode, `${message} ${cause?.message ?? ''}`.trim());
    }
  }

  /** Runs a call to its end, and gathers all that it said. */
  async collect<Item>(call: Call, signal: AbortSignal, listen?: Listener): Promise<Result<Item>> {
    const collector = new Collector<Item>();
    const outcome = await this.run(call, signal, (event) => {
      collector.listen(event);
      listen?.(event);
    });
    return collector.resultOf(outcome);
  }

  /** Reads one page, or throws why it cannot be read. */
  async read(call: Omit<Call, 'operation'> & { wantsPicture?: boolean }, signal: AbortSignal) {
    const screenshot = call.wantsPicture ? join(tmpdir(), `sitesift-${randomUUID()}.png`) : undefined;
    try {
      const fixed = { json: call.args.format === undefined, screenshot, ...call.fixed };
      const result = await this.collect<Document>({ ...call, operation: 'read', fixed }, signal);
      const [document] = result.items;
      if (!document) throw causeOf(result);
      return { document, warnings: result.warnings, picture: screenshot ? await readBytes(screenshot) : undefined };
    } finally {
      if (screenshot) await rm(screenshot, { force: true });
    }
  }

  /** The part of a page's Markdown that is wished for, with directions to the rest. */
  async excerpt(wish: Wish, signal: AbortSignal): Promise<string> {
    const collector = new Collector<string>();
    const { semantic, embeddingModel, embeddingUrl, embeddingKey } = this.operator;
    const input = { ...wish, semantic, embeddingModel, embeddingUrl, embeddingKey };
    const outcome = await this.#lanes.run({ name: 'excerpt', input }, false, signal, collector.listen);
    return collector.resultOf(outcome).items.join('');
  }

  /** Tells a caller at once what a job would find out later. The check that counts is made on each connection. */
  async refusePrivate(url: string): Promise<void> {
    const { host, hostname } = parseWebUrl(url);
    if (!this.operator.allowPrivate && (await isPrivateHost(hostname))) throw privateAddressError(host);
  }

  warm(): void {
    this.#lanes.warm();
  }

  async close(): Promise<void> {
    await this.#lanes.close();
  }

  async #dispatch(task: Task, { isJob, timeoutMs }: Call, signal: AbortSignal, listen: Listener): Promise<Outcome> {
    const { maxRequests, requestTimeoutMs } = this.capacity;
    if (!isJob && this.#active >= maxRequests)
      throw new SitesiftError(
        'BUSY',
        `The server is working on ${maxRequests} requests, its limit. Try again shortly.`,
      );
    const limitMs = Math.min(timeoutMs ?? Infinity, isJob ? Infinity : requestTimeoutMs, MAX_TIMER_MS);
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    const timer = setTimeout(abort, limitMs);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    this.#active += Number(!isJob);
    try {
      return await this.#lanes.run(task, isJob === true, stop.signal, listen);
    } catch (error) {
      if (signal.aborted || !stop.signal.aborted) throw error;
      throw new SitesiftError(
        'DEADLINE',
        `The work timed out after ${limitMs / 1000} s. Allow more time, or ask for less.`,
      );
    } finally {
      this.#active -= Number(!isJob);
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
    }
  }
}
