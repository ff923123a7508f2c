import type { JsonObject } from '../../core/index.js';
import { childElements, closest, type ElementNode } from '../../dom/index.js';
import { commonSelector, selectElements, type Tree } from '../../select/index.js';
import { compile, Sample } from './choose.js';
import { findLists, type List, sequelOf } from './items.js';
import { type Example, fieldOf, type Lesson } from './lesson.js';
import { isInFrame } from './rules.js';

export interface ListSchema {
  baseSelector: string;
  fields: JsonObject[];
  /** Whether it is a list even if the user showed only one item. */
  isEvident: boolean;
}

const SAMPLE_SIZE = 30;
const MAX_LISTS = 4;
const MIN_EVIDENT = 3;

/** Paragraphs, and the rows of a table of properties, are alike without being the items of a list. */
function isProperty({ item, fields }: List): boolean {
  const cells = childElements(item);
  const isSecondOfTwo =
    cells.length === 2 &&
    fields.length === 1 &&
    fields.every(({ spots }) => spots.every(({ element }) => closest(element, (outer) => outer === cells[1])));
  return /^(p|dd|td|span|br)$/.test(item.name) || (item.name === 'tr' && isSecondOfTwo);
}

function schemaOf(lesson: Lesson, tree: Tree, list: List, examples: Example[]): ListSchema | undefined {
  const baseSelector = commonSelector(list.items, tree.root);
  if (!baseSelector) return undefined;
  const items = selectElements(tree.root, baseSelector);
  const rest = items.filter((item) => item !== list.item);
  const spread = rest.filter((_, index) => index % Math.ceil(rest.length / SAMPLE_SIZE) === 0);
  const fields: JsonObject[] = [];
  let isFilled = true;
  for (const [index, { name, values }] of examples.entries()) {
    const { spots = [], isInSequel } = list.fields[index] ?? {};
    const samplesOf = (chosen: ElementNode[]): Sample[] =>
      chosen
        .flatMap((item) => (isInSequel ? (sequelOf(item, items) ?? []) : item))
        .map((scope) => new Sample(tree, scope));
    const [own] = samplesOf([list.item]);
    const later = values.slice(1).map((value) => {
      const found = lesson.spots(tree, value);
      const around = new Set(found.flatMap(({ element }) => closest(element, (outer) => items.includes(outer)) ?? []));
      return { value: found[0]?.value, samples: samplesOf(isInSequel ? items : [...around]) };
    });
    const best =
      own &&
      lesson
        .rules(name, spots, own, samplesOf(spread))
        .find(({ reading }) =>
          later.every(({ value, samples }) => samples.some((sample) => sample.read(compile(reading))[0] === value)),
        );
    if (!own || !best) return undefined;
    isFilled &&= index > 0 || best.others.filter(Boolean).length >= best.others.length / 2;
    fields.push({ ...(isInSequel ? { name, source: `+ ${own.scope.name}` } : {}), ...fieldOf(name, best) });
  }
  const isEvident =
    isFilled && items.length >= (examples.length > 1 ? 2 : MIN_EVIDENT) && !isProperty(list) && !isInFrame(list.item);
  return { baseSelector, fields, isEvident };
}

/** A schema that reads the list of which the examples show one item or more, if they do. */
export function listSchema(lesson: Lesson, examples: Example[]): ListSchema | undefined {
  for (const tree of lesson.trees) {
    const spots = examples.map(({ values }) => values.map((value) => lesson.spots(tree, value)));
    if (spots.flat().some(({ length }) => length === 0)) continue;
    for (const list of findLists(tree.root, spots).slice(0, MAX_LISTS)) {
      const schema = schemaOf(lesson, tree, list, examples);
      if (schema) return schema;
    }
  }
  return undefined;
}
