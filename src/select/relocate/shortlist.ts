import type { Layout, Spot } from './layout.js';
import { IDENTIFYING_ATTRIBUTES, type Traits } from './traits.js';
import { isNumeral, kindOf, spellingsOf, valueTypeOf, wordsOf } from './vocabulary.js';

const SHORTLIST_SIZE = 32;
/** One long list must not crowd out the rest of the page. */
const MOST_OF_ONE_SCORE = 5;
const NEARBY_RUNS = 5;

function anyOf(words: string[]): RegExp | undefined {
  const spellings = words.filter((word) => !isNumeral(word) && word.length > 1).flatMap(spellingsOf);
  return spellings.length > 0
    ? new RegExp(spellings.map((word) => word.replace(/[^\p{L}\p{M}©‹›«»←→]/gu, '')).join('|'), 'i')
    : undefined;
}

function memoised<T>(work: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, work(key));
    return known.get(key) as T;
  };
}

/** For each run of text: points for the elements that start with it, and for those that are near it. */
function markRuns({ runs }: Layout, saved: Traits): { own: Float32Array; near: Float32Array } {
  const own = new Float32Array(runs.length + 1);
  const near = new Float32Array(runs.length + 1);
  const words = anyOf([...wordsOf(saved.text).slice(0, 4), ...saved.names.slice(0, 4)]);
  const key = saved.identity?.key ?? saved.label;
  const keyWords = anyOf(wordsOf(key ?? '').slice(0, 3));
  const type = valueTypeOf(saved.text);
  const [before, after] = [saved.before[0], saved.after[0]];
  runs.forEach((run, index) => {
    const isStart =
      run.length > 2 && (saved.text.startsWith(run) || (saved.text.length > 2 && run.startsWith(saved.text)));
    own[index] = (isStart ? 2 : 0) + (words?.test(run) ? 1.5 : 0) + (type && valueTypeOf(run) === type ? 2 : 0);
    if (runs[index - 1] === before || runs[index + 1] === after) own[index] = (own[index] ?? 0) + 1;
    const closeness = key && run.startsWith(key) ? (run === key ? 4 : 2) : keyWords?.test(run) ? 1 : 0;
    for (let step = -NEARBY_RUNS; closeness > 0 && step <= NEARBY_RUNS; step++) {
      const points = closeness * (1 - Math.abs(step - 0.6) / 12);
      if (points > (near[index + step] ?? Infinity)) near[index + step] = points;
    }
  });
  return { own, near };
}

function best(spots: Spot[], scores: number[]): Spot[] {
  const byScore = new Map<number, Spot[]>();
  spots.forEach((spot, index) => {
    const score = Math.round((scores[index] ?? 0) * 20);
    const group = byScore.get(score);
    if (!group) byScore.set(score, [spot]);
    else if (group.length < MOST_OF_ONE_SCORE) group.push(spot);
  });
  return [...byScore]
    .sort(([a], [b]) => b - a)
    .flatMap(([, group]) => group)
    .slice(0, SHORTLIST_SIZE);
}

/** The few elements that are worth describing in full, chosen by signs that cost almost nothing to check. */
export function shortlist(layout: Layout, saved: Traits, spots: Spot[] = layout.spots): Spot[] {
  const { own, near } = markRuns(layout, saved);
  const names = anyOf([...saved.names, ...wordsOf(saved.label ?? ''), ...(saved.size < 40 ? wordsOf(saved.text) : [])]);
  const ofName = memoised((text) => (names?.test(text) ? 1.5 : 0));
  const ofClass = memoised(
    (text) => ofName(text) + (text.split(' ').some((name) => saved.classes.includes(name)) ? 1.5 : 0),
  );
  const ofTag = new Map<string, number>();
  const exact = [...IDENTIFYING_ATTRIBUTES, 'href', 'src', 'role'].filter((name) => saved.attributes[name]);
  const tagPoints = /^(text|link)$/.test(saved.kind) ? 1 : 3;
  const title =
    layout.title && saved.fromTitle !== undefined && Math.abs(saved.fromTitle) < 15
      ? layout.title.from + saved.fromTitle
      : -Infinity;

  const scores = spots.map(({ node, from, to, size }) => {
    const { name, attributes } = node;
    if (!ofTag.has(name))
      ofTag.set(name, (name === saved.tag ? 0.7 : 0) + (kindOf(node) === saved.kind ? tagPoints : 0));
    const ratio = size > saved.size ? (saved.size + 8) / (size + 8) : (size + 8) / (saved.size + 8);
    let score = (ofTag.get(name) ?? 0) + (saved.size > 160 ? 6 : 1.5) * ratio + (near[from] ?? 0);
    if (to > from && ratio > 0.15) score += Math.max(own[from] ?? 0, to - from > 1 ? 0.8 * (own[from + 1] ?? 0) : 0);
    if (Math.abs(from - title) < 12) score += 1.2 - Math.abs(from - title) / 10;
    if (attributes.class) score += ofClass(attributes.class);
    const hint =
      attributes['aria-label'] ??
      attributes.title ??
      attributes.rel ??
      attributes.name ??
      attributes['data-testid'] ??
      attributes.id;
    if (hint) score += ofName(hint);
    for (const key of exact) if (attributes[key] === saved.attributes[key]) score += 3;
    return score;
  });
  return best(spots, scores);
}
