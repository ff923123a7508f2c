import * as z from 'zod';
import { isJsonObject, usageError } from '../../core/index.js';

/** They say who is calling, and ask for nothing. */
const LABELS = new Set(['origin', 'integration', 'auditMetadata']);

/** Firecrawl's defaults, which its SDKs send unasked. Adverts are left out anyway, and a bad certificate is an error. */
const DEFAULTS: Record<string, unknown> = { blockAds: true, skipTlsVerification: true };

/** To go on without these would break a promise that the caller relies on. */
const REFUSED: Record<string, string | undefined> = {
  appendToId: 'Start another batch',
  zeroDataRetention: 'The server keeps pages in its cache and its jobs',
  redactPII: 'Nothing would be redacted',
  profile: 'Send cookies in `headers`, or start the server with --session',
  threatProtection: 'No URL would be screened',
};

const asksForNothing = (value: unknown): boolean =>
  value === false || value === '' || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);

export const unsupported = (what: string): string => `${what} is not supported by sitesift, and was ignored.`;

/** Checks the options that we have. Each of the others gets a warning or an error. Null counts as not sent. */
export function parseOptions<Schema extends z.ZodObject>(
  schema: Schema,
  given: unknown,
  warnings: string[],
): z.output<Schema> {
  const sent = Object.entries(isJsonObject(given) ? given : {}).filter(([, value]) => value !== null);
  for (const [name, value] of sent) {
    if (Object.hasOwn(schema.shape, name) || LABELS.has(name) || asksForNothing(value) || DEFAULTS[name] === value)
      continue;
    if (Object.hasOwn(REFUSED, name)) throw usageError(`\`${name}\` is not supported by sitesift. ${REFUSED[name]}.`);
    warnings.push(unsupported(`\`${name.slice(0, 100)}\``));
  }
  const { data, error } = schema.safeParse(Object.fromEntries(sent));
  if (!error) return data;
  const [{ path, message }] = error.issues as [z.core.$ZodIssue];
  throw usageError(`\`${path.join('.')}\` is not valid: ${message.replace(/^Invalid \w+: /, '')}.`);
}

/** A list, or its one item. */
export const listOf = <Item extends z.ZodType>(item: Item) =>
  z.preprocess((value) => (value === undefined ? value : [value].flat()), z.array(item).optional());

/** Keeps a number of pages within the server's limit, with a warning if the caller named more. */
export function limitOf(asked: number | undefined, fallback: number, most: number, warnings: string[]): number {
  if (asked !== undefined && asked > most) warnings.push(`\`limit\` was lowered to this server's ${most}.`);
  return Math.min(asked ?? fallback, most);
}

export const withoutQuery = (url: string): string => url.replace(/\?[^#]*/, '');
