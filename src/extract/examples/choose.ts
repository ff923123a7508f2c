import { type JsonObject, squash } from '../../core/index.js';
import { type ElementNode, type QueryNode, textContent } from '../../dom/index.js';
import { holds, type Tree } from '../../select/index.js';
import { select } from '../schema/apply.js';
import { kindOf } from '../schema/drift.js';
import { type Field, parseSchema } from '../schema/schema.js';
import { fieldValue } from '../schema/values.js';
import { SURE_LABEL } from './labels.js';
import type { Rule } from './rules.js';
import type { Spot } from './spots.js';

/** A page or an item that rules are tried on. */
export class Sample {
  readonly #matches = new Map<string, QueryNode[]>();

  constructor(
    readonly tree: Tree,
    readonly scope: ElementNode = tree.root,
  ) {}

  matches({ selector }: Field): QueryNode[] {
    if (!selector) return [this.scope];
    const nodes = this.#matches.get(selector.source) ?? select(selector, this.scope);
    this.#matches.set(selector.source, nodes);
    return nodes;
  }

  isInTitle(value: string): boolean {
    const { title } = this.tree.survey;
    return !this.scope.parent && title !== undefined && squash(textContent(title)).includes(value);
  }

  /** What a field reads from its first `count` matches. */
  read(field: Field, count = 1): string[] {
    return this.matches(field)
      .slice(0, count)
      .map((node) => String(fieldValue(node, field, this.tree) ?? ''));
  }
}

/** A rule that gives the example, with what it gives on each other sample: '' for nothing. */
export interface Tried extends Rule {
  others: string[];
}

/** Of the rules that give the example, this many are tried on other samples, and this many with one selector. */
const MAX_TRIED = 60;
const MAX_PER_SELECTOR = 6;
const MAX_SELECTORS = 150;

export const compile = (reading: JsonObject): Field =>
  parseSchema({ fields: [{ name: 'value', ...reading }] }).fields[0] as Field;

export const isSure = ({ anchor }: Rule): boolean => anchor.kind === 'label' && anchor.trust >= SURE_LABEL;

/** A selector that was made for one spot may first reach another with the same value. */
const isAt = (node: QueryNode | undefined, { element }: Spot): boolean =>
  node?.kind === 'element' ? node === element || holds(node, element) : node?.parent === element;

const byScore = (a: Rule, b: Rule): number => b.score - a.score;

/** How much the other samples speak for a rule. `rivals` read the same example from other spots. */
function support(rule: Tried, rivals: Tried[], own: Sample, samples: Sample[]): number {
  const { others, spot } = rule;
  const filled = others.filter(Boolean);
  if (others.length === 0) return 0;
  // A page without the label lacks the value, whereas a position always holds something.
  if (filled.length === 0) return isSure(rule) ? -0.5 : -5;
  const share = (test: (value: string, index: number) => boolean): number =>
    others.filter((value, index) => value && test(value, index)).length / filled.length;
  const rate = filled.length / others.length;
  const isConstant = share((value) => value === spot.value) === 1;
  const agreeing = share((value, index) =>
    rivals.some((rival) => rival.spot !== spot && rival.others[index] === value),
  );
  const kind = kindOf(spot.value);
  // What is in the title of one page is in those of the others.
  const untitled = own.isInTitle(spot.value) ? share((value, index) => !samples[index]?.isInTitle(value)) : 0;
  return (
    (isSure(rule) ? 2 + rate : 5 * rate - 2) +
    (isConstant ? (isSure(rule) ? 0 : -2) : agreeing) -
    3 * untitled -
    3 * share((value) => kindOf(value) !== kind) -
    2 * share((value) => value.length > 5 * spot.value.length + 60)
  );
}

/** The rules that give their example on `own`, the best first. */
export function rankRules(rules: Rule[], own: Sample, samples: Sample[]): Tried[] {
  const tried: Tried[] = [];
  const uses = new Map<string, number>();
  for (const rule of rules.toSorted(byScore)) {
    const used = uses.get(rule.anchor.selector) ?? 0;
    if (tried.length >= MAX_TRIED && (rule.anchor.kind === 'name' || tried.length >= 2 * MAX_TRIED)) continue;
    if (
      used >= MAX_PER_SELECTOR ||
      (uses.size >= MAX_SELECTORS && rule.anchor.kind === 'name' && !uses.has(rule.anchor.selector))
    )
      continue;
    const field = compile(rule.reading);
    const [first, ...rest] = own.read(field, 4);
    if (first !== rule.spot.value || !isAt(own.matches(field)[0], rule.spot)) {
      uses.set(rule.anchor.selector, used);
      continue;
    }
    uses.set(rule.anchor.selector, used + 1);
    // Being the first of several is a position too.
    const isFirstOfMany = !rule.anchor.isFirst && rest.some((value) => value !== first);
    const { anchor, score } = rule;
    // A label that stands again with the same value, as in a bar above and below the text, is as good as one.
    const repeats =
      anchor.kind === 'label' && [own, ...samples].some((sample) => new Set(sample.read(field, 4)).size > 1);
    tried.push({
      ...rule,
      anchor: isFirstOfMany && anchor.kind === 'name' && anchor.trust < 6 ? { ...anchor, kind: 'position' } : anchor,
      score: score - (repeats ? 1.5 : isFirstOfMany ? 3 : 0),
      others: samples.map((sample) => sample.read(field)[0] ?? ''),
    });
  }
  return tried.map((rule) => ({ ...rule, score: rule.score + support(rule, tried, own, samples) })).sort(byScore);
}
