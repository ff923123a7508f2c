import { option, SitesiftError, tryParseJson, usageError } from '../core/index.js';
import { type Field, isSameName, parseField } from '../operations/index.js';

export type Arguments = Record<string, unknown>;

/** Every operation's subject answers to these, whatever its own name. */
const SUBJECT_NAMES = ['urls', 'sources', 'source', 'url'];

/** Some models send a list as the text of its JSON. */
function loosen(field: Field, value: unknown): unknown {
  const list = field.isList && typeof value === 'string' && value.startsWith('[') ? tryParseJson(value) : undefined;
  return Array.isArray(list) ? list : value;
}

/** Gives the subject its field's name. `read` has a `url` of its own, which counts only beside `sources`. */
function withSubject(given: Map<string, unknown>, fields: Field[]): Map<string, unknown> {
  const subject = fields.find(({ positional }) => positional);
  if (!subject || given.has(subject.name)) return given;
  const isFree = (name: string): boolean => name === 'url' || !fields.some((field) => field.name === name);
  const alias = SUBJECT_NAMES.find((name) => given.has(name) && isFree(name));
  if (alias === undefined) return given;
  given.set(subject.name, given.get(alias)).delete(alias);
  return given;
}

/** Checks what a caller sent, and returns it by field name. Null and empty text count as not sent. */
export function parseArguments(args: Arguments, fields: Field[], offered: Field[]): Map<string, unknown> {
  const fieldFor = (key: string): Field | undefined =>
    fields.find(({ name }) => isSameName(name, key)) ?? fields.find(({ flag }) => isSameName(flag, key));
  const sent = Object.entries(args).filter(([, value]) => value !== undefined && value !== null && value !== '');
  const named = new Map(sent.map(([key, value]) => [fieldFor(key)?.name ?? key, value]));
  const parsed = new Map<string, unknown>();
  for (const [name, value] of withSubject(named, fields)) {
    const field = fieldFor(name);
    if (!field) {
      const names = offered.map((one) => one.name).join(', ');
      throw usageError(`${JSON.stringify(name.slice(0, 100))} is not an option. Choose from: ${names}.`);
    }
    if (!offered.includes(field)) {
      const remedy = name === 'allowPrivate' ? '--allow-private' : `--allow ${name}`;
      throw new SitesiftError('FORBIDDEN', `Callers may not set \`${name}\` unless the server starts with ${remedy}.`);
    }
    parsed.set(name, parseField(field, loosen(field, value), option(name)));
  }
  return parsed;
}
