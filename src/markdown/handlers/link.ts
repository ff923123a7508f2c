import { isBlank } from '../../core/index.js';
import { ElementNode, find, isHeading, named, textContent } from '../../dom/index.js';
import { isBlock } from '../constructs.js';
import { escapeLinkText } from '../inline/escape.js';
import type { Handler } from '../writer.js';

const isTextBlock = (element: ElementNode): boolean =>
  isBlock(element) && !find(element, isBlock) && !isBlank(textContent(element));

/** Runs `write` while the content of `element` is a link. */
function withLinkInside(element: ElementNode, href: string, write: () => void): void {
  const { children } = element;
  const wrapper = new ElementNode('a', { href });
  wrapper.children = children;
  element.children = [wrapper];
  write();
  element.children = children;
}

export const link: Handler = (element, writer) => {
  const { href } = element.attributes;
  if (!href || writer.style.link) return writer.writeChildren(element);
  // Markdown cannot link several blocks at once, so a linked card links its heading or first line.
  const title = !writer.isFlat && find(element, isBlock) && (find(element, isHeading) ?? find(element, isTextBlock));
  if (title && !find(title, named('a'))) return withLinkInside(title, href, () => writer.writeChildren(element));
  writer.withLink(href, () => writer.writeChildren(element));
};

export const image: Handler = ({ attributes: { src, alt = '' } }, writer) => {
  if (src) writer.run.add('markup', `![${escapeLinkText(alt)}](${writer.address(src, 'image')})`, writer.style);
};
