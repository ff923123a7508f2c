import { type JsonObject, squash, usageError } from '../../core/index.js';
import { closest, named } from '../../dom/index.js';
import { type Page, selectElements, treeOf } from '../../select/index.js';
import { compile, isSure, Sample, type Tried } from './choose.js';
import { type Example, type Learned, Lesson, unlearnable } from './lesson.js';
import { listSchema } from './list-schema.js';
import { inSameParts, multipleField, pageField, rulesOfPage } from './page-field.js';
import { priceDoubts } from './price-doubts.js';

/** Each field's name, with one value that the pages show or several. */
export type Examples = Record<string, string | string[]>;

/** More pages than this settle no more doubts. */
export const MAX_LESSON_PAGES = 10;
const MAX_VALUE_LENGTH = 2000;

function checked(examples: Examples): Example[] {
  const list = Object.entries(examples).map(([name, given]) => {
    const values = [...new Set([given].flat().map((value) => squash(String(value ?? ''))))];
    if (!name.trim() || name === '__proto__' || values.length === 0 || values.includes(''))
      throw usageError(`The example "${name}" needs a name and a value that the page shows.`);
    if (values.some(({ length }) => length > MAX_VALUE_LENGTH))
      throw usageError(
        `The example "${name}" is longer than ${MAX_VALUE_LENGTH} characters. Take it from a page where it is shorter.`,
      );
    return { name, values };
  });
  if (list.length === 0) throw usageError('Give at least one example.');
  return list;
}

/** Whether a rule reads what the page as a whole is about: its heading, or what a label that it has only once says. */
function isOfWholePage(rule: Tried | undefined, sample: Sample): boolean {
  if (!rule) return false;
  const isHeading = closest(rule.spot.element, named('h1')) && selectElements(sample.tree.root, 'h1').length < 3;
  const isColumn =
    rule.anchor.selector.includes('following::tr') &&
    rule.spot.element.parent?.parent?.children.filter(({ kind }) => kind === 'element').length !== 1;
  return Boolean(isHeading) || (isSure(rule) && !isColumn && sample.matches(compile(rule.reading)).length === 1);
}

/**
 * Writes a schema that gives the examples. Several values of one name are items of a list, or else the values of
 * several pages. Pages after the first also serve to choose among the rules that fit it.
 */
export function learnSchema(pages: Page | Page[], given: Examples): { schema: JsonObject; doubts: string[] } {
  const examples = checked(given);
  const lesson = new Lesson([pages].flat().slice(0, MAX_LESSON_PAGES).map(treeOf), examples);
  for (const { name, values } of examples) for (const value of values) lesson.pageOf(name, value);
  const samples = lesson.trees.map((tree) => new Sample(tree));
  const rules = new Map(examples.map((example) => [example, rulesOfPage(lesson, example, samples)]));
  const ofWholePage = examples.filter((example) => {
    const [best] = rules.get(example) ?? [];
    const tree = lesson.pageOf(example.name, example.values[0] ?? '');
    return isOfWholePage(best, samples[lesson.trees.indexOf(tree)] as Sample);
  });
  const repeated = examples.filter((example) => example.values.length > 1 && !rules.get(example)?.length);

  const whole = ofWholePage.length === 0 || repeated.length > 0 ? listSchema(lesson, examples) : undefined;
  if (whole && (whole.isEvident || repeated.length > 0))
    return { schema: { baseSelector: whole.baseSelector, fields: whole.fields }, doubts: [] };

  const inner = repeated.length > 1 ? listSchema(lesson, repeated) : undefined;
  const learned = examples.flatMap((example): Learned | [] => {
    if (repeated.includes(example)) return inner ? [] : multipleField(lesson, example);
    const ranked = inSameParts(rules.get(example) ?? [], [...rules.values()]);
    const field = pageField(example.name, ranked);
    if (!field || !ranked[0]) throw unlearnable(example.name, example.values);
    // Several examples are the user's own word on the other pages.
    if (field.doubts.length > 0 || example.values.length > 1) return field;
    const own = lesson.pageOf(example.name, example.values[0] ?? '');
    const others = lesson.trees.filter((tree) => tree !== own);
    return { ...field, doubts: priceDoubts(example.name, ranked[0], own, others) };
  });
  const name = Object.hasOwn(given, 'items') ? '_items' : 'items';
  const items = inner ? [{ name, type: 'list', selector: inner.baseSelector, fields: inner.fields }] : [];
  return {
    schema: { fields: [...learned.map(({ field }) => field), ...items] },
    doubts: learned.flatMap(({ doubts }) => doubts),
  };
}
