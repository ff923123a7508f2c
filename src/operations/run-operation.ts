import {
  type Failure,
  fromFailure,
  type Outcome,
  option,
  SitesiftError,
  type Spelling,
  spellFailure,
  spellOptions,
  usageError,
} from '../core/index.js';
import { type Field, fieldsOf } from './fields.js';
import type { Common, Context, Operation } from './operation.js';
import type { Settings } from './settings.js';

/** Checked values, by the names of their fields. */
export type Values = Record<string, unknown>;

/** What a door brings to a run. */
export interface Door<Item = unknown> extends Omit<Context<Item>, 'spell'> {
  /** How it names an option, unless as the library does. */
  spelling?: Spelling;
  /** What it adds to every input. */
  options?: Partial<Common>;
}

/** The one place where a field gets its default: after what was given, and after the settings. */
export function withDefaults(fields: Field[], given: Values, settings?: Settings, isCommandLine = false): Values {
  const values = { ...given };
  for (const field of fields) {
    const isSet = !field.settingIf || (isCommandLine && field.settingIf(values));
    values[field.name] ??= (isSet ? settings?.find(field)?.value : undefined) ?? field.fallback;
  }
  return Object.fromEntries(fields.map(({ name }) => [name, values[name]]));
}

export function checkRequired(fields: Field[], values: Values): void {
  const missing = fields.find(({ name, isRequired }) => isRequired && values[name] === undefined);
  if (missing) throw usageError(`${option(missing.name)} is required.`);
}

/** Gives each value the form and the name that the code knows. */
export async function convertValues(fields: Field[], values: Values): Promise<Values> {
  const converted: Values = {};
  for (const { name, convert, standsFor = name } of fields) {
    const value = values[name];
    if (value !== undefined) converted[name] = converted[standsFor] = convert ? await convert(value) : value;
  }
  return converted;
}

/** Runs an operation for a door. `fields` are the operation's own, unless the door has further ones. */
export async function runOperation(
  operation: Operation,
  values: Values,
  { spelling, options, ...door }: Door,
  fields = fieldsOf(operation),
): Promise<Outcome> {
  const spell = (message: string): string => spellOptions(message, spelling);
  const context: Context = {
    ...door,
    spell,
    fail: (failure, thrown) => door.fail(spellFailure(failure, spelling), thrown),
    warn: (message) => door.warn(spell(message)),
    note: (message) => door.note(spell(message)),
    detail: (message) => door.detail(spell(message)),
  };
  try {
    checkRequired(fields, values);
    const common = { signal: door.signal, onWarning: context.warn, publicOnly: !door.isTrusted, ...options };
    const [{ run }, converted] = await Promise.all([operation.load(), convertValues(fields, values)]);
    const { status, summary, advice, cause } = await run({ ...converted, ...common }, context);
    return {
      status,
      summary: summary && spell(summary),
      advice: advice && spell(advice),
      cause: cause && spellFailure(cause, spelling),
    };
  } catch (error) {
    if (!spelling || !(error instanceof SitesiftError)) throw error;
    throw new SitesiftError(error.code, spell(error.template), error);
  }
}

/** Why nothing usable came back. */
export function causeOf({ failures, cause, warnings, summary }: Outcome & { failures: Failure[]; warnings: string[] }) {
  const first = failures[0] ?? cause;
  if (first) return fromFailure(first.error, { url: first.url });
  return new SitesiftError('NO_CONTENT', [...warnings.slice(0, 3), summary ?? 'Nothing came back.'].join(' '));
}
