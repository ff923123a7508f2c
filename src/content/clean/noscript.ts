import { squash } from '../../core/index.js';
import { createElement, type ElementNode, find, named, parseHtml, textContent } from '../../dom/index.js';
import { imageUrl } from './images.js';
import type { Rule, WorkingPage } from './page.js';

const MIN_CONTENT_LENGTH = 200;
const MAX_NOTICE_LENGTH = 600;
const MAX_MARKUP_LENGTH = 5000;

function imageBeside(noscript: ElementNode): ElementNode | undefined {
  const nearby = noscript.parent?.children.slice(0, 40) ?? [];
  const place = nearby.indexOf(noscript);
  const neighbours =
    place < 0 ? [] : nearby.slice(Math.max(0, place - 2), place + 3).filter((node) => node !== noscript);
  for (const node of neighbours) {
    const image =
      node.kind === 'element' && node.name !== 'noscript'
        ? node.name === 'img'
          ? node
          : find(node, named('img'))
        : undefined;
    if (image) return image;
  }
  return undefined;
}

/** The image among a `<noscript>`'s content, unless the one beside it has its source already. */
function imageIn(noscript: ElementNode, content: ElementNode, page: WorkingPage): ElementNode | null {
  const image = find(content, named('img'));
  // A linked image without a description is the fallback of an advertisement.
  if (!image || (image.parent?.name === 'a' && !image.attributes.alt)) return null;
  const twin = imageBeside(noscript);
  return (twin ? imageUrl(twin, page) : content !== noscript) ? null : createElement('span', {}, [image]);
}

/** `<noscript>` holds a lazy image's real source, a plea to turn scripts on, or, on some forums, the whole page. */
export const recogniseNoscript: Rule = (element, page) => {
  if (element.name !== 'noscript' && element.name !== 'noframes') return undefined;
  const text = squash(textContent(element));
  // A page that was saved from a browser has its markup here as text.
  const isMarkup =
    /<(?:img|iframe|a|div|link|style|p)\b[^<>]*>|^<[a-z!][^>]*>/i.test(text) &&
    !find(element, ({ name }) => name === 'pre' || name === 'code');
  if (isMarkup) return imageIn(element, parseHtml(text.slice(0, MAX_MARKUP_LENGTH)), page);
  const isNotice = text.length < MIN_CONTENT_LENGTH || (text.length < MAX_NOTICE_LENGTH && /javascript/i.test(text));
  if (!isNotice && element.name === 'noscript') return createElement('div', element.attributes, element.children);
  return text ? null : imageIn(element, element, page);
};
