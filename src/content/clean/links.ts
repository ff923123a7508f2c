import { isBlank, percentDecode, squash } from '../../core/index.js';
import {
  type Attributes,
  closest,
  createElement,
  type ElementNode,
  find,
  isHeading,
  named,
  TextNode,
  textContent,
} from '../../dom/index.js';
import { carriesContent } from './controls.js';
import type { Rule, WorkingPage } from './page.js';

const PERMALINK_CLASS = /headerlink|permalink|(?:^|[\s_-])anchor|hash-?link|heading-?link/i;
const PERMALINK_TEXT = /^(?:[^\p{L}\p{N}]{1,3}|permalink.*|(?:direct )?link(?: to .*)?|anchor|section titled .*)?$/iu;
const EDIT_LINK_CLASS = /(?:^|\s)(?:mw-editsection|viewcode-link|viewcode-back)(?:\s|$)/;

/** Keeps an element's id as a place to link to, and nothing else of it. */
const bareAnchor = ({ attributes: { id, name } }: ElementNode): ElementNode | null =>
  (id ?? name) ? createElement('a', { id, name }) : null;

/** Cloudflare serves an email address as hex, XORed with its first byte, and a script puts it back for the reader. */
export function unscrambled(hex: string): string {
  const [key = 0, ...bytes] = (hex.match(/[\da-f]{2}/gi) ?? []).map((pair) => Number.parseInt(pair, 16));
  return percentDecode(bytes.map((byte) => `%${(byte ^ key).toString(16).padStart(2, '0')}`).join(''));
}

/** The attributes of a link that later steps read. One shape for all is far quicker to make than a copy of each. */
const withAddress = (attributes: Attributes, href: string | undefined): Attributes => ({
  href,
  id: attributes.id,
  name: attributes.name,
  class: attributes.class,
  rel: attributes.rel,
  role: attributes.role,
  itemprop: attributes.itemprop,
  lang: attributes.lang,
  dir: attributes.dir,
});

/** A link that acts as a button goes as one does, unless it shows a picture, names a list item or is in a sentence. */
const isControl = (link: ElementNode, page: WorkingPage): boolean =>
  link.parent?.name !== 'li' &&
  !link.parent?.children.some((node) => node.kind === 'text' && !isBlank(node.text)) &&
  !carriesContent(link, page) &&
  !find(link, named('img'));

/** Whether a link is only a mark, such as ¶, that leads to its own place. */
function isPermalink(link: ElementNode, staysOnPage: boolean, inHeading: boolean): boolean {
  const mayBePermalink = inHeading || PERMALINK_CLASS.test(link.attributes.class ?? '');
  if (!mayBePermalink && !(staysOnPage && link.children.length <= 1)) return false;
  const text = squash(textContent(link));
  if (!(mayBePermalink ? PERMALINK_TEXT : /^[¶§#]$/).test(text)) return false;
  return !(/^(link|anchor)/i.test(text) && link.parent?.children.length === 1) && !find(link, named('img'));
}

/** Resolves links, and drops the marks and self-links that site generators add to headings. */
export const recogniseLink: Rule = (element, page) => {
  const { attributes } = element;
  if (attributes['data-cfemail']) return new TextNode(unscrambled(attributes['data-cfemail']));
  if (element.name !== 'a') return attributes.class && EDIT_LINK_CLASS.test(attributes.class) ? null : undefined;
  const { href = '' } = attributes;
  if (!href && attributes.role === 'button' && isControl(element, page)) return null;
  let url = href === '#' ? undefined : page.resolve(href);
  if (href.includes('#')) {
    const scrambled = /\/cdn-cgi\/l\/email-protection#([\da-f]+)$/.exec(href)?.[1];
    if (scrambled && /^\[email\sprotected\]$/.test(textContent(element)) && element.children[0]?.kind === 'text')
      element.children[0].text = unscrambled(scrambled);
    if (scrambled) url = page.resolve(`mailto:${unscrambled(scrambled)}`);
    const staysOnPage = href[0] === '#' || (page.url !== undefined && url?.startsWith(`${page.url}#`) === true);
    const inHeading = staysOnPage && (closest(element, isHeading, 3) ?? find(element, isHeading)) !== undefined;
    if (isPermalink(element, staysOnPage, inHeading)) return bareAnchor(element);
    if (inHeading) url = undefined;
  }
  if (!page.keepsLinks) url = undefined;
  if (url !== attributes.href) element.attributes = withAddress(attributes, url);
  return undefined;
};
