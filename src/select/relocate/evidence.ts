import type { Profile } from './profile.js';
import { IDENTIFYING_ATTRIBUTES } from './traits.js';
import { FIXTURES, isNumeral, OPPOSITES, wordsOf } from './vocabulary.js';

// Each function weighs one kind of evidence that `found` is `saved`. Points add up like log-odds: 1 is a hint,
// 4 is strong, and a negative figure speaks against.

function sharedCount(a: string[], b: string[]): number {
  let count = 0;
  for (const word of a) if (b.includes(word)) count++;
  return count;
}

/** From 0, with nothing in common, to 1. */
const overlap = (a: string[], b: string[]): number => (2 * sharedCount(a, b)) / (a.length + b.length || 1);

const DISTINCT_KINDS = /^(field|choice|image|hidden|option)$/;

export function ofKind({ traits: saved }: Profile, { traits: found }: Profile): number {
  if (saved.kind === found.kind) {
    if (saved.tag !== found.tag) return saved.kind === 'hidden' ? -5 : 0.5;
    if (saved.tag === 'h1') return 4;
    const type = ({ attributes }: typeof saved): string => (attributes.type ?? 'text').replace('search', 'text');
    if (saved.tag === 'input' && type(saved) !== type(found))
      return [type(saved), type(found)].includes('text') ? 0 : -3;
    if (saved.kind === 'field') return saved.tag === 'input' && type(saved) === 'text' ? 2 : 3;
    return saved.tag === 'div' ? 0.6 : /^(a|p|span)$/.test(saved.tag) ? 1 : 1.5;
  }
  const kinds = [saved.kind, found.kind].sort().join(' ');
  if (kinds === 'button link') return 0.5;
  if (saved.kind === 'link' && found.isInLink) return -4;
  if (kinds === 'choice field') return -0.5;
  if (DISTINCT_KINDS.test(saved.kind) || DISTINCT_KINDS.test(found.kind)) return -10;
  return /^(heading|list) text$/.test(kinds) ? -0.3 : saved.kind === 'text' && found.kind === 'link' ? -0.7 : -1.5;
}

export function ofSize({ traits: saved }: Profile, { traits: found }: Profile): number {
  if (/^(field|image)$/.test(saved.kind)) return 0;
  if (saved.text && !found.text && found.kind === 'text') return -6;
  const change = Math.abs(Math.log((saved.size + 8) / (found.size + 8)));
  // A long text that grew by a tenth is a different box. A short one is only reworded.
  return saved.size > 160
    ? Math.max(-6, 1.5 - 4 * change)
    : Math.max(-6, -1.8 * Math.max(0, change - 0.45) - 0.2 * change);
}

/** The sort of value, and its wording with the numbers left out. */
export function ofForm(saved: Profile, found: Profile): number {
  if (/^(field|choice)$/.test(saved.traits.kind)) return 0;
  const [type, other] = [saved.valueType, found.valueType];
  const isSamePattern = saved.pattern === found.pattern && saved.pattern !== saved.traits.text;
  const pattern = isSamePattern ? Math.min(2, 0.6 + saved.pattern.length / 6) : 0;
  if (type === other) return pattern + (!type ? 0 : type === 'number' ? 0.8 : 2);
  const types = [type, other];
  const isAmount = ({ traits }: Profile): boolean => /\d[.,]\d\d$/.test(traits.text);
  if (types.includes('money') && types.includes('number') && isAmount(saved) && isAmount(found)) return 0;
  if (types.includes('date') && !types.includes('number') && type !== 'date') return -2.5;
  const hasNumbers = (profile: Profile): boolean => profile.words.some(isNumeral);
  return type && other && type !== 'number' && other !== 'number'
    ? -4.5
    : hasNumbers(saved) && hasNumbers(found) && !types.includes('money')
      ? -0.5
      : -2.5;
}

export function ofText(saved: Profile, found: Profile): number {
  if (saved.words.length === 0 || found.words.length === 0) return 0;
  const isEqual = saved.traits.text.toLowerCase() === found.traits.text.toLowerCase();
  // Values change, and other elements take the same ones by chance.
  if (saved.valueType) return 1.5 * overlap(saved.letters, found.letters) + (isEqual ? 1.2 : 0);
  const share = Math.max(overlap(saved.words, found.words), 0.9 * overlap(saved.letters, found.letters));
  const kept = sharedCount(saved.letters, found.letters) / (saved.letters.length || 1);
  return share === 0 ? -1 : 3 * share + 1.2 * kept + (isEqual ? 1 : 0);
}

export function ofAddress(saved: Profile, found: Profile): number {
  if (!saved.address) return 0;
  if (!found.address) return found.traits.kind === 'button' ? 0 : -0.5;
  if (saved.address === found.address) return 4;
  return saved.slug && saved.slug === found.slug ? 2.5 : saved.traits.kind === 'image' ? 0 : -1;
}

export function ofAttributes({ traits: saved }: Profile, { traits: found }: Profile): number {
  const roleOf = ({ tag, attributes }: typeof saved) => attributes.role ?? (tag === 'article' ? 'main' : undefined);
  let points = roleOf(saved) && roleOf(saved) === roleOf(found) ? 2 : 0;
  for (const name of IDENTIFYING_ATTRIBUTES) {
    const [value, other] = [saved.attributes[name], found.attributes[name]];
    if (value && other) points += value === other ? 3.5 : -0.3;
  }
  return Math.min(points, 6);
}

