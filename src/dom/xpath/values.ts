import type { QueryNode } from '../query.js';
import { textContent } from '../walk.js';

/** A list of nodes is always in document order. */
export type XPathValue = QueryNode[] | string | number | boolean;

export interface Focus {
  node: QueryNode;
  position: number;
  size: number;
}

export type Evaluate = (focus: Focus) => XPathValue;

/** Without variables, the type of every XPath expression is known before it runs. */
export interface Expression {
  type: 'nodes' | 'string' | 'number' | 'boolean';
  evaluate: Evaluate;
  /** The value of a number that was written out. */
  constant?: number;
}

export const stringValue = (node: QueryNode): string => (node.kind === 'element' ? textContent(node) : node.text);

export function asString(value: XPathValue): string {
  if (Array.isArray(value)) return value[0] ? stringValue(value[0]) : '';
  return String(value);
}

export function asNumber(value: XPathValue): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = asString(value).trim();
  return /^-?(\d+(\.\d*)?|\.\d+)$/.test(text) ? Number(text) : Number.NaN;
}

export const asBoolean = (value: XPathValue): boolean => (Array.isArray(value) ? value.length > 0 : Boolean(value));

type Scalar = string | number | boolean;

function equal(a: Scalar, b: Scalar): boolean {
  if (typeof a === 'boolean' || typeof b === 'boolean') return asBoolean(a) === asBoolean(b);
  return typeof a === 'number' || typeof b === 'number' ? asNumber(a) === asNumber(b) : a === b;
}

/** A comparison with a list of nodes holds if it holds for any of them. */
function comparison(holds: (a: Scalar, b: Scalar) => boolean) {
  const scalars = (value: XPathValue, other: XPathValue): Scalar[] =>
    !Array.isArray(value) ? [value] : typeof other === 'boolean' ? [value.length > 0] : value.map(stringValue);
  return (left: Expression, right: Expression): Expression => ({
    type: 'boolean',
    evaluate(focus) {
      const [a, b] = [left.evaluate(focus), right.evaluate(focus)];
      const others = scalars(b, a);
      return scalars(a, b).some((one) => others.some((other) => holds(one, other)));
    },
  });
}

const arithmetic =
  (apply: (a: number, b: number) => number) =>
  (left: Expression, right: Expression): Expression => ({
    type: 'number',
    evaluate: (focus) => apply(asNumber(left.evaluate(focus)), asNumber(right.evaluate(focus))),
  });

const logic =
  (decidedBy: boolean) =>
  (left: Expression, right: Expression): Expression => ({
    type: 'boolean',
    evaluate: (focus) => (asBoolean(left.evaluate(focus)) === decidedBy ? decidedBy : asBoolean(right.evaluate(focus))),
  });

/** The binary operators, from the loosest to the tightest. */
export const OPERATORS: Record<string, (left: Expression, right: Expression) => Expression>[] = [
  { or: logic(true) },
  { and: logic(false) },
  { '=': comparison(equal), '!=': comparison((a, b) => !equal(a, b)) },
  {
    '<=': comparison((a, b) => asNumber(a) <= asNumber(b)),
    '>=': comparison((a, b) => asNumber(a) >= asNumber(b)),
    '<': comparison((a, b) => asNumber(a) < asNumber(b)),
    '>': comparison((a, b) => asNumber(a) > asNumber(b)),
  },
  { '+': arithmetic((a, b) => a + b), '-': arithmetic((a, b) => a - b) },
  { '*': arithmetic((a, b) => a * b), div: arithmetic((a, b) => a / b), mod: arithmetic((a, b) => a % b) },
];
