import { squash } from '../../core/index.js';
import {
  append,
  childElements,
  type DomNode,
  ElementNode,
  findOutermost,
  nameSet,
  objectList,
  TextNode,
  textContent,
} from '../../dom/index.js';
import { isShadowRoot, type Survey } from '../survey.js';
import { indexElements } from './element-index.js';
import type { LongTables } from './long-tables.js';
import type { WorkingPage } from './page.js';

const INERT = nameSet('style link meta title base template head datalist map param track rp noembed canvas');
// Shadow roots and streamed segments stack on top of the parser's own depth limit.
const MAX_DEPTH = 600;
const MIN_DIAGRAM_LABELS = 4;
const MAX_ICON_PARTS = 9;

export interface Filters {
  /** Elements of the parsed tree to leave out. */
  removes?: (element: ElementNode) => boolean;
  /** Elements of the parsed tree to keep alone. */
  selects?: (element: ElementNode) => boolean;
}

/** The children of a shadow host, waiting for the slots of its shadow root. */
interface Slots {
  byName: Map<string, DomNode[]>;
  outer?: Slots;
}

function slotsOf(host: ElementNode, shadowRoot: ElementNode, outer: Slots | undefined): Slots {
  const byName = new Map<string, DomNode[]>();
  for (const child of host.children) {
    const name = (child.kind === 'element' && child.attributes.slot) || '';
    if (!byName.has(name)) byName.set(name, []);
    if (child !== shadowRoot) byName.get(name)?.push(child);
  }
  return { byName, outer };
}

const isInert = ({ name, attributes }: ElementNode): boolean =>
  name === 'script' ? !/^math\//.test(attributes.type ?? '') : INERT.has(name);

/** Copies the body as a browser would compose it: slots filled, streamed content in place, inert elements gone. */
export class Copier {
  readonly selected = objectList<ElementNode>();
  readonly #segments: Map<string, ElementNode>;
  readonly #placedSegments = new Set<ElementNode>();
  /** False for most pages, which are copied as they stand. */
  readonly #isComposed: boolean;
  readonly #copies = objectList<ElementNode>();
  readonly #drawings = objectList<{ source: ElementNode; copy: ElementNode }>();
  readonly #removes: Filters['removes'];
  readonly #selects: Filters['selects'];
  #depth = 0;

  constructor(
    survey: Survey,
    private readonly page: WorkingPage,
    { removes, selects }: Filters,
    private readonly longTables?: LongTables,
  ) {
    this.#removes = removes;
    this.#selects = selects;
    this.#segments = new Map(survey.segments);
    this.#isComposed = survey.hasShadowRoots || survey.segments.size > 0 || Boolean(removes ?? selects);
  }

