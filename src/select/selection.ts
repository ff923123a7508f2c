import type { Element } from './element.js';

/** The result of a query: an array of elements, in document order. */
export class Selection extends Array<Element> {
  /** `map` and its like give plain arrays. */
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  static holding(elements: Iterable<Element>): Selection {
    const selection = new Selection();
    for (const element of elements) selection.push(element);
    return selection;
  }

  get first(): Element | undefined {
    return this[0];
  }

  get last(): Element | undefined {
    return this.at(-1);
  }

  /** The first result: the HTML of an element, or a selected text or attribute. */
  get(): string | undefined;
  get(fallback: string): string;
  get(fallback?: string): string | undefined {
    return this[0]?.get() ?? fallback;
  }

  getAll(): string[] {
    return this.map((element) => element.get());
  }

  css(selector: string): Selection {
    return Selection.holding(new Set(this.flatMap((element) => element.css(selector))));
  }

  xpath(expression: string): Selection {
    return Selection.holding(new Set(this.flatMap((element) => element.xpath(expression))));
  }

  re(pattern: RegExp | string): string[] {
    return this.flatMap((element) => element.re(pattern));
  }

  reFirst(pattern: RegExp | string): string | undefined {
    return this.re(pattern)[0];
  }

  override filter(test: (element: Element, index: number, all: Element[]) => unknown): Selection {
    return Selection.holding(super.filter(test));
  }
}
