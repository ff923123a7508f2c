import { squash } from '../../core/index.js';
import { createElement, type ElementNode, find, named, textContent } from '../../dom/index.js';
import { imageUrl } from './images.js';
import type { Rule } from './page.js';

const MIN_CONTENT_LENGTH = 200;
const MAX_NOTICE_LENGTH = 600;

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

/** `<noscript>` holds a lazy image's real source, a plea to turn scripts on, or, on some forums, the whole page. */
export const recogniseNoscript: Rule = (element, page) => {
  if (element.name !== 'noscript' && element.name !== 'noframes') return undefined;
  const text = squash(textContent(element));
  // A page that was saved from a browser has its markup here as text.
  if (/^<[a-z!][^>]*>/i.test(text) && !find(element, ({ name }) => name === 'pre' || name === 'code')) return null;
  const isNotice = text.length < MIN_CONTENT_LENGTH || (text.length < MAX_NOTICE_LENGTH && /javascript/i.test(text));
  if (!isNotice && element.name === 'noscript') return createElement('div', element.attributes, element.children);
  const image = find(element, named('img'));
  // A linked image without a description is the fallback of an advertisement.
  if (image?.parent?.name === 'a' && !image.attributes.alt) return null;
  const twin = image && imageBeside(element);
  return image && !text && !(twin && imageUrl(twin, page)) ? createElement('span', {}, [image]) : null;
};
