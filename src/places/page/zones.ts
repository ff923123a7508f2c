import { closest, type ElementNode, named } from '../../dom/index.js';
import { NEARBY_LABEL, OFFICE_LABEL } from '../vocabulary.js';
import type { Line } from './lines.js';

/** Where on a page something stands. `frame` is what every page of the site has: header, footer, menus, dialogs. */
export type Zone = 'main' | 'frame' | 'nearby' | 'office';

const FRAME_NAME =
  /(?:^|\s)(?:(?:site|page|global|main)[-_]*)?(?:foot(?:er)?|fusszeile|pied-de-page|header|masthead|colophon|navbar|top-?bar)(?:[-_]|\s|$)/i;
const NEARBY_NAME = /near-?by|nearest|(?:other|related|more|similar)[-_]*(?:store|loc|branch|shop)|weitere|proximite/i;
const MAX_LABEL_LENGTH = 70;

const contains = (outer: ElementNode, inner: ElementNode): boolean =>
  closest(inner, (element) => element === outer) !== undefined;

function commonAncestor(a: ElementNode, b: ElementNode): ElementNode {
  const above = new Set<ElementNode>();
  for (let element: ElementNode | null = a; element; element = element.parent) above.add(element);
  return closest(b, (element) => above.has(element)) ?? a;
}

export const isLinkLine = ({ holder }: Line): boolean => closest(holder, named('a'), 4) !== undefined;

function ownZone(element: ElementNode): Zone | undefined {
  const { name, attributes } = element;
  const names = `${attributes.id ?? ''} ${attributes.class ?? ''}`;
  if (NEARBY_NAME.test(names)) return 'nearby';
  if (name === 'dialog' || /^(dialog|banner|contentinfo)$/.test(attributes.role ?? '')) return 'frame';
  if (!/^(header|footer|nav)$/.test(name) && !FRAME_NAME.test(names)) return undefined;
  // An article's or a card's own header is content.
  return closest(element.parent, (above) => /^(main|article|section|li)$/.test(above.name)) ? undefined : 'frame';
}

export class Zones {
  readonly #ofElement = new Map<ElementNode, Zone>();
  readonly #ofLine: Zone[];

  constructor(readonly lines: Line[]) {
    // Whatever holds the page's heading is content, whatever it is called. A logo is no such heading.
    const heading = lines.find((line) => line.level === 1 && !isLinkLine(line));
    for (let element = heading?.block ?? null; element; element = element.parent) this.#ofElement.set(element, 'main');
    this.#ofLine = lines.map(({ holder }) => this.ofElement(holder));
    lines.forEach((line, index) => {
      if (this.#ofLine[index] !== 'main' || line.level === 1 || line.text.length > MAX_LABEL_LENGTH) return;
      if (isLinkLine(line) || closest(line.holder, named('button'), 2) || /\d{3}/.test(line.text)) return;
      if (NEARBY_LABEL.test(line.text)) this.#label(index, 'nearby');
      else if (line.level > 0 && OFFICE_LABEL.test(line.text)) this.#label(index, 'office');
    });
  }

  ofLine(index: number): Zone {
    return this.#ofLine[index] ?? 'main';
  }

  ofElement(element: ElementNode): Zone {
    let zone = this.#ofElement.get(element);
    if (!zone) {
      const outer = element.parent && !/^(body|main)$/.test(element.name) ? this.ofElement(element.parent) : undefined;
      zone = outer === 'main' ? (ownZone(element) ?? outer) : (outer ?? 'main');
      this.#ofElement.set(element, zone);
    }
    return zone;
  }

  /** Gives a zone to the lines that a label heads. */
  #label(index: number, zone: Zone): void {
    const [label, next] = [this.lines[index], this.lines[index + 1]];
    if (!label || !next) return;
    const section = commonAncestor(label.block, next.block);
    // Only a heading reaches far. A plain line in a list of features, such as "Parking nearby", heads nothing.
    if (!label.level && (label.block.name === 'li' || /park|station|bus\b/i.test(label.text))) return;
    for (let at = index + 1; at < this.lines.length; at++) {
      const line = this.lines[at];
      if (!line || !contains(section, line.block) || line.level === 1) return;
      const isPeer = line.block.parent === label.block.parent || line.level < label.level;
      if (line.level > 0 && line.level <= (label.level || 6) && isPeer && !isLinkLine(line) && at > index + 1) return;
      this.#ofLine[at] = zone;
    }
  }
}
