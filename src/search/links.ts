import { percentDecode } from '../core/index.js';

const RELATIVE_LINK = /(?:\[([^[\]\n]{0,200}))?\]\((?![a-z][a-z\d+.-]*:)([^\s)#]{1,500}\.md)(?:#([^\s)]{0,200})|\))/gi;

/** The links from some Markdown to other Markdown files. */
export const linksIn = (markdown: string): { text: string; path: string; fragment: string }[] =>
  Array.from(markdown.matchAll(RELATIVE_LINK), ([, text = '', path = '', fragment = '']) => ({
    text,
    path: percentDecode(path),
    fragment: percentDecode(fragment),
  }));

export const relativeLinks = (markdown: string): string[] => linksIn(markdown).map(({ path }) => path);
