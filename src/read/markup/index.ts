import { plainText, splitSections } from '../../content/index.js';
import { readFrontMatter, splitFrontMatter } from '../front-matter.js';
import type { Reading } from '../sites/reading.js';
import { readDocstring } from './docstring.js';
import { fillMarkdown } from './mkdocs.js';
import { MYST } from './myst.js';
import { RST_TEXT } from './rst/blocks.js';
import { SphinxPage } from './sphinx.js';
import type { Surroundings } from './surroundings.js';

const open = (surroundings?: Surroundings): SphinxPage => new SphinxPage({ rst: RST_TEXT, myst: MYST }, surroundings);
const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

export function toReading(markdown: string, missing: string[] = []): Reading {
  const title = splitSections(markdown.slice(0, 20_000)).find(({ level }) => level > 0)?.heading;
  return { markdown, missing, hasOwnTitle: true, title: title && plainText(title) };
}

export function readRst(text: string, surroundings?: Surroundings): Reading {
  const page = open(surroundings);
  return toReading(RST_TEXT.blocks(linesOf(text), page), page.missing);
}

export async function readMyst(text: string, surroundings?: Surroundings): Promise<Reading> {
  const page = open(surroundings);
  const reading = toReading(MYST.blocks(linesOf(splitFrontMatter(text).body), page), page.missing);
  const { title = reading.title, description, author } = await readFrontMatter(text);
  return { ...reading, title, description, author };
}

/** Markdown with the files that it includes, and a sentence for what it still lacks. */
export function withIncludes(text: string, surroundings: Surroundings): { markdown: string; missing: string[] } {
  const page = open(surroundings);
  return { markdown: fillMarkdown(text, page), missing: page.missing };
}

export const docstringToMarkdown = (doc: string): string => (doc ? readDocstring(doc, open()) : '');
