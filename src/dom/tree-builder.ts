import { foreignContent, html, InsertionMode, Parser, parse, Token } from 'parse5';
import { LIMITS } from '../core/index.js';
import { append, ElementNode } from './nodes.js';
import { endTag, type Tag } from './tag.js';
import { TAG_KINDS } from './tag-kinds.js';
import { namespaceOf, type Tree, treeAdapter } from './tree-adapter.js';

// Each unclosed <b> or <font> is opened again in every later paragraph, so their number multiplies the tree.
const MAX_REOPENED = 100_000;

const { CHARACTER, WHITESPACE_CHARACTER, NULL_CHARACTER } = Token.TokenType;
const RUNS = /([\t\n\f\r ]+)|(\0+)|[^\t\n\f\r \0]+/g;
const VISIBLE = /[^\t\n\f\r ]/;

/**
 * parse5's tree construction, fed by our tokenizer. It takes short cuts where the standard's steps come to nothing,
 * and bounds the depth: past the limit, a new element becomes its parent's sibling.
 */
export class TreeBuilder extends Parser<Tree> {
  /** Elements closed early, whose own end tags are still to come. */
  readonly #closedEarly: string[] = [];
  #reopened = 0;
  /** False when no `<p>` is open, which spares each block the search for one. */
  #mayBeInParagraph = false;

  constructor() {
    super({ treeAdapter, scriptingEnabled: false });
  }

