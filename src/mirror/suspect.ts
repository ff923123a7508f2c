// Tells a real change from a bad day, on which a site answers 200 with a notice or with nothing.
import { addTo, option, SitesiftError } from '../core/index.js';
import { splitFrontMatter } from '../read/index.js';

/** A page with fewer words than this can be thin. */
const THIN_WORDS = 50;
/** A page with fewer than this was thin already. */
const GOOD_WORDS = 20;
/** A notice is no longer than this, even with a site's header and footer. */
const NOTICE_WORDS = 200;
const SAME_SHARE = 0.5;
const ALIKE_SHARE = 0.7;
/** Replaced pages are compared with so many groups, which keeps the work linear when a whole site is rewritten. */
const MOST_GROUPS = 64;
const NOTICE =
  /maintenance|unavailable|try again|back (soon|shortly)|went wrong|(server|internal) error|bad gateway|not found|access denied|too many requests/i;

const LINK_TARGET = /\]\([^\s)]*\)|<a id="[^"]*"><\/a>/g;
/** A script without spaces counts by its characters. */
const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}\p{M}]+/gu;

interface Text {
  length: number;
  /** Without ids and times, by which a notice varies. */
  words: Set<string>;
  hasNotice: boolean;
  /** Its first line, which is mostly its heading. */
  opening: string;
}

const plainOf = (markdown: string): string => splitFrontMatter(markdown).body.replace(LINK_TARGET, '] ').toLowerCase();

function textOf(markdown: string): Text {
  const plain = plainOf(markdown);
  const all = plain.match(WORD) ?? [];
  return {
    length: all.length,
    words: new Set(all.filter((word) => !/\d/.test(word))),
    hasNotice: all.length < NOTICE_WORDS && NOTICE.test(plain),
    opening: /\S.{0,200}/.exec(plain)?.[0] ?? '',
  };
}

function commonTo(a: Text, b: Text): number {
  let count = 0;
  for (const word of a.words) count += Number(b.words.has(word));
  return count;
}

function likeness(a: Text, b: Text): number {
  const common = commonTo(a, b);
  return a.words.size + b.words.size === 0 ? 1 : common / (a.words.size + b.words.size - common);
}

export const isSameText = (old: string, now: string): boolean => likeness(textOf(old), textOf(now)) >= SAME_SHARE;

/** Why one new version alone cannot be believed. */
function faultOf(old: Text, now: Text): string | undefined {
  if (now.length === 0) return 'is now empty';
  if (old.hasNotice) return undefined;
  const isForeign = commonTo(now, old) < now.words.size * SAME_SHARE;
  if (now.hasNotice && isForeign && now.length <= Math.max(old.length, THIN_WORDS))
    return 'now shows a notice of an error';
  const isThin = old.length >= GOOD_WORDS && now.length < THIN_WORDS && now.length <= old.length / (isForeign ? 2 : 4);
  return isThin ? `has shrunk from ${old.length} words to ${now.length}` : undefined;
}

/** A file that is half uploaded has the old text up to some point, where it stops in the middle of a sentence. */
function isCutShort(old: string, now: string): boolean {
  const lettersOf = (text: string): string => (text.match(WORD) ?? []).join('');
  const plain = plainOf(now);
  if (/[.!?:。][^\p{L}\p{N}]{0,20}$/u.test(plain.slice(-30))) return false;
  const lines = plainOf(old).split('\n').map(lettersOf);
  // The last word may be half of a tag or an entity.
  const kept = [plain, plain.trimEnd().replace(/[&<]\/?\w{0,20}\W{0,4}$/, '')]
    .map(lettersOf)
    .find((letters) => lines.join('').startsWith(letters));
  if (kept === undefined) return false;
  let end = 0;
  for (const line of lines) if (end < kept.length) end += line.length;
  return end > kept.length;
}

export interface Version {
  name: string;
  /** Undefined for a page that is new. */
  old?: string;
  now: string;
}

/** Pages whose new text has little of their old, and is the same for all of them. */
interface Group {
  text: Text;
  names: string[];
  /** How they began before. Pages that were alike already, as after an outage, have not turned alike. */
  openings: Set<string>;
  hasFault: boolean;
}

const isMany = ({ text, openings }: Group): boolean => openings.size >= (text.length < NOTICE_WORDS ? 2 : 3);

/** The new versions that cannot be believed, each with the reason. Give new pages last. */
export function judgeVersions(versions: Iterable<Version>): Map<string, string> {
  const faults = new Map<string, string>();
  const groups: Group[] = [];
  for (const { name, old = '', now } of versions) {
    if (!old && groups.length === 0) continue;
    const [before, text] = [textOf(old), textOf(now)];
    const isCut = text.length < 0.75 * before.length && isCutShort(old, now);
    const fault =
      (before.length > 0 ? faultOf(before, text) : undefined) ?? (isCut ? 'now breaks off in mid-sentence' : undefined);
    if (fault) faults.set(name, fault);
    else if (old && likeness(before, text) >= SAME_SHARE) continue;
    let group = groups.find((one) => likeness(one.text, text) >= ALIKE_SHARE);
    if (!group && !old) continue;
    if (!group) {
      if (groups.length === MOST_GROUPS)
        groups.splice(
          groups.findIndex((one) => one.names.length === 1),
          1,
        );
      group = { text, names: [], openings: new Set(), hasFault: false };
      groups.push(group);
    }
    group.names.push(name);
    group.hasFault ||= fault !== undefined;
    if (before.length > 0 && !before.hasNotice) group.openings.add(before.opening);
  }
  for (const { names } of groups.filter((group) => group.hasFault || isMany(group)))
    for (const name of names)
      faults.set(name, faults.get(name) ?? `is one of ${names.length} pages that now say the same`);
  return faults;
}

/** Those of the pages that are gone whose text stands on no new page. The others have only moved. */
export function unmoved(gone: Map<string, string>, added: Iterable<string>): string[] {
  const byOpening = new Map<string, Text[]>();
  for (const markdown of added) {
    const text = textOf(markdown);
    addTo(byOpening, text.opening, text);
  }
  return [...gone].flatMap(([name, markdown]) => {
    const old = textOf(markdown);
    const heirs = byOpening.get(old.opening) ?? [];
    const at = heirs.findIndex((text) => likeness(old, text) >= ALIKE_SHARE);
    // One new page stands for one old one.
    if (at >= 0) heirs.splice(at, 1);
    return at >= 0 ? [] : name;
  });
}

/** A site seldom drops so many pages at once, but a half-finished deployment does. */
export const losesMany = (gone: number, all: number): boolean => gone >= 5 && gone > all / 3;

export const suspectChange = (name: string, fault: string, kept = 'its old text stays'): SitesiftError =>
  new SitesiftError('SUSPECT_CHANGE', `${name} ${fault}, so ${kept}. If the change is real, pass ${option('accept')}.`);
