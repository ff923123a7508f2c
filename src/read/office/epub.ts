import { posix } from 'node:path';
import { percentDecode } from '../../core/index.js';
import {
  createElement,
  type ElementNode,
  find,
  named as isNamed,
  parseHtml,
  textContent,
  walk,
} from '../../dom/index.js';
import { decodeText } from '../../net/index.js';
import type { Draft, Work } from '../files/work.js';
import { metadataIn, named, type Parts, parseXml, textOf, unpack, unreadable } from './archive.js';

/** XHTML may close any element in its opening tag, where HTML would leave it open. */
const SELF_CLOSED = /<(?!(?:br|hr|img|meta|link|col|input|source|wbr)\b)([a-z][\w:-]*)(\s[^<>]*)?\/>/gi;
const HAS_SCHEME = /^[a-z][\w+.-]*:/i;
/** The text of a link that is a note's mark, or leads back to one. */
const MARK = /^[[(]?(?:\d{1,4}|[a-z]|[ivx]{1,4}|[^\p{L}\d]{1,3})[\]).]?$/u;
const MAX_PAGE_LABEL = 6;

const resolve = (from: string, target: string): string => posix.join(posix.dirname(from), percentDecode(target));

/** Makes a chapter fit to stand among the others: its ids are its own, and only its notes' links point into the book. */
function settle(body: ElementNode, path: string, pictureAt: (path: string) => string | undefined): void {
  const idIn = (file: string, id: string): string => `${file}-${id}`.replace(/[^\p{L}\p{N}]/gu, '-');
  walk(body, (element) => {
    const { attributes } = element;
    const { id, href, src } = attributes;
    if (id) attributes.id = idIn(path, id);
    if (
      /pagebreak/.test(`${attributes['epub:type']} ${attributes.role}`) &&
      textContent(element).length < MAX_PAGE_LABEL
    )
      element.children = [];
    if (attributes['epub:type'] === 'noteref') attributes.role = 'doc-noteref';
    if (element.name === 'a' && href !== undefined && !HAS_SCHEME.test(href)) {
      const [file, fragment] = href.split('#');
      const isMark = fragment && MARK.test(textContent(element).trim());
      if (isMark) attributes.href = `#${idIn(file ? resolve(path, file) : path, percentDecode(fragment))}`;
      else element.name = 'span';
    }
    if (element.name !== 'img' || !src || /^https?:/i.test(src)) return;
    const address = pictureAt(resolve(path, src));
    if (address) attributes.src = address;
    else Object.assign(element, { name: 'span', children: createElement('span', {}, [attributes.alt ?? '']).children });
  });
}

function lockedParts(parts: Parts): Set<string> {
  const references = named('CipherReference', parseXml(textOf(parts['META-INF/encryption.xml'])));
  return new Set(references.map(({ attribs }) => percentDecode(attribs.URI ?? '')));
}

/** Reads a book's chapters in their order. They are HTML, so the converter of pages does the rest. */
export async function readEpub(bytes: Uint8Array, work: Work): Promise<Draft> {
  const { name, options } = work;
  const unwanted = options.media
    ? /\.([ot]tf|woff2?|mp[34]|m4a)$/i
    : /\.([ot]tf|woff2?|mp[34]|m4a|png|jpe?g|gif|webp)$/i;
  const parts = unpack(bytes, work, (path) => !unwanted.test(path));
  const root = named('rootfile', parseXml(textOf(parts['META-INF/container.xml'])))[0]?.attribs['full-path'] ?? '';
  const book = parseXml(textOf(parts[root]));
  const items = named('item', book).map(({ attribs }) => ({
    id: attribs.id,
    type: attribs['media-type'] ?? '',
    path: resolve(root, attribs.href ?? ''),
  }));
  const [paths, types] = [
    new Map(items.map(({ id, path }) => [id, path])),
    new Map(items.map(({ path, type }) => [path, type])),
  ];
  const order = [
    ...new Set(named('itemref', book).map(({ attribs }) => paths.get(attribs.idref) ?? attribs.idref ?? '')),
  ];
  if (!order.some((path) => parts[path])) throw unreadable(name, 'is a damaged or incomplete EPUB');
  const locked = lockedParts(parts);
  if (order.some((path) => locked.has(path)))
    throw unreadable(name, 'is encrypted by rights management, and cannot be opened');

  const pictureAt = (path: string): string | undefined => {
    const picture = parts[path];
    return options.media && picture ? work.keepPicture(picture) : undefined;
  };
  const chapters: ElementNode[] = [];
  for (const path of order) {
    const part = parts[path];
    if (!part || types.get(path)?.startsWith('image/')) continue;
    const html = decodeText(part, { isMarkup: true }).replace(SELF_CLOSED, '<$1$2></$1>');
    const body = find(parseHtml(html), isNamed('body')) ?? createElement('body');
    settle(body, path, pictureAt);
    chapters.push(createElement('div', {}, body.children));
    work.advance();
  }
  const lost = order.filter((path) => !parts[path]);
  return {
    ...metadataIn(named('metadata', book)),
    element: createElement('div', {}, chapters),
    missing: lost.length > 0 ? [`The book lacks some of its files: ${lost.slice(0, 10).join(', ')}.`] : [],
  };
}
