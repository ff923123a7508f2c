import { percentDecode, squash } from '../../core/index.js';
import {
  closest,
  createElement,
  type ElementNode,
  find,
  isHeading,
  named,
  TextNode,
  textContent,
} from '../../dom/index.js';
import type { Rule } from './page.js';

const PERMALINK_CLASS = /headerlink|permalink|(?:^|[\s_-])anchor|hash-?link|heading-?link/i;
const PERMALINK_TEXT =
  /^(?:[¶§#🔗⚓◆∞\u200b\p{Co}]|permalink.*|(?:direct )?link(?: to .*)?|anchor|section titled .*)?$/iu;
const EDIT_LINK_CLASS = /(?:^|\s)(?:mw-editsection|viewcode-link|viewcode-back)(?:\s|$)/;

/** Keeps an element's id as a place to link to, and nothing else of it. */
const bareAnchor = ({ attributes: { id, name } }: ElementNode): ElementNode | null =>
  (id ?? name) ? createElement('a', { id, name }) : null;

/** Cloudflare serves an email address as hex, XORed with its first byte, and a script puts it back for the reader. */
function unscrambled(hex: string): string {
  const [key = 0, ...bytes] = (hex.match(/[\da-f]{2}/gi) ?? []).map((pair) => Number.parseInt(pair, 16));
  return percentDecode(bytes.map((byte) => `%${(byte ^ key).toString(16).padStart(2, '0')}`).join(''));
}

/** Resolves links, and drops the marks and self-links that site generators add to headings. */
export const recogniseLink: Rule = (element, page) => {
  const { attributes } = element;
  if (attributes['data-cfemail']) return new TextNode(unscrambled(attributes['data-cfemail']));
  if (element.name !== 'a') return attributes.class && EDIT_LINK_CLASS.test(attributes.class) ? null : undefined;
  const { href = '' } = attributes;
  const url = href === '#' ? undefined : page.resolve(href);
  const staysOnPage = href.startsWith('#') || (page.url !== undefined && url?.startsWith(`${page.url}#`) === true);
  const inHeading = staysOnPage && (closest(element, isHeading, 3) ?? find(element, isHeading)) !== undefined;
  const mayBePermalink = inHeading || (href.includes('#') && PERMALINK_CLASS.test(attributes.class ?? ''));
  if (mayBePermalink || (staysOnPage && element.children.length <= 1)) {
    const text = squash(textContent(element));
    const isMark = mayBePermalink ? PERMALINK_TEXT.test(text) : /^[¶§#]$/.test(text);
    if (
      isMark &&
      !(text && /^(link|anchor)/i.test(text) && element.parent?.children.length === 1) &&
      !find(element, named('img'))
    )
      return bareAnchor(element);
  }
  element.attributes = { ...attributes, href: page.keepsLinks && !inHeading ? url : undefined };
  return undefined;
};
