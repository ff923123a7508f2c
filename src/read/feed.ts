import { createResolver, toIsoDate } from '../content/index.js';
import { squash, tryParseUrl } from '../core/index.js';
import {
  append,
  childElements,
  createElement,
  type ElementNode,
  findOutermost,
  innerHtml,
  parseHtml,
  readableText,
  TextNode,
  textContent,
} from '../dom/index.js';
import type { Content, Reading } from './sites/reading.js';
import { contentToMarkdown, escapeText, linkTo } from './sites/write.js';

const MAX_DEPTH = 200;
/** The parser's cost grows with the square of this. */
const MAX_UNCLOSED = 2000;

export interface FeedEntry extends Content {
  title?: string;
  url?: string;
  author?: string;
  published?: string;
  /** A podcast's sound, or the like. */
  enclosure?: string;
}

/** Feeds are often not well formed, so the parser is a forgiving one. It expands no entity that the file defines. */
async function parseXml(text: string): Promise<{ root: ElementNode; isWhole: boolean }> {
  const { Parser } = await import('htmlparser2');
  const open = [createElement('#document')];
  const parent = (): ElementNode => open[Math.min(open.length, MAX_DEPTH) - 1] as ElementNode;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        const element = createElement(name.toLowerCase().replace(/^(atom|a10):(?!link)/, ''), attributes);
        append(parent(), element);
        if (open.push(element) > MAX_UNCLOSED) parser.pause();
      },
      onclosetag: () => void open.pop(),
      ontext: (data) => append(parent(), new TextNode(data)),
    },
    { xmlMode: true },
  );
  parser.end(text.replace(/\r\n?/g, '\n'));
  return { root: open[0] as ElementNode, isWhole: open.length <= MAX_UNCLOSED };
}

/** The child with the first of these names that has any text. */
function childOf(parent: ElementNode | undefined, ...names: string[]): ElementNode | undefined {
  const children = parent ? childElements(parent) : [];
  return names
    .flatMap((name) => children.filter((child) => child.name === name))
    .find((child) => textContent(child).trim());
}

/** Atom says what its text is. In RSS it is HTML, or else plain text with line ends that matter. */
function contentOf(element: ElementNode | undefined): Content {
  if (!element) return {};
  const { type } = element.attributes;
  if (childElements(element).length > 0) return { html: innerHtml(element) };
  const text = textContent(element);
  const isAtom = /^(content|summary|subtitle)$/.test(element.name);
  return (type ? type.includes('html') : !isAtom && /<\/?[a-z][^<>]*>|&#?\w+;/i.test(text)) ? { html: text } : { text };
}

function lineOf(element: ElementNode | undefined): string | undefined {
  if (!element) return undefined;
  const text = textContent(element);
  // A title such as "Vec<T>" is no markup.
  const isHtml = element.attributes.type === 'html' || (!element.attributes.type && /<\/[a-z]+>|&#?\w+;/i.test(text));
  return isHtml ? readableText(parseHtml(text)) : squash(text);
}

const baseOf = (element: ElementNode | null, url: string | undefined): string | undefined => {
  const outer = element?.parent ? baseOf(element.parent, url) : url;
  const stated = element?.attributes['xml:base'];
  return (stated && tryParseUrl(stated, outer)?.href) || outer;
};

function linkOf(parent: ElementNode, relation: string): string | undefined {
  const links = childElements(parent).filter(({ name }) => name === 'link');
  return links.find(({ attributes: { rel = 'alternate', href } }) => rel === relation && href)?.attributes.href;
}

function authorOf(parent: ElementNode): string | undefined {
  const author = childOf(parent, 'dc:creator', 'author', 'itunes:author');
  return lineOf(childOf(author, 'name') ?? author)?.replace(/^[^\s@]+@\S+ \((.+)\)$/, '$1');
}

function entryOf(item: ElementNode, url: string | undefined): FeedEntry {
  const resolve = createResolver(baseOf(item, url));
  const guid = childOf(item, 'guid');
  const permalink = guid?.attributes.isPermaLink === 'false' ? undefined : lineOf(guid)?.match(/^https?:.*/)?.[0];
  const enclosure = childElements(item).find(({ name }) => name === 'enclosure')?.attributes.url;
  const body = childOf(item, 'content:encoded', 'content', 'description', 'summary', 'itunes:summary');
  return {
    title: lineOf(childOf(item, 'title')),
    url: resolve(linkOf(item, 'alternate') ?? lineOf(childOf(item, 'link')) ?? permalink),
    author: authorOf(item),
    published: toIsoDate(lineOf(childOf(item, 'published', 'pubdate', 'dc:date', 'updated'))),
    enclosure: resolve(enclosure ?? linkOf(item, 'enclosure')),
    ...contentOf(body ?? childOf(childOf(item, 'media:group') ?? item, 'media:description')),
  };
}

/** Reads RSS 0.9 to 2.0 and Atom. */
export async function parseFeed(
  text: string,
  url: string | undefined,
): Promise<{ head: Reading; entries: FeedEntry[] }> {
  const { root, isWhole } = await parseXml(text);
  const [channel = root] = findOutermost(root, ({ name }) => name === 'channel' || name === 'feed');
  const subtitle = childOf(channel, 'description', 'subtitle');
  const head = {
    title: lineOf(childOf(channel, 'title')),
    author: authorOf(channel),
    description: lineOf(subtitle),
    language: lineOf(childOf(channel, 'language', 'dc:language')) ?? channel.attributes['xml:lang'],
    modified: lineOf(childOf(channel, 'updated', 'lastbuilddate', 'pubdate', 'dc:date')),
    missing: isWhole ? [] : [`The feed leaves over ${MAX_UNCLOSED} elements unclosed, and was read no further.`],
  };
  const items = findOutermost(root, ({ name }) => name === 'item' || name === 'entry');
  return { head, entries: items.map((item) => entryOf(item, url)) };
}

/** A feed as a list: each entry's title, author and date, with its text below. */
export async function readFeed(text: string, url: string | undefined): Promise<Reading> {
  const { head, entries } = await parseFeed(text, url);
  const items = entries.map((entry) => {
    const title = entry.url ? linkTo(entry.url, entry.title) : escapeText(entry.title ?? 'Untitled');
    const line = [title, entry.author && escapeText(entry.author), entry.published?.slice(0, 10)].filter(Boolean);
    const body = contentToMarkdown(entry, { url: entry.url ?? url });
    const parts = [line.join(' · '), body, entry.enclosure && linkTo(entry.enclosure, 'Attachment')];
    return `- ${parts
      .filter(Boolean)
      .join('\n\n')
      .replace(/\n(?=.)/g, '\n  ')}`;
  });
  return { ...head, text: head.description, markdown: items.join('\n\n') || 'This feed has no entries.' };
}
