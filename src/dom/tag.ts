import { type html, Token } from 'parse5';
import { foreignName } from './names.js';
import type { Attributes, Namespace } from './nodes.js';

// parse5 reads the list again for each copy of a misnested element, so it has to be of bounded size.
const MOST_LISTED = 64;
const LONGEST_LISTED = 1000;

type AttributeList = Token.Attribute[] & { source?: Attributes };

/** The attributes behind a list that a Tag gave to parse5. */
export const attributesOf = (list: AttributeList): Attributes => list.source ?? {};

/** A tag token that holds its attributes ready for an element. The list that parse5 seldom reads is made on demand. */
export class Tag implements Token.TagToken {
  selfClosing = false;
  ackSelfClosing = false;
  hasForeignCase = false;
  readonly location = null;
  #list: AttributeList | null;

  constructor(
    readonly type: Token.TagToken['type'],
    public tagName: string,
    public tagID: html.TAG_ID,
    readonly attributes: Attributes,
  ) {
    this.#list = null;
  }

  get attrs(): Token.Attribute[] {
    if (!this.#list) {
      const list: AttributeList = [];
      for (const name in this.attributes) {
        if (list.push({ name, value: this.attributes[name]?.slice(0, LONGEST_LISTED) ?? '' }) === MOST_LISTED) break;
      }
      list.source = this.attributes;
      this.#list = list;
    }
    return this.#list;
  }

  attributesIn(namespace: Namespace): Attributes {
    if (namespace === 'html' || !this.hasForeignCase) return this.attributes;
    const attributes: Attributes = {};
    for (const name in this.attributes) attributes[foreignName(name, namespace)] = this.attributes[name];
    return attributes;
  }
}

const NO_ATTRIBUTES: Attributes = Object.freeze({});

export const endTag = (name: string, tagID: html.TAG_ID): Tag =>
  new Tag(Token.TokenType.END_TAG, name, tagID, NO_ATTRIBUTES);