  copyBody(body: ElementNode): void {
    if (this.#isComposed) this.#composeElement(body, this.page.root, undefined);
    else this.#copyChildren(body, this.#addCopy(body, this.page.root));
    for (const drawing of this.#drawings) copyLabels(drawing.source, drawing.copy);
    indexElements(this.#copies, this.page);
  }

  #copyChildren(source: ElementNode, parent: ElementNode): void {
    const { children } = source;
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as DomNode;
      if (child.kind === 'text') appendText(parent, child.text);
      else if (child.kind === 'element' && !isInert(child)) {
        const copy = this.#addCopy(child, parent);
        if (child.name !== 'svg' && !(child.name === 'tbody' && this.#copyLongTable(child, copy)))
          this.#copyChildren(child, copy);
      }
    }
  }

  #copyLongTable(source: ElementNode, body: ElementNode, slots?: Slots): boolean {
    return this.longTables?.copy(source, body, (row) => this.#copyNodes([row], body, slots)) === true;
  }

  #addCopy(source: ElementNode, parent: ElementNode): ElementNode {
    const copy = new ElementNode(source.name, source.attributes, source.namespace);
    append(parent, copy);
    this.#copies.push(copy);
    if (source.name === 'svg') this.#drawings.push({ source, copy });
    return copy;
  }

  #composeElement(source: ElementNode, parent: ElementNode, slots: Slots | undefined): void {
    if (this.#removes?.(source) || this.#placedSegments.has(source) || isInert(source)) return;
    if (source.name === 'slot' && slots) {
      this.#fillSlot(source, parent, slots);
      return;
    }

    const copy = this.#depth < MAX_DEPTH ? this.#addCopy(source, parent) : parent;
    if (this.#selects?.(source)) this.selected.push(copy);
    if (source.name === 'svg' || (source.name === 'tbody' && this.#copyLongTable(source, copy, slots))) return;

    const shadowRoot = source.children.find((child) => child.kind === 'element' && isShadowRoot(child));
    this.#depth++;
    if (shadowRoot?.kind === 'element' && shadowRoot.content) {
      this.#copyNodes(shadowRoot.content.children, copy, slotsOf(source, shadowRoot, slots));
    } else this.#copyNodes(source.children, copy, slots);
    this.#depth--;
  }

  #fillSlot(slot: ElementNode, parent: ElementNode, slots: Slots): void {
    const name = slot.attributes.name ?? '';
    const assigned = slots.byName.get(name);
    slots.byName.delete(name); // Only the first slot of a name is filled.
    if (assigned?.some((node) => node.kind === 'element' || node.text.trim()))
      this.#copyNodes(assigned, parent, slots.outer);
    else this.#copyNodes(slot.children, parent, slots);
  }

  #copyNodes(nodes: DomNode[], parent: ElementNode, slots: Slots | undefined): void {
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index] as DomNode;
      if (node.kind === 'text') appendText(parent, node.text);
      else if (node.kind !== 'element') continue;
      else if (node.name !== 'template') this.#composeElement(node, parent, slots);
      else if (this.#placeSegment(node, parent, slots) && /B:[\da-f]+$/.test(node.attributes.id ?? '')) {
        index = endOfFallback(nodes, index);
      }
    }
  }

  /** React marks a gap with `<template id="B:n">` or `P:n`, and sends its content later as `S:n`. */
  #placeSegment(marker: ElementNode, parent: ElementNode, slots: Slots | undefined): boolean {
    const id = marker.attributes.id?.replace(/[BP](?=:[\da-f]+$)/, 'S') ?? '';
    const segment = this.#segments.get(id);
    if (!segment || this.#depth >= MAX_DEPTH) return false;
    this.#segments.delete(id);
    this.#placedSegments.add(segment);
    // Rows arrive inside a table of their own, whose implied <tbody> is not wanted twice.
    const [first] = childElements(segment);
    const holder = first?.name === 'tbody' && parent.name === 'tbody' ? first : segment;
    this.#depth++;
    this.#copyNodes(holder.children, parent, slots);
    this.#depth--;
    return true;
  }
}

/** A diagram cannot be drawn in Markdown, but its labels say what it is about. An icon has too few to count. */
function copyLabels(drawing: ElementNode, copy: ElementNode): void {
  // The rules for formulas and icons read the drawing itself.
  copy.content = drawing;
  if (drawing.children.length <= MAX_ICON_PARTS) copyIconName(drawing, copy);
  const holders = findOutermost(drawing, isLabel);
  if (holders.length >= MIN_DIAGRAM_LABELS) writeLabels(holders, copy);
}

/** What an icon is called, which is its whole meaning in a table's cell. */
function copyIconName({ children, attributes }: ElementNode, copy: ElementNode): void {
  for (const part of children) {
    if (part.kind !== 'element') continue;
    const { href = part.attributes['xlink:href'] } = part.attributes;
    if (part.name === 'title') copy.attributes = { title: textContent(part), ...copy.attributes };
    else if (part.name === 'use')
      copy.attributes = { ...copy.attributes, name: href?.split('#')[1] ?? attributes.name };
  }
}

const isLabel = ({ name }: ElementNode): boolean => name === 'text' || name === 'foreignObject';

function writeLabels(holders: ElementNode[], copy: ElementNode): void {
  const labels = holders.map((label) => squash(textContent(label)));
  if (labels.filter((label) => /\p{L}{2}/u.test(label)).length < MIN_DIAGRAM_LABELS) return;
  copy.name = 'figure';
  appendText(copy, labels.filter(Boolean).join(' · '));
}

function appendText(parent: ElementNode, text: string): void {
  const last = parent.children.length > 0 ? parent.children[parent.children.length - 1] : undefined;
  if (last?.kind === 'text') last.text += text;
  else append(parent, new TextNode(text));
}

/** The index of the `<!--/$-->` that closes the placeholder which starts at `start`. */
function endOfFallback(nodes: DomNode[], start: number): number {
  let depth = 1;
  for (let index = start; index < nodes.length; index++) {
    const node = nodes[index];
    if (node?.kind !== 'comment') continue;
    if (node.text.startsWith('$')) depth++;
    else if (node.text === '/$' && --depth === 0) return index;
  }
  return start;
}
