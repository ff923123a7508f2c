import { type JsonObject, SitesiftError } from '../../core/index.js';
import { closest, type ElementNode, find, named, readableText } from '../../dom/index.js';
import type { Tree } from '../../select/index.js';
import { type Search, wordsIn } from './anchor.js';
import { rankRules, type Sample, type Tried } from './choose.js';
import { nearestText } from './nearest.js';
import { rulesFor } from './rules.js';
import { findSpots, type Spot } from './spots.js';

/** A field's name, and values that the pages show for it. */
export interface Example {
  name: string;
  values: string[];
}

/** A field of a schema, and what the user should know about it. */
export interface Learned {
  field: JsonObject;
  doubts: string[];
}

/** Rules are written for this many of the places where a value stands. */
const MAX_SPOTS = 16;
/** How far above a value its name may stand. */
const NAMING_DEPTH = 6;

const stem = (word: string): string => word.slice(0, 5).replace(/s$/, '');

/** Those that stand near the field's name come first, then those with the least text around them. */
function likeliest(spots: Spot[], { isNamesake }: Search): Spot[] {
  function cost({ element, attribute, value }: Spot): number {
    if (element.name === 'h1') return -2;
    const isNamed = (outer: ElementNode): boolean => {
      const text = readableText(outer);
      return isNamesake(
        `${outer.attributes.id} ${outer.attributes.class} ${text.length < value.length + 100 ? text : ''}`,
      );
    };
    const excess = attribute
      ? 20
      : Math.max(readableText(element).length - value.length, element.name === 'a' ? 10 : 0);
    return excess < 50 && closest(element, isNamed, NAMING_DEPTH) ? excess / 50 - 1 : excess;
  }
  const costs = new Map(spots.map((spot) => [spot, cost(spot)]));
  return spots.toSorted((a, b) => (costs.get(a) ?? 0) - (costs.get(b) ?? 0)).slice(0, MAX_SPOTS);
}

/** The pages and examples from which one schema is learned. */
export class Lesson {
  readonly #spots = new Map<Tree, Map<string, Spot[]>>();

  constructor(
    readonly trees: Tree[],
    readonly examples: Example[],
  ) {}

  spots(tree: Tree, value: string): Spot[] {
    const known = this.#spots.get(tree) ?? new Map<string, Spot[]>();
    const spots = known.get(value) ?? findSpots(tree, value);
    this.#spots.set(tree, known.set(value, spots));
    return spots;
  }

  /** The first page that shows a value. */
  pageOf(name: string, value: string): Tree {
    const tree = this.trees.find((each) => this.spots(each, value).length > 0);
    if (tree) return tree;
    const nearest = nearestText(
      this.trees.map(({ root }) => root),
      value,
    );
    const hint = nearest
      ? `The nearest text is ${JSON.stringify(nearest)}.`
      : 'Nothing there is like it; if scripts draw it, read the page in a browser.';
    throw new SitesiftError(
      'EXAMPLE_NOT_FOUND',
      `The ${name} ${JSON.stringify(value)} is not on the page${this.trees.length > 1 ? 's' : ''}. ${hint}`,
    );
  }

  search(name: string, tree: Tree, scope: ElementNode): Search {
    const stems = new Set(wordsIn(name).map(stem));
    const heading = find(tree.root, named('h1')) ?? tree.survey.title;
    const texts = [heading ? readableText(heading) : '', ...this.examples.flatMap(({ values }) => values)];
    const own = texts.map((text) => new Set(wordsIn(text)));
    // An id may run the words of a title together.
    const joined = texts.map(wordsIn).flatMap((words) => (words.length > 1 ? words.join('') : []));
    return {
      scope,
      isNamesake: (text) => wordsIn(text).some((word) => stems.has(stem(word))),
      isParticular(text) {
        const words = wordsIn(text).filter((word) => !stems.has(stem(word)));
        if (joined.some((whole) => wordsIn(text).join('').includes(whole))) return true;
        return own.some((known) => {
          const shared = words.filter((word) => known.has(word)).length;
          return shared > 0 && (shared === known.size || (shared >= words.length / 2 && shared >= known.size / 3));
        });
      },
    };
  }

  /** The rules that read a field's example in `own`, the best first. */
  rules(name: string, spots: Spot[], own: Sample, others: Sample[]): Tried[] {
    const search = this.search(name, own.tree, own.scope);
    const chosen = spots.length > MAX_SPOTS ? likeliest(spots, search) : spots;
    return rankRules(
      chosen.flatMap((spot) => rulesFor(spot, search)),
      own,
      others,
    );
  }
}

/** A rule as a schema's field. The example lets a later run notice that the values have changed. */
export const fieldOf = (name: string, { reading, spot, others }: Tried): JsonObject => ({
  name,
  ...Object.fromEntries(Object.entries(reading).filter(([, value]) => value !== undefined)),
  example: spot.value,
  ...(others.includes('') && { optional: true }),
});

export const unlearnable = (name: string, values: string[]): SitesiftError =>
  new SitesiftError(
    'EXAMPLE_NOT_LEARNED',
    values.length > 1
      ? `No one rule gives ${values.map((value) => JSON.stringify(value)).join(' and ')} as the ${name}. Give values that stand in like places, or only one.`
      : `No rule sets the ${name} ${JSON.stringify(values[0])} apart from the text around it. Give the whole text, or write a schema with a pattern.`,
  );
