import { CommanderError } from 'commander';
import { codeOf, isInterrupted, throwIfAborted, toSitesiftError, VERSION } from '../core/index.js';
import {
  allSettings,
  askForEnter,
  collectSooner,
  type Door,
  type Field,
  fieldsOf,
  type OperationTable,
  parseField,
  runOperation,
  Settings,
  trustSetting,
  type Values,
  withDefaults,
} from '../operations/index.js';
import { flagSpelling, type Given, labelOf, parseArguments } from './command.js';
import { COMMANDS } from './commands.js';
import { groupOverview, overview } from './overview.js';
import { route } from './route.js';
import { Terminal } from './terminal.js';

const EXIT = { done: 0, failed: 1, usage: 2, partial: 3, interrupted: 130 };
const USAGE_CODES = new Set(['USAGE', 'INVALID_SELECTOR', 'INVALID_URL']);

const isOutputLost = (signal: AbortSignal): boolean => signal.aborted && !isInterrupted(signal);

/** Each field's value from its strongest source: the flag, then settings, then its default. */
async function resolveInput(
  fields: Field[],
  given: Given,
  door: Required<Pick<Door, 'warn' | 'allSettings'>>,
): Promise<Values> {
  const settings = fields.some((field) => field.setting) ? await Settings.load() : undefined;
  // Other operations are loaded only when a name is not one of this one's.
  if (settings?.unknownNames([...fields, trustSetting()]).length)
    for (const warning of settings.unknownNames(await door.allSettings())) door.warn(warning);
  for (const warning of settings?.refusals(fields) ?? []) door.warn(warning);
  const flags = fields
    .filter(({ name }) => given.values.has(name))
    .map((field) => [field.name, parseField(field, given.values.get(field.name), labelOf(field))]);
  const values = withDefaults(fields, Object.fromEntries(flags), settings, true);
  settings?.checkTrust(fields, Object.fromEntries(flags), values);
  return values;
}

/** Says what became of the work so far. */
function interruption(name: string, { values }: Given): string {
  const output = values.get('output') ?? '-';
  if (
    /^(sync|map|places)$/.test(name) ||
    (name === 'crawl' && output !== '-') ||
    (name === 'extract' && ['next', 'crawl', 'each', 'input'].some((one) => values.has(one)))
  )
    return 'Interrupted. Run the same command to resume.';
  return output === '-' ? 'Interrupted.' : `Interrupted before ${output} was complete.`;
}

async function execute(args: string[], table: OperationTable, signal: AbortSignal): Promise<number> {
  const { name, rest } = route(args, table);
  const { operation } = await (table[name] as OperationTable[string])();
  const given = parseArguments(name, operation, rest);
  const terminal = new Terminal(given);
  const fields = fieldsOf(operation);
  const door = {
    signal,
    spelling: flagSpelling(fields),
    collectSooner,
    isLive: true,
    commands: table,
    isTrusted: true,
    stdin: { [Symbol.asyncIterator]: () => process.stdin[Symbol.asyncIterator]() },
    allSettings: async () => [...(await allSettings(table)), trustSetting()].sort((a, b) => (a.name < b.name ? -1 : 1)),
    emit: (_item, text) => terminal.print(text),
    fail: (failure) => terminal.failure(failure),
    warn: (message) => terminal.note(`warning: ${message}`),
    note: (message) => terminal.note(message),
    detail: (message) => terminal.detail(message),
    progress: (progress) => terminal.progress(progress),
  } satisfies Door;
  try {
    const input = await resolveInput(fields, given, door);
    const options = input.wait && process.stdin.isTTY ? { onWait: askForEnter(door) } : {};
    const { status, summary } = await runOperation(operation, input, {
      ...door,
      options: { ...options, resumes: true },
    });
    if (isOutputLost(signal)) throwIfAborted(signal);
    if (summary) terminal.note(summary);
    return EXIT[status];
  } catch (error) {
    const { cause } = toSitesiftError(error);
    if (isInterrupted(signal)) terminal.note(interruption(name, given));
    if (cause instanceof Error && cause.stack && !signal.aborted) terminal.detail(cause.stack);
    throw error;
  } finally {
    terminal.clearProgress();
  }
}

/** The first Ctrl-C, or a closed pipe, asks the operation to stop and tidy up. A second Ctrl-C does not wait. */
function watchForStop(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.on(name, () => (controller.signal.aborted ? process.exit(EXIT.interrupted) : controller.abort(name)));
  }
  process.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE' && !controller.signal.aborted)
      new Terminal().error(`Cannot write the output: ${error.message}.`);
    controller.abort(codeOf(error));
  });
  process.stderr.on('error', () => undefined);
  controller.signal.addEventListener('abort', () => process.stdin.destroy());
  return controller.signal;
}

async function dispatch(args: string[], table: OperationTable, signal: AbortSignal): Promise<number> {
  const [first, ...rest] = args;
  const topic = first === 'help' ? rest.join(' ') : /^(--help|-h)$/.test(rest.join(' ')) ? first : undefined;
  const subcommands = Object.entries(table).filter(([name]) => name.startsWith(`${topic} `));
  if (topic && subcommands.length > 0 && !Object.hasOwn(table, topic)) {
    await new Terminal().print(await groupOverview(topic, Object.fromEntries(subcommands)));
    return EXIT.done;
  }
  if (first === 'help' && rest.length > 0) return execute([...rest, '--help'], table, signal);
  if (first === undefined) {
    process.stderr.write(await overview(table));
    return EXIT.usage;
  }
  if (!/^(help|--help|-h|--version|-V)$/.test(first)) return execute(args, table, signal);
  await new Terminal().print(/^(--version|-V)$/.test(first) ? `${VERSION}\n` : await overview(table));
  return EXIT.done;
}

/** Runs a command line and returns its exit code. */
export async function main(args: string[], table: OperationTable = COMMANDS): Promise<number> {
  const signal = watchForStop();
  try {
    return await dispatch(args, table, signal);
  } catch (thrown) {
    if (signal.aborted)
      return signal.reason === 'EPIPE' ? EXIT.done : isInterrupted(signal) ? EXIT.interrupted : EXIT.failed;
    // This is how the parser ends after it has shown help.
    if (thrown instanceof CommanderError) return EXIT.done;
    const error = toSitesiftError(thrown);
    new Terminal().error(error.message);
    return USAGE_CODES.has(error.code) ? EXIT.usage : EXIT.failed;
  }
}
