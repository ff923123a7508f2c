import { foreignContent, html, InsertionMode, Parser, Token, TokenizerMode } from 'parse5';
import { LIMITS } from '../core/index.js';
import { append, ElementNode, type Namespace, TextNode } from './nodes.js';
import { endTag, type Tag } from './tag.js';
import { KIND, TAG_KINDS } from './tag-kinds.js';
import { namespaceOf, type Tree, treeAdapter } from './tree-adapter.js';

// Each unclosed <b> or <font> is opened again in every later paragraph, so their number multiplies the tree.
const MAX_REOPENED = 100_000;

const { CHARACTER, WHITESPACE_CHARACTER, NULL_CHARACTER } = Token.TokenType;
const { A, BUTTON, DD, DL, DT, LI, OL, P, SCRIPT, SVG, UL, UNKNOWN } = html.TAG_ID;
const { IN_BODY, IN_CELL, IN_HEAD, IN_SELECT, TEXT } = InsertionMode;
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

  #isInBody(): boolean {
    return this.insertionMode === IN_BODY || this.insertionMode === IN_CELL;
  }

  /** Whether formatting that was left open has to start again. Nearly always, none was. */
  #mayReopen(): boolean {
    const { newest } = this.activeFormattingElements;
    if (newest === null || !('element' in newest)) return false;
    const { items, stackTop } = this.openElements;
    return items.lastIndexOf(newest.element, stackTop) < 0;
  }

  addText(text: string, mayHoldNulls: boolean): void {
    const isPlain = !mayHoldNulls && !this.skipNextNewLine;
    const isInBody = this.#isInBody();
    const isBlank = (this.framesetOk || !isInBody) && this.insertionMode !== TEXT && !VISIBLE.test(text);
    const staysInPlace = isInBody
      ? (isBlank || !this.framesetOk) && !this.#mayReopen()
      : this.insertionMode === TEXT || this.insertionMode === IN_SELECT || (isBlank && this.insertionMode === IN_HEAD);
    if (isPlain && staysInPlace) this.#appendText(text);
    else this.#addTextByStandard(text, mayHoldNulls);
  }

  #addTextByStandard(text: string, mayHoldNulls: boolean): void {
    if (mayHoldNulls && text.includes('\0')) this.#addRuns(text);
    else if (this.skipNextNewLine) {
      this.skipNextNewLine = false;
      if (text !== '\n') this.addText(text[0] === '\n' ? text.slice(1) : text, false);
    } else if (this.#isInBody() && !this.framesetOk) {
      if (!this.tokenizer.inForeignNode) this._reconstructActiveFormattingElements();
      this.#appendText(text);
    } else if (VISIBLE.test(text)) this.#addRuns(text);
    else this.onWhitespaceCharacter({ type: WHITESPACE_CHARACTER, chars: text, location: null });
  }

  #appendText(text: string): void {
    const parent = this.#insertionParent();
    const { children } = parent;
    const last = children.length > 0 ? children[children.length - 1] : undefined;
    if (last?.kind === 'text') last.text += text;
    else append(parent, new TextNode(text));
  }

  #insertionParent(): ElementNode {
    const current = this.openElements.current ?? this.document;
    return current.content ?? current;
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

  open(tag: Tag): void {
    if (this.openElements.depth >= LIMITS.elementDepth) this.#closedEarly.push(this.#supplyEndTag());
    this.skipNextNewLine = false;
    const { tagID } = tag;
    const kind = TAG_KINDS[tagID] as number;
    if (kind & KIND.block) this.#mayBeInParagraph &&= this.#isOpen(P);
    const isInPlace = this.currentNotInHTML ? this.#isShape(tag) : this.#closesNothing(tagID, kind);
    if (tagID === P) this.#mayBeInParagraph = true;
    if (!isInPlace) {
      this._processStartTag(tag);
      return;
    }
    const isDrawing = this.currentNotInHTML || tagID === SVG;
    const element = this.#attach(tag, isDrawing ? 'svg' : 'html');
    if (isDrawing ? tag.selfClosing : kind & KIND.empty) return;
    this.openElements.push(element, tagID);
    if (kind & KIND.formatting) this.activeFormattingElements.pushElement(element, tag);
    if (!(kind & KIND.raw)) return;
    this.tokenizer.state = tagID === SCRIPT ? TokenizerMode.SCRIPT_DATA : TokenizerMode.RAWTEXT;
    this.originalInsertionMode = this.insertionMode;
    this.insertionMode = TEXT;
  }

  #isOpen(tagID: html.TAG_ID): boolean {
    return this.openElements.tagIDs.lastIndexOf(tagID, this.openElements.stackTop) >= 0;
  }

  /** The usual case, in which an element just goes into the one that is open. */
  #closesNothing(tagID: html.TAG_ID, kind: number): boolean {
    if (!this.#isInBody()) return (kind & KIND.head) !== 0 && this.insertionMode === IN_HEAD;
    // Until the body shows something, a frameset may still replace it, and many tags end that.
    if (kind === KIND.other || (this.framesetOk && kind & (KIND.single | KIND.empty))) return false;
    if (kind & KIND.block ? this.#mayBeInParagraph : this.#mayReopen()) return false;
    if (!(kind & KIND.single)) return true;
    const parentID = this.openElements.currentTagId ?? UNKNOWN;
    if (tagID === LI) return parentID === UL || parentID === OL;
    if (tagID === DD || tagID === DT) return parentID === DL;
    if (tagID === A) return !this.#listsLink();
    if (tagID === BUTTON) return !this.#isOpen(BUTTON);
    return !((TAG_KINDS[parentID] as number) & KIND.single);
  }

  #listsLink(): boolean {
    const formatting = this.activeFormattingElements;
    return formatting.newest !== null && formatting.getElementEntryInScopeWithTagName('a') !== null;
  }

  #isShape({ tagID, tagName }: Tag): boolean {
    if (tagID !== UNKNOWN || this.openElements.current?.namespace !== 'svg') return false;
    return this.tokenizer.inForeignNode && !foreignContent.SVG_TAG_NAMES_ADJUSTMENT_MAP.has(tagName);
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
    const kind = TAG_KINDS[tagID] as number;
    if (current?.name !== name) return false;
    if (this.insertionMode === TEXT) this.insertionMode = this.originalInsertionMode;
    else if (!this.#isInBody() || (kind === KIND.other && !this.currentNotInHTML)) return false;
    if (kind & KIND.formatting) {
      const { newest } = this.activeFormattingElements;
      if (!newest || !('element' in newest) || newest.element !== current) return false;
      this.activeFormattingElements.removeEntry(newest);
    }
    this.openElements.pop();
    return true;
  }

  #attach(tag: Tag, namespace: Namespace): ElementNode {
    const element = new ElementNode(tag.tagName, tag.attributesIn(namespace), namespace);
    if (this.fosterParentingEnabled) this._attachElementToTree(element, null, this._getInsertionLocation());
    else append(this.#insertionParent(), element);
    return element;
  }

  override _appendElement(tag: Tag, url: html.NS): void {
    this.#attach(tag, namespaceOf(url));
  }

  override _insertElement(tag: Tag, url: html.NS): void {
    this.openElements.push(this.#attach(tag, namespaceOf(url)), tag.tagID);
  }

  override _reconstructActiveFormattingElements(): void {
    if (this.activeFormattingElements.newest === null || this.#reopened > MAX_REOPENED) return;
    const before = this.openElements.depth;
    super._reconstructActiveFormattingElements();
    this.#reopened += this.openElements.depth - before;
  }
}
