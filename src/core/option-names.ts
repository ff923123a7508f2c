import { nearestWord } from './nearest-word.js';
import { warnProcess } from './reporter.js';

/** Invisible, so that a message which no door has spelled still reads as the library's does. */
const MARK = '\u2063';
const MARKED = /\u2063`(\w+)(?:: ([\w"$-]+))?`/g;

export type OptionValue = string | number | boolean;

/** How one door names an option, such as `--tier browser`. `plain` is how the library does. */
export type Spelling = (option: { name: string; value?: OptionValue; plain: string }) => string;

/** Stands for an option in a message, by its field's name. It is text, so it survives threads, queues and databases. */
export const option = (name: string, value?: OptionValue): string =>
  `${MARK}\`${name}${value === undefined ? '' : `: ${JSON.stringify(value)}`}\``;

export const spellOptions = (message: string, spelling: Spelling = ({ plain }) => plain): string =>
  message.replace(MARKED, (marked, name: string, value?: string) =>
    spelling({ name, value: value === 'false' ? false : value?.replaceAll('"', ''), plain: marked.slice(1) }),
  );

export const firstOptionIn = (message: string): string | undefined => [...message.matchAll(MARKED)][0]?.[1];

/** A wrong value, for a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value instanceof RegExp)
    return typeof value === 'string' ? JSON.stringify(value) : String(value);
  try {
    return JSON.stringify(value).slice(0, 200);
  } catch {
    return 'such an object';
  }
}

/** Released programs may pass an option that never was one, so that is no error. */
export function warnOfUnknownOption(caller: string, name: string, known: string[], advice?: string): void {
  const meant = nearestWord(name.replace(/[-_]/g, ''), known);
  const next = advice ?? (meant ? `Did you mean \`${meant}\`?` : 'docs/library.md lists them.');
  const message = `${caller} has no option \`${name}\`, and ignores it. ${next}`;
  warnProcess(message, 'UNKNOWN_OPTION');
}
