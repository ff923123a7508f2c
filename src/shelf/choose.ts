import { nearestWord, SitesiftError } from '../core/index.js';
import type { Source } from '../search/index.js';
import { type Entry, labelOf } from './entry.js';
import type { Shelf } from './shelf.js';
import { copyOf, knownDependencies, matches, parseSpec } from './wanted.js';

export interface Choice {
  entry: Entry;
  /** The project depends on it at this version. */
  isOwn: boolean;
  /** The project's version, if that is another. */
  usedVersion?: string;
}

export const toSource = ({ entry, isOwn }: Pick<Choice, 'entry' | 'isOwn'>): Source => ({
  dir: entry.dir,
  library: entry.name,
  preferred: isOwn,
  revision: entry.revision,
});

export const warningAbout = ({ entry, usedVersion }: Choice): string | undefined =>
  usedVersion &&
  `These docs are of ${labelOf(entry)}, and the project uses ${usedVersion}. \`sitesift docs sync\` adds that version.`;

/** One version of each library among some: the project's, or else the nearest to it, or else the newest. */
export async function oneOfEach(entries: Entry[], shelf: Shelf): Promise<Choice[]> {
  const direct = entries.length > 0 ? await knownDependencies(shelf.project) : [];
  const keyOf = ({ ecosystem, name, origin }: Entry): string => origin ?? `${ecosystem}:${name}`;
  return [...new Set(entries.map(keyOf))].flatMap((key): Choice[] => {
    const versions = entries.filter((entry) => keyOf(entry) === key);
    const [newest] = versions as [Entry];
    const used = direct.filter(({ ecosystem, name }) => matches(newest, { ecosystem, name }));
    const own = versions.filter((entry) =>
      used.some((one) => (one.version ?? newest.version) === entry.version && copyOf(one) === entry.copyOf),
    );
    if (own.length > 0) return own.map((entry) => ({ entry, isOwn: true }));
    const usedVersion = used[0]?.version;
    const entry = versions.find(({ version }) => version.split('.')[0] === usedVersion?.split('.')[0]) ?? newest;
    return [{ entry, isOwn: false, usedVersion }];
  });
}

/** The entries of a name, of which there is at least one. */
export function requireNamed(name: string, shelf: Shelf): Entry[] {
  const entries = shelf.named(name);
  if (entries.length > 0) return entries;
  const others = shelf.named(parseSpec(name).name).map(labelOf);
  const meant =
    others.join(', ') ||
    nearestWord(
      name,
      shelf.entries.map((entry) => entry.name),
    );
  const advice = meant ? `It has ${meant}.` : 'Add it with `sitesift docs add`.';
  throw new SitesiftError('NO_LIBRARY', `${name} is not on the shelf. ${advice}`);
}

/**
 * The libraries that a question names, and the question without their names. Many are also plain words, as in "retry
 * requests in axios", so a name counts most where a library's would stand.
 */
export function namedIn(question: string, choices: Choice[]): { choices: Choice[]; question: string } {
  const patternOf = ({ entry }: Choice): string => {
    const name = entry.ecosystem === 'go' ? entry.name.replace(/\/v\d+$/, '').replace(/.*\//, '') : entry.name;
    return `(?<![\\w@/.-])${name.replace(/\W/g, (sign) => (/[- ]/.test(sign) ? '[-_ ]' : `\\${sign}`))}(?![\\w/-])`;
  };
  const cueOf = (choice: Choice, before: string): RegExp =>
    new RegExp(`${before}${patternOf(choice)}(?!\\.\\w)(?:'s|:)?`, 'i');
  for (const before of ['\\b(?:in|with|using|from|does|can) (?:the )?', '^\\s*']) {
    const cued = choices.filter((choice) => cueOf(choice, before).test(question));
    const rest = cued.reduce((text, choice) => text.replace(cueOf(choice, before), ' '), question).trim();
    if (cued.length > 0) return { choices: cued, question: /\w/.test(rest) ? rest : question };
  }
  const mentioned = choices.filter((choice) => new RegExp(patternOf(choice), 'i').test(question));
  const hasOwn = choices.some(({ isOwn }) => isOwn);
  return { choices: mentioned.filter(({ isOwn, usedVersion }) => isOwn || usedVersion || !hasOwn), question };
}
