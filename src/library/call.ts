import {
  abortedError,
  type Failure,
  type Outcome,
  option,
  SitesiftError,
  spellOptions,
  warnProcess,
} from '../core/index.js';
import {
  causeOf,
  type Door,
  OPERATIONS,
  type OperationTable,
  parseField,
  runOperation,
  type Values,
  type ValuesOf,
  withDefaults,
} from '../operations/index.js';
import type { callFields } from './fields.js';
import { type FunctionName, offerOf } from './functions.js';
import { checkOptions, fieldsWith } from './options.js';

export interface Call {
  name: FunctionName;
  /** The function's arguments, and what else it sets, by field. */
  given: Values;
  options: unknown;
  /** What the source `-` reads. */
  bytes?: Uint8Array;
  /** Who hears of a failure or a warning when the program gave no callback. By default, `process.emitWarning`. */
  unheard?: 'nobody' | 'failures are returned';
  /** Makes a result of a start URL that was refused. */
  refused?(url: string, reason: string): unknown;
}

export interface Ending extends Outcome {
  failures: Failure[];
  /** Why nothing usable came back. */
  error?: SitesiftError;
}

async function prepare({ name, given, options }: Call) {
  const { operation: key, omits = [], adds, advice } = offerOf(name);
  const { operation } = await (OPERATIONS[key] as OperationTable[string])();
  const fields = fieldsWith(operation.input.shape, adds);
  const offered = fields.filter((one) => !(one.name in given) && one.name !== 'json' && !omits.includes(one.name));
  const values = checkOptions(`${name}()`, options, offered, advice);
  for (const field of fields.filter((one) => given[one.name] !== undefined))
    values[field.name] = parseField(field, given[field.name], option(field.name));
  // Asking for JSON gets whole results, each as soon as it is known.
  values.json = values.output === undefined && values.format === undefined;
  return { operation, fields, values: withDefaults(fields, values) };
}

/** Runs an operation, and hands each result to `take`. */
async function run(call: Call, take: (item: unknown) => Promise<void>, stop?: AbortSignal): Promise<Ending> {
  const { operation, fields, values } = await prepare(call);
  const { signal, onWarning, onFailure, onProgress, publicOnly } = values as ValuesOf<typeof callFields>;
  const { bytes, unheard, refused } = call;
  const [failures, warnings, thrown]: [Failure[], string[], unknown[]] = [[], [], []];
  const signals = [signal, stop].filter((one) => one !== undefined);
  const warn = onWarning ?? (unheard === 'nobody' ? undefined : warnProcess);
  const door: Door = {
    signal: signals.length === 1 ? (signals[0] as AbortSignal) : AbortSignal.any(signals),
    isTrusted: !publicOnly,
    stdin:
      bytes &&
      (async function* () {
        yield bytes;
      })(),
    stdinName: 'The input',
    emit: take,
    observe: take,
    fail(failure, error) {
      if (failures.push(failure) === 1) thrown.push(error);
      if (onFailure) onFailure(failure);
      else if (call.name === 'map' || !unheard) warn?.(failure.error.message);
    },
    skip: (url, reason, isStart) => void (isStart && refused && take(refused(url, reason)).catch(() => undefined)),
    warn(message) {
      if (warnings.length < 3) warnings.push(message);
      warn?.(message);
    },
    note: () => undefined,
    detail: () => undefined,
    progress: (progress) => onProgress?.(progress),
  };
  const outcome = await runOperation(operation, values, door, fields);
  if (outcome.advice) warn?.(spellOptions(outcome.advice));
  if (outcome.status !== 'failed') return { ...outcome, failures };
  const [first] = thrown;
  return {
    ...outcome,
    failures,
    error: first instanceof SitesiftError ? first : causeOf({ ...outcome, failures, warnings }),
  };
}

/** Runs a call to its end. */
export async function collect<Item>(call: Call): Promise<Ending & { items: Item[] }> {
  const items: Item[] = [];
  return { ...(await run(call, async (item) => void items.push(item as Item))), items };
}

/** Runs a call only as fast as its results are taken, and stops it when they no longer are. */
export async function* stream<Item>(call: Call): AsyncGenerator<Item, Ending> {
  const stop = new AbortController();
  const waiting: { item: Item; taken(): void; refuse(error: unknown): void }[] = [];
  let wake = (): void => undefined;
  let hasEnded = false;
  const take = (item: unknown) =>
    new Promise<void>((taken, refuse) => {
      if (stop.signal.aborted) return refuse(abortedError(stop.signal));
      waiting.push({ item: item as Item, taken, refuse });
      wake();
    });
  const running = run(call, take, stop.signal);
  const end = (): void => {
    hasEnded = true;
    wake();
  };
  const ended = running.then(end, end);
  try {
    while (!hasEnded || waiting.length > 0) {
      const [next] = waiting;
      if (next) {
        yield next.item;
        // A crawl counts a page as done only now, so one that was never handled is not lost.
        waiting.shift()?.taken();
      } else
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
    return await running;
  } finally {
    if (!hasEnded) stop.abort();
    for (const { refuse } of waiting) refuse(abortedError(stop.signal));
    await ended;
  }
}
