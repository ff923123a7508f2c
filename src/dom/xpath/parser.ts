import type { QueryNode } from '../query.js';
import { selectorError } from '../selector-error.js';
import { FUNCTIONS } from './functions.js';
import { inDocumentOrder, rootOf } from './order.js';
import { AXES, applyPredicates, applyStep, type Step } from './steps.js';
import { asNumber, type Expression, type Focus, OPERATORS } from './values.js';

const NAME = /[\p{L}_][\p{L}\p{N}_.-]*(?::[\p{L}_][\p{L}\p{N}_.-]*)?/uy;
const FUNCTION_NAME = /(?!(?:node|text|comment|processing-instruction)\s*\()[\w-]+(?::[\w-]+)?(?=\s*\()/y;
const MAX_NESTING = 100;

const anyNode = (axis: string): Step => ({ axis, test: () => true, predicates: [] });
const nodesOf = ({ evaluate }: Expression, focus: Focus): QueryNode[] => evaluate(focus) as QueryNode[];

/** As in a browser, names match in any case. Unlike there, SVG elements need no namespace. */
function nameTest(axis: string, name: string): Step['test'] {
  const kind = axis === 'attribute' ? 'attribute' : 'element';
  const lower = name.toLowerCase();
  return (node) => node.kind === kind && (name === '*' ? node.parent !== null : node.name.toLowerCase() === lower);
}

/** Compiles XPath 1.0 into functions over our own nodes, so that no second tree has to be built. */
export class Parser {
  #at = 0;
  #nesting = 0;
  /** How many calls of position() and last() have been read. */
  #positionCalls = 0;

  constructor(readonly source: string) {}

  parse(): Expression {
    const expression = this.#expression();
    if (!this.#sees(/$/y)) this.#fail(`unexpected "${this.source[this.#at]}"`);
    return expression;
  }

  #expression(): Expression {
    if (++this.#nesting > MAX_NESTING) this.#fail('brackets are nested too deeply');
    const expression = this.#binary(0);
    this.#nesting--;
    return expression;
  }

  #binary(level: number): Expression {
    const operators = OPERATORS[level];
    if (!operators) return this.#unary();
    let left = this.#binary(level + 1);
    for (;;) {
      const combine = Object.entries(operators).find(([symbol]) => this.#takeOperator(symbol))?.[1];
      if (!combine) return left;
      left = combine(left, this.#binary(level + 1));
    }
  }

  #unary(): Expression {
    let signs = 0;
    while (this.#take(/-/y)) signs++;
    const operand = this.#union();
    return signs === 0
      ? operand
      : { type: 'number', evaluate: (focus) => asNumber(operand.evaluate(focus)) * (-1) ** signs };
  }

  #union(): Expression {
    const first = this.#path();
    const parts = [first];
    while (this.#take(/\|/y)) parts.push(this.#path());
    if (parts.length === 1) return first;
    for (const part of parts) this.#needNodes(part);
    return { type: 'nodes', evaluate: (focus) => inDocumentOrder(parts.flatMap((part) => nodesOf(part, focus))) };
  }

  #path(): Expression {
    const primary = this.#primary();
    const predicates = primary ? this.#predicates() : [];
    const isAbsolute = !primary && this.#sees(/\//y);
    const steps = primary || isAbsolute ? [] : [this.#step()];
    // A lone slash is the document.
    if (!isAbsolute || !this.#take(/\/(?!\/|\s*[\p{L}_.@*])/uy)) {
      for (let slash = this.#take(/\/\/?/y); slash; slash = this.#take(/\/\/?/y))
        steps.push(...(slash === '/' ? [this.#step()] : this.#deepStep()));
    }
    if (primary && predicates.length + steps.length === 0) return primary;
    if (primary) this.#needNodes(primary);
    const start = (focus: Focus): QueryNode[] =>
      primary ? applyPredicates(nodesOf(primary, focus), predicates) : [isAbsolute ? rootOf(focus.node) : focus.node];
    return { type: 'nodes', evaluate: (focus) => steps.reduce(applyStep, start(focus)) };
  }

  /** Unless positions matter, `//a` is one walk instead of a step from every node. */
  #deepStep(): Step[] {
    const calls = this.#positionCalls;
    const step = this.#step();
    const countsPositions = this.#positionCalls > calls || step.predicates.some(({ type }) => type === 'number');
    return step.axis === 'child' && !countsPositions
      ? [{ ...step, axis: 'descendant' }]
      : [anyNode('descendant-or-self'), step];
  }

  #step(): Step {
    const dots = this.#take(/\.\.?/y);
    if (dots) return anyNode(dots === '.' ? 'self' : 'parent');
    const named = this.#take(/[\w-]+(?=\s*::)/y);
    if (named && !AXES.has(named)) this.#fail(`there is no axis "${named}"`, this.#at - named.length);
    if (named) this.#take(/::/y);
    const axis = named ?? (this.#take(/@/y) ? 'attribute' : 'child');
    return { axis, test: this.#nodeTest(axis), predicates: this.#predicates() };
  }

  #nodeTest(axis: string): Step['test'] {
    const kind = this.#take(/(node|text|comment|processing-instruction)(?=\s*\()/y);
    if (!kind) return nameTest(axis, this.#take(/\*/y) ?? this.#need(NAME, 'a name'));
    this.#take(/\(\s*("[^"]*"|'[^']*')?/y);
    this.#need(/\)/y, '")"');
    return (node) => kind === 'node' || node.kind === kind;
  }

  #predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.#take(/\[/y)) {
      predicates.push(this.#expression());
      this.#need(/\]/y, '"]"');
    }
    return predicates;
  }

  #primary(): Expression | undefined {
    const quoted = this.#take(/"[^"]*"|'[^']*'/y);
    if (quoted) return { type: 'string', evaluate: () => quoted.slice(1, -1) };
    if (this.#sees(/["']/y)) this.#fail('a quote is never closed');
    const digits = this.#take(/\d+\.?\d*|\.\d+/y);
    if (digits) return { type: 'number', evaluate: () => Number(digits), constant: Number(digits) };
    const name = this.#take(FUNCTION_NAME);
    if (name) return this.#call(name, this.#at - name.length);
    if (!this.#take(/\(/y)) return undefined;
    const inner = this.#expression();
    this.#need(/\)/y, '")"');
    return inner;
  }

  #call(name: string, start: number): Expression {
    const { type, arity, takesNodes, call } =
      FUNCTIONS.get(name) ?? this.#fail(`XPath 1.0 has no function ${name}()`, start);
    if (name === 'position' || name === 'last') this.#positionCalls++;
    this.#take(/\(/y);
    const given = this.#sees(/\)/y) ? [] : [this.#expression()];
    while (this.#take(/,/y)) given.push(this.#expression());
    if (takesNodes && given[0]) this.#needNodes(given[0]);
    this.#need(/\)/y, '")"');
    if (given.length < arity[0] || given.length > arity[1])
      this.#fail(`${name}() has the wrong number of arguments`, start);
    return {
      type,
      evaluate: (focus) =>
        call(given.length > 0 ? given.map(({ evaluate }) => evaluate(focus)) : [[focus.node]], focus),
    };
  }

  #takeOperator(symbol: string): boolean {
    const isThere = this.#sees(/./y) && this.source.startsWith(symbol, this.#at);
    if (!isThere || (/\w/.test(symbol) && /[\p{L}_]/u.test(this.source.charAt(this.#at + symbol.length)))) return false;
    this.#at += symbol.length;
    return true;
  }

  #sees(pattern: RegExp): boolean {
    while (/\s/.test(this.source.charAt(this.#at))) this.#at++;
    pattern.lastIndex = this.#at;
    return pattern.test(this.source);
  }

  #take(pattern: RegExp): string | undefined {
    if (!this.#sees(pattern)) return undefined;
    const text = this.source.slice(this.#at, pattern.lastIndex);
    this.#at = pattern.lastIndex;
    return text;
  }

  #need(pattern: RegExp, what: string): string {
    return this.#take(pattern) ?? this.#fail(`${what} is expected`);
  }

  #needNodes({ type }: Expression): void {
    if (type !== 'nodes') this.#fail(`a ${type} stands where nodes are expected, before the sign`);
  }

  #fail(reason: string, index = this.#at): never {
    throw selectorError('XPath expression', this.source, index, reason);
  }
}
