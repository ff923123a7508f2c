import { type JsonObject, squash } from '../../core/index.js';
import {
  BLOCK_TAGS,
  childElements,
  closest,
  type DomNode,
  type ElementNode,
  isElement,
  readableText,
} from '../../dom/index.js';
import type { Anchor, Search } from './anchor.js';
import { labelledAnchors } from './labels.js';
import { namedAnchors } from './names.js';
import { cutsOf } from './patterns.js';
import { type Spot, wholeValue } from './spots.js';

/** One way to read a field: its part of a schema, and how likely it is to hold. */
export interface Rule {
  reading: JsonObject;
  anchor: Anchor;
  score: number;
  spot: Spot;
}

const MAX_WRAPPERS = 4;
/** A value with more text than this around it is a word in a paragraph. */
const MAX_CONTEXT = 100;
const FRAME_NAME = /(^|[\s_-])(nav|navbar|navigation|menu|breadcrumbs?|sidebar|footer|related|toc)([\s_-]|$)/i;

const isBlock = ({ name }: ElementNode): boolean => BLOCK_TAGS.has(name);

/** Whether an element is in a menu or the like, which repeats what the content says. */
export const isInFrame = (element: ElementNode, scope?: ElementNode): boolean => {
  const isFrame = ({ name, attributes }: ElementNode): boolean =>
    /^(nav|footer|aside|select)$/.test(name) ||
    attributes.role === 'navigation' ||
    FRAME_NAME.test(`${attributes.id} ${attributes.class}`);
  const found = closest(
    element,
    (outer) => outer === scope || /^(main|article|body)$/.test(outer.name) || isFrame(outer),
  );
  return found !== undefined && found !== scope && !/^(main|article|body)$/.test(found.name);
};

/** The nodes that a rule may read: the value's element, those around it that add only a label, and its own text. */
function holdersOf({ element, value }: Spot, scope: ElementNode): DomNode[] {
  const holders: DomNode[] = [element];
  const own = readableText(element);
  for (
    let outer = element;
    outer !== scope && outer.parent?.parent && holders.length <= MAX_WRAPPERS;
    outer = outer.parent
  ) {
    const text = readableText(outer.parent);
    const addsLine = childElements(outer.parent).some(isBlock);
    if (text !== readableText(outer) && (addsLine || text.length > own.length + MAX_CONTEXT / 2)) break;
    holders.push(outer.parent);
  }
  const pieces = element.children.filter((child) => child.kind === 'text' && squash(child.text).includes(value));
  return element.children.some(isElement) && own !== value ? [...holders, ...pieces.slice(0, 1)] : holders;
}

function anchorsOf(node: DomNode, spot: Spot, search: Search): Anchor[] {
  const labelled = labelledAnchors(node, spot.value, search);
  if (isElement(node)) return [...labelled, ...namedAnchors(node, search)];
  const isFirst = spot.element.children.find(({ kind }) => kind === 'text') === node;
  const own = isFirst ? namedAnchors(spot.element, search) : [];
  return [
    ...labelled,
    ...own.map((anchor) => ({ ...anchor, selector: `${anchor.selector}::text`, trust: anchor.trust - 0.6 })),
  ];
}

function readingsOf(text: string, { value, attribute }: Spot): { reading: JsonObject; cost: number }[] {
  const at = wholeValue(value).exec(text)?.index ?? text.indexOf(value);
  if (at < 0) return [];
  return cutsOf(text, value, at).map(({ pattern, cost }) => ({
    reading: pattern ? { type: 'regex', attribute, pattern } : { type: attribute && 'attribute', attribute },
    cost: cost + (pattern ? 0.3 : 0),
  }));
}

/** Every way to read the value at a spot. None is yet tried. */
export function rulesFor(spot: Spot, search: Search): Rule[] {
  const { element, attribute, isAddress, value } = spot;
  const aside = (isInFrame(element, search.scope) ? 2.5 : 0) + (attribute && !isAddress ? 1.5 : 0);
  const isInProse =
    !attribute && readableText(closest(element, isBlock) ?? element).length > value.length + MAX_CONTEXT;
  // An element's text runs its lines together, so only a line itself shows where the value ends.
  const hasLines = childElements(element).some(({ name }) => name === 'br');
  return (attribute ? [element] : holdersOf(spot, search.scope)).flatMap((node, depth) => {
    const text = attribute
      ? (element.attributes[attribute] ?? '')
      : isElement(node)
        ? readableText(node)
        : node.text.trim();
    const readings = isAddress ? [{ reading: { type: 'url', attribute }, cost: 0 }] : readingsOf(text, spot);
    // Of two elements with the same text, the outer one still has all of it when the markup inside varies.
    const fit =
      text === value
        ? isElement(node)
          ? depth * 0.25
          : 0
        : isElement(node)
          ? hasLines
            ? -1.5
            : 0
          : hasLines
            ? 0
            : -0.6;
    return anchorsOf(node, spot, search).flatMap((anchor) =>
      readings.map(({ reading, cost }) => ({
        reading: { selector: anchor.selector || undefined, ...reading },
        anchor,
        score:
          anchor.trust +
          fit -
          cost -
          aside -
          (isInProse && !/[:：]$/.test(anchor.label ?? '') ? 3 : 0) -
          anchor.selector.length / 500,
        spot,
      })),
    );
  });
}
