import { proseLines, squash } from '../core/index.js';

export interface MarkdownLink {
  /** As written. */
  target: string;
  title?: string;
  /** The nearest heading above it, or the list item without a link that it is nested in. */
  section?: string;
}

const LINK =
  /(?<!!)\[((?:\\.|\[[^[\]]{0,200}\]|[^[\]\\]){0,500})\]\(\s*(?:<([^<>]{1,2000})>|((?:\([^()\s]{0,200}\)|[^()\s]){1,2000}))(?:\s+["'][^)]{0,300})?\s*\)/g;
const BULLET = /^\s*(?:[-*+]|\d+[.)])\s+/;
const BARE_ENTRY = /^(?:(.{1,300}?):?\s+(?:[-–]\s+)?)?<?(https?:\/\/[^\s<>]+?)[>:,]?(?:\s|$)/i;

const plain = (text = ''): string | undefined =>
  squash(text.replace(/\*\*|`/g, '').replace(/\\([^\w\s])/g, '$1')) || undefined;

/** The links of a Markdown table of contents, in order. Code blocks and comments hold none. */
export function* markdownLinks(markdown: string): Generator<MarkdownLink> {
  let section: string | undefined;
  for (const line of proseLines(markdown.replace(/<!--[\s\S]*?(-->|$)/g, ''))) {
    const text = line.replace(BULLET, '').replace(/^#{1,6}\s+/, '');
    const links = [...text.matchAll(LINK)];
    for (const { 1: title, 2: bracketed, 3: bare } of links) {
      yield { target: bracketed ?? bare ?? '', title: plain(title), section };
    }
    if (links.length > 0) continue;
    const [, title, target] = (text !== line || /^https?:/.test(line) ? BARE_ENTRY.exec(text) : null) ?? [];
    if (target) yield { target, title: plain(title), section };
    else if (/^(#{2,6}|[-*+])\s/.test(line)) section = plain(text);
  }
}