  get #isInBody(): boolean {
    return this.insertionMode === InsertionMode.IN_BODY || this.insertionMode === InsertionMode.IN_CELL;
  }

  addText(text: string, mayHoldNulls: boolean): void {
    if (mayHoldNulls && text.includes('\0')) this.#addRuns(text);
    else if (this.skipNextNewLine) {
      this.skipNextNewLine = false;
      if (text !== '\n') this.addText(text[0] === '\n' ? text.slice(1) : text, false);
    } else if (this.insertionMode === InsertionMode.TEXT) this.#appendText(text);
    else if (this.#isInBody && !this.framesetOk) {
      if (!this.tokenizer.inForeignNode) this._reconstructActiveFormattingElements();
      this.#appendText(text);
    } else if (VISIBLE.test(text)) this.#addRuns(text);
    else this.onWhitespaceCharacter({ type: WHITESPACE_CHARACTER, chars: text, location: null });
  }

  #appendText(text: string): void {
    treeAdapter.insertText(this.openElements.currentTmplContentOrNode, text);
  }

  /** Outside the body, white space and other text go different ways. */
  #addRuns(text: string): void {
    for (const [chars, space, nulls] of text.matchAll(RUNS)) {
      const type = space ? WHITESPACE_CHARACTER : nulls ? NULL_CHARACTER : CHARACTER;
      this._processToken({ type, chars, location: null });
    }
  }

  addComment(data: string): void {
    this.onComment({ type: Token.TokenType.COMMENT, data, location: null });
  }

  /** All that a doctype decides is quirks or not, and parse5 knows the list of those that mean quirks. */
  addDoctype(markup: string): void {
    const forceQuirks =
      this.insertionMode === InsertionMode.INITIAL && parse(`${markup}>`).mode === html.DOCUMENT_MODE.QUIRKS;
    const { DOCTYPE } = Token.TokenType;
    this.onDoctype({ type: DOCTYPE, name: 'html', forceQuirks, publicId: null, systemId: null, location: null });
  }

  open(tag: Tag): void {
    if (this.openElements.depth >= LIMITS.elementDepth) this.#closedEarly.push(this.#supplyEndTag());
    this.skipNextNewLine = false;
    if (!this.#isInBody || this.framesetOk || !this.#openInPlace(tag)) this._processStartTag(tag);
    if (tag.tagID === html.TAG_ID.P) this.#mayBeInParagraph = true;
  }

  /** The usual case: a start tag that closes nothing. */
  #openInPlace(tag: Tag): boolean {
    const { openElements, activeFormattingElements: formatting } = this;
    if (this.currentNotInHTML) return this.#openShape(tag);
    const kind = TAG_KINDS[tag.tagID];
    if (kind === 'other') return false;
    if (kind === 'block' || kind === 'item') {
      const parentID = openElements.currentTagId;
      if (kind === 'item' && parentID !== html.TAG_ID.UL && parentID !== html.TAG_ID.OL) return false;
      this.#mayBeInParagraph &&= openElements.tagIDs.lastIndexOf(html.TAG_ID.P, openElements.stackTop) >= 0;
      if (this.#mayBeInParagraph) return false;
    } else {
      if (kind === 'link' && formatting.getElementEntryInScopeWithTagName('a')) return false;
      this._reconstructActiveFormattingElements();
    }
    const element = this.#attach(tag, html.NS.HTML);
    if (kind !== 'void') openElements.push(element, tag.tagID);
    if (kind === 'link' || kind === 'formatting') formatting.pushElement(element, tag);
    return true;
  }

  #openShape(tag: Tag): boolean {
    if (tag.tagID !== html.TAG_ID.UNKNOWN || this.openElements.current?.namespace !== 'svg') return false;
    if (!this.tokenizer.inForeignNode || foreignContent.SVG_TAG_NAMES_ADJUSTMENT_MAP.has(tag.tagName)) return false;
    const element = this.#attach(tag, html.NS.SVG);
    if (!tag.selfClosing) this.openElements.push(element, tag.tagID);
    return true;
  }

  close(name: string, tagID: html.TAG_ID): void {
    this.skipNextNewLine = false;
    if (this.#closedEarly.length > 0 && this.#wasClosedEarly(name)) return;
    if (tagID === html.TAG_ID.NOSCRIPT) this.#closeInsideNoscript();
    if (!this.#closeCurrent(name, tagID)) this.onEndTag(endTag(name, tagID));
  }

  /** Ends the open element as its own end tag would, and gives its name. */
  #supplyEndTag(): string {
    const name = this.openElements.current?.name.toLowerCase() ?? '';
    this.onEndTag(endTag(name, html.getTagID(name)));
    return name;
  }

  /** By the standard, a block left open in `<noscript>` would take the rest of the page in with it. */
  #closeInsideNoscript(): void {
    const { openElements } = this;
    for (let depth = Infinity; openElements.depth < depth; ) {
      const index = openElements.indexOfTopmost(html.TAG_ID.NOSCRIPT);
      if (index < 0 || !openElements.hasSpecialElementAbove(index)) return;
      depth = openElements.depth;
      this.#supplyEndTag();
    }
  }

  #wasClosedEarly(name: string): boolean {
    const room = LIMITS.elementDepth - this.openElements.depth;
    if (room > 1) this.#closedEarly.length = 0;
    return room === 1 && this.#closedEarly.at(-1) === name && this.#closedEarly.pop() !== undefined;
  }

  /** The usual case: the end tag of the element that is open. */
  #closeCurrent(name: string, tagID: html.TAG_ID): boolean {
    const { current } = this.openElements;
    const kind = TAG_KINDS[tagID];
    if (current?.name !== name || !this.#isInBody || (kind === 'other' && !this.currentNotInHTML)) return false;
    if (kind === 'link' || kind === 'formatting') {
      const { newest } = this.activeFormattingElements;
      if (!newest || !('element' in newest) || newest.element !== current) return false;
      this.activeFormattingElements.removeEntry(newest);
    }
    this.openElements.pop();
    return true;
  }

  #attach(tag: Tag, url: html.NS): ElementNode {
    const namespace = namespaceOf(url);
    const element = new ElementNode(tag.tagName, tag.attributesIn(namespace), namespace);
    if (this.fosterParentingEnabled) this._attachElementToTree(element, null, this._getInsertionLocation());
    else append(this.openElements.currentTmplContentOrNode ?? this.document, element);
    return element;
  }

  override _appendElement(tag: Tag, url: html.NS): void {
    this.#attach(tag, url);
  }

  override _insertElement(tag: Tag, url: html.NS): void {
    this.openElements.push(this.#attach(tag, url), tag.tagID);
  }

  override _reconstructActiveFormattingElements(): void {
    if (this.activeFormattingElements.newest === null || this.#reopened > MAX_REOPENED) return;
    const before = this.openElements.depth;
    super._reconstructActiveFormattingElements();
    this.#reopened += this.openElements.depth - before;
  }
}