/** `rarity` says how well a word told the saved element from its look-alikes. */
export function ofPurpose(saved: Profile, found: Profile, rarity: (word: string) => number): number {
  let points = 0;
  for (const word of saved.purpose) {
    // Words in both texts have been counted as text.
    const isOnlyText = !saved.traits.names.includes(word) && saved.words.includes(word) && found.words.includes(word);
    if (found.purpose.has(word)) points += isOnlyText ? 0 : 1.8 * rarity(word);
    else if (found.traits.outerNames.includes(word)) points += 0.5 * rarity(word);
  }
  for (const part of FIXTURES) {
    if (saved.traits.names.includes(part))
      points +=
        found.purpose.has(part) || found.traits.outerNames.includes(part)
          ? 1
          : (saved.address && saved.address === found.address) || saved.traits.text === found.traits.text
            ? 0
            : -1.8;
  }
  const leaning = ({ purpose }: Profile, [one, other]: readonly string[]): number =>
    Number(purpose.has(one ?? '')) - Number(purpose.has(other ?? ''));
  for (const pair of OPPOSITES) {
    const [was, is] = [leaning(saved, pair), leaning(found, pair)];
    const isStrong = pair[0] === 'previous' || was > 0 || is > 0;
    points += was === is ? Math.abs(was) * (isStrong ? 3 : 0) : was * is < 0 ? -5 : isStrong ? -1.5 : 0;
  }
  return Math.min(points, 5.5);
}

export function ofLabels(saved: Profile, found: Profile): number {
  const [column, other] = [saved.traits.column, found.traits.column];
  // What a column's header said, a card says in or beside the value, as in "31 replies".
  const echo = (header: string, { purpose, besideWords }: Profile): number =>
    Math.max(
      2.5 * overlap(wordsOf(header), [...purpose]),
      wordsOf(header).length > 1 ? 2.5 * overlap(wordsOf(header), besideWords) : 0,
    );
  const columns =
    column && other
      ? 6 * overlap(wordsOf(column), wordsOf(other)) - 3.5
      : column
        ? echo(column, found)
        : other
          ? echo(other, saved)
          : 0;
  if (!saved.traits.label || saved.traits.label === saved.traits.identity?.key) return columns;
  const share = overlap(saved.labelWords, found.labelWords);
  return columns + (share > 0 ? 3 * share : found.labelWords.length > 0 ? -1 : 0);
}

/** `stillUsed` holds the saved classes that the page still has somewhere. */
export function ofClasses(
  { traits: saved }: Profile,
  { traits: found }: Profile,
  stillUsed: ReadonlySet<string>,
): number {
  const lacked = saved.classes.filter((name) => stillUsed.has(name) && !found.classes.includes(name));
  return 2.5 * overlap(saved.classes, found.classes) - (1.2 * lacked.length) / (saved.classes.length || 1);
}

export function ofStructure({ traits: saved }: Profile, { traits: found }: Profile): number {
  return (
    0.6 * overlap([...new Set(saved.path)], found.path) +
    0.9 * overlap(saved.outerNames, found.outerNames) +
    (saved.seat === found.seat ? 0.7 : 0) +
    (saved.isWrapper === found.isWrapper ? 0 : -0.9) +
    (saved.children !== found.children ? 0 : saved.children.includes(' ') ? 0.6 : 0.3) +
    (saved.region === found.region ? (saved.region ? 0.6 : 0.2) : -0.4)
  );
}

function ofSide(saved: string[], found: string[]): number {
  return (saved[0] !== undefined && saved[0] === found[0] ? 0.4 : 0) + 0.25 * sharedCount(saved, found);
}

export function ofNeighbours(saved: Profile, found: Profile): number {
  const [a, b] = [saved.traits, found.traits];
  const distance = (runs: number): number => Math.log1p(Math.abs(runs)) + (runs < 0 ? 0.4 : 0);
  const isNearTitle = a.fromTitle !== undefined && b.fromTitle !== undefined && Math.abs(a.fromTitle) < 15;
  const title = isNearTitle ? Math.max(-0.8, 1 - Math.abs(distance(a.fromTitle ?? 0) - distance(b.fromTitle ?? 0))) : 0;
  const heading = a.heading !== undefined && a.heading === b.heading ? 0.8 : 0;
  return (
    ofSide(saved.before, found.before) +
    ofSide(saved.after, found.after) +
    overlap(saved.besideWords, found.besideWords) +
    title +
    heading
  );
}

/** Whether two words are one, or, in a name of several words, one is the other without vowels: "mkt", "market". */
function isSpeltLike(a: string, b: string, wordCount: number): boolean {
  if (a === b || wordCount < 2 || a[0] !== b[0] || a.at(-1) !== b.at(-1)) return a === b;
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return /^[b-df-hj-np-tv-z]{2,4}$/.test(short) && new RegExp([...short].join('.*')).test(long);
}

/** How surely the saved item's name stands by the found element, from 0 to 1. */
export function keyAgreement({ keyWords, traits }: Profile, found: Profile): number {
  if (found.keyPlaces.includes(traits.identity?.key ?? '')) return 1;
  let best = 0;
  for (const words of found.keyPlaceWords) {
    const shared = keyWords.filter((word) => words.some((other) => isSpeltLike(word, other, keyWords.length))).length;
    const isContained = shared === keyWords.length || (shared === words.length && 2 * shared >= keyWords.length);
    if (shared > 0 && isContained) best = Math.max(best, 0.4 + 0.6 * overlap(keyWords, words));
  }
  return best;
}
