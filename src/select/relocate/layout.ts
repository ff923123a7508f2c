import { squash } from '../../core/index.js';
import { type ElementNode, isHeading, UNREAD_TAGS } from '../../dom/index.js';

/** An element, and where it stands among the page's elements and runs of text. */
export interface Spot {
  node: ElementNode;
  parent: Spot | undefined;
  previous: Spot | undefined;
  next: Spot | undefined;
  /** Among its sibling elements. */
  index: number;
  /** Its runs of text are those from `from` up to `to`. */
  from: number;
  to: number;
  /** Roughly, the length of its text. */
  size: number;
  /** The heading that it stands under. */
  heading: Spot | undefined;
}

/** What relocation needs to know of a whole page, gathered in one cheap pass. */
export class Layout {
  readonly spots: Spot[] = [];
  /** Each run of text that is not blank, and the element that holds it. */
  readonly runs: string[] = [];
  readonly owners: Spot[] = [];
  title: Spot | undefined;
  #heading: Spot | undefined;

  constructor(tree: ElementNode) {
    this.#addChildren(tree, undefined);
  }

  run(index: number): string {
    return squash(this.runs[index]?.slice(0, 400) ?? '').slice(0, 160);
  }

  runsOf({ from, to }: Pick<Spot, 'from' | 'to'>, most: number): string[] {
    const runs: string[] = [];
    for (let index = Math.max(0, from); index < to && runs.length < most; index++) runs.push(this.run(index));
    return runs;
  }

  /** The start of an element's text. */
  text(spot: Spot): string {
    let text = '';
    for (let index = spot.from; index < spot.to && text.length < 160; index++) text += ` ${this.run(index)}`;
    return text.slice(1, 161);
  }

  /** Returns the size of their text. */
  #addChildren(element: ElementNode, parent: Spot | undefined): number {
    let size = 0;
    let previous: Spot | undefined;
    for (const child of element.children) {
      if (child.kind === 'element') {
        previous = this.#add(child, parent, previous);
        size += previous.size;
      } else if (child.kind === 'text' && parent) {
        const text = child.text.trim();
        if (text === '') continue;
        this.runs.push(text);
        this.owners.push(parent);
        size += text.length;
      }
    }
    return size;
  }

  #add(node: ElementNode, parent: Spot | undefined, previous: Spot | undefined): Spot {
    const heading = this.#heading;
    const from = this.runs.length;
    const index = previous ? previous.index + 1 : 0;
    const spot: Spot = { node, parent, previous, next: undefined, index, from, to: from, size: 0, heading };
    if (previous) previous.next = spot;
    this.spots.push(spot);
    if (!UNREAD_TAGS.has(node.name)) spot.size = this.#addChildren(node, spot);
    spot.to = this.runs.length;
    if (isHeading(node)) {
      this.#heading = spot;
      if (node.name === 'h1' && spot.size > 0) this.title ??= spot;
    } else if (this.#heading !== heading && endsHeading(spot)) this.#heading = heading;
    return spot;
  }
}

/** A heading rules to the end of its section, but reaches beyond a mere wrapper. */
const endsHeading = ({ node, from, to }: Spot): boolean =>
  node.name !== 'header' && (to - from > 2 || node.name === 'li' || node.name === 'article');
