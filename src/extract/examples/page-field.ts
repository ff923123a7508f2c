import type { Tree } from '../../select/index.js';
import { wordsIn } from './anchor.js';
import { compile, Sample, type Tried } from './choose.js';
import { type Example, fieldOf, type Learned, type Lesson, unlearnable } from './lesson.js';
import { rulesFor } from './rules.js';

/** A rival this close to the best rule is as likely to be the one meant. */
const CLOSE_SCORE = 0.75;
/** A rule that scores less rests on nothing that names the value. */
const SHAKY_SCORE = 3;
const MAX_LIST_RULES = 200;

const spellingOn = (lesson: Lesson, tree: Tree, value: string): string | undefined =>
  lesson.spots(tree, value)[0]?.value;

/** The rules for a field of which each page has one value, the best first. Later values must come from other pages. */
export function rulesOfPage(
  lesson: Lesson,
  { name, values: [first = '', ...later] }: Example,
  samples: Sample[],
): Tried[] {
  const own = samples.find(({ tree }) => tree === lesson.pageOf(name, first)) as Sample;
  const others = samples.filter((sample) => sample !== own);
  if (later.length > others.length) return [];
  return lesson
    .rules(name, lesson.spots(own.tree, first), own, others)
    .filter((rule) =>
      later.every((value) => others.some(({ tree }, index) => rule.others[index] === spellingOn(lesson, tree, value))),
    );
}

/**
 * Where one field's label had to be sought in a part of the page, its neighbours' labels are too. They may stand only
 * once on this page, but the like of that part repeats them on others.
 */
export function inSameParts(rules: Tried[], fields: Tried[][]): Tried[] {
  const [best] = rules;
  const parts = fields.flatMap(([first]) => first?.anchor.part ?? []);
  const scoped = rules.find(({ anchor }) => parts.some((part) => anchor.selector === part + best?.anchor.selector));
  return best && scoped && scoped.reading.pattern === best.reading.pattern
    ? [{ ...scoped, score: best.score }, ...rules]
    : rules;
}

/** "Developer" and "Developer:" are one label. */
const areAlike = (a: string, b: string): boolean => wordsIn(a).join() === wordsIn(b).join();

function doubtsAbout(name: string, best: Tried, rules: Tried[]): string[] {
  const close = rules.filter((rule) => best.score - rule.score < CLOSE_SCORE && rule.spot !== best.spot);
  const selectorOf = ({ anchor }: Tried): string => `"${anchor.selector}"`;
  const advice =
    best.others.length === 0
      ? 'Name more pages of the site to settle it.'
      : `Add the ${name} of another page as an example.`;
  for (const rival of close) {
    const at = rival.others.findIndex((value, index) => value && best.others[index] && value !== best.others[index]);
    if (at >= 0)
      return [
        `On another page, the ${name} could be ${JSON.stringify(best.others[at])}, which was taken, or ${JSON.stringify(rival.others[at])}. ${advice}`,
      ];
  }
  const rival = close.find(
    ({ anchor }) => anchor.label && best.anchor.label && !areAlike(anchor.label, best.anchor.label),
  );
  if (rival && best.others.length === 0)
    return [
      `The value of "${name}" stands both after "${best.anchor.label}", which was taken, and after "${rival.anchor.label}". ${advice}`,
    ];
  if (best.anchor.kind === 'position' || best.score < SHAKY_SCORE)
    return [
      `No label or name marks the ${name}, so on other pages ${selectorOf(best)} may hold something else. ${advice}`,
    ];
  return [];
}

export function pageField(name: string, rules: Tried[]): Learned | undefined {
  const [best] = rules;
  return best && { field: fieldOf(name, best), doubts: doubtsAbout(name, best, rules) };
}

/** A field of which one page has several values, such as its tags. */
export function multipleField(lesson: Lesson, { name, values }: Example): Learned {
  const tree = lesson.trees.find((each) => values.every((value) => spellingOn(lesson, each, value)));
  if (!tree) throw unlearnable(name, values);
  const [sample, search] = [new Sample(tree), lesson.search(name, tree, tree.root)];
  const [best] = lesson
    .spots(tree, values[0] ?? '')
    .slice(0, 12)
    .flatMap((spot) => rulesFor(spot, search))
    .flatMap((rule) => {
      if (rule.anchor.kind !== 'label') return rule;
      // The label leads to the first value, and its fellows lie beside it.
      const { selector } = rule.anchor;
      const label = /^\/\/(.*)\/following-sibling::\w+\[1\]$/.exec(selector)?.[1];
      const wider = label
        ? [selector.replace(/\[1\]$/, `[preceding-sibling::${label.replace('[', '[1][')}]`)]
        : [...selector.matchAll(/\[1\]/g)]
            .slice(1)
            .map(({ index }) => selector.slice(0, index) + selector.slice(index + 3));
      return wider.map((each) => ({ ...rule, reading: { ...rule.reading, selector: each } }));
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_LIST_RULES)
    .map((rule) => ({ ...rule, found: sample.read(compile(rule.reading), Infinity) }))
    .filter(({ found }) => values.every((value) => found.includes(spellingOn(lesson, tree, value) ?? value)))
    .sort((a, b) => b.score - 2 * Math.log2(b.found.length) - (a.score - 2 * Math.log2(a.found.length)));
  if (!best) throw unlearnable(name, values);
  return { field: { ...fieldOf(name, { ...best, others: [] }), multiple: true }, doubts: [] };
}
