import type { Section } from '../../content/index.js';
import { withFrontMatter } from '../../read/index.js';
import { definitionIn } from '../../search/index.js';
import { link, mainSections, type Page, target, titleSection } from './page.js';
import { isPeripheral } from './titles.js';

const LONG_PAGE = { lines: 100, characters: 10_000 };
const MOST_CONTENTS = 40;
const LEAST_SYMBOLS = 5;
const KEYWORDS =
  /^(?:(?:class|exception|property|static|classmethod|abstract|async|def|function|interface|type|const|new) )+/;
const SIGNATURE = /^([\p{L}_$@][\w$]*(?:(?:\.|::|#|-)[\w$]+)*)\s*(?:$|[(<[=:])/u;
/** Spelled as no word is: with a dot, an underscore, an inner capital or parentheses. */
const LOOKS_LIKE_CODE = /\w[._]\w|[a-z][A-Z]|^\S+\(/;
const ABOUT_ARGUMENTS = /\b(?:arguments|parameters)$/i;

/** A long page gets a list of its sections below its title, unless it has one. */
function withContents(page: Page): string {
  const { markdown, sections } = page;
  const main = new Set(mainSections(page));
  const isLong = markdown.length > LONG_PAGE.characters || markdown.split('\n').length > LONG_PAGE.lines;
  const both = sections.filter((one) => one.slug && (main.has(one) || (one.parent && main.has(one.parent))));
  const listed = both.length > MOST_CONTENTS && main.size > 2 ? [...main] : both;
  const hasOwn = listed.slice(0, 3).every(({ slug }) => markdown.slice(0, 5000).includes(`](#${slug})\n`));
  if (!isLong || listed.length < 3 || hasOwn) return markdown;
  const lines = listed.map((one) => `${main.has(one) ? '' : '  '}- ${link(one.heading, '', one.slug)}`);
  const title = titleSection(page)?.blocks[0];
  const at = title && title.start < 500 ? title.start + title.text.length : 0;
  // A heading here would change the anchor of any later one that is called the same.
  return `${markdown.slice(0, at)}\n\n**Contents**\n\n${lines.join('\n')}\n\n${markdown.slice(at).replace(/^\n+/, '')}`.trimStart();
}

export const toReference = (page: Page): string =>
  withFrontMatter({ title: page.title, url: page.url }, `${withContents(page).trimEnd()}\n`);

/** The names that a section defines. One that follows a class is probably its member. */
function* symbolsIn({ heading, blocks, line }: Section): Generator<{ name: string; line: number; under?: string }> {
  const isCode = /^#+ (?:<a [^>]*><\/a>)?`[^`]+`$/.test(blocks[0]?.text ?? '') || LOOKS_LIKE_CODE.test(heading);
  const defined = ABOUT_ARGUMENTS.test(heading)
    ? []
    : blocks.map((block) => ({ text: definitionIn(block), line: block.line }));
  let owner: string | undefined;
  for (const { text = '', line: place } of [...(isCode ? [{ text: heading, line }] : []), ...defined]) {
    const name = SIGNATURE.exec(text.replace(KEYWORDS, ''))?.[1];
    if (!name || name.length < 2) continue;
    const isClass = /^(?:class|exception|interface) /.test(text);
    yield { name, line: place, under: isClass || name.includes('.') ? undefined : owner };
    if (isClass) owner = name;
  }
}

/** Each name that the pages define, with where, given each page's reference. Absent when they are no API reference. */
export function toSymbolIndex(references: Map<Page, string>): string | undefined {
  const entries = new Map<string, string>();
  for (const [page, reference] of references) {
    if (isPeripheral(page)) continue;
    const added = reference.trimEnd().split('\n').length - page.markdown.trimEnd().split('\n').length;
    for (const section of page.sections) {
      for (const { name, line, under } of symbolsIn(section)) {
        const key = `${name.toLowerCase()} ${name} ${page.file} ${under}`;
        const place = `${line > 1 ? ` line ${line + added}` : ''}${under ? `, under \`${under}\`` : ''}`;
        if (!entries.has(key)) entries.set(key, `- [\`${name}\`](${target(`../${page.file}`, section.slug)})${place}`);
      }
    }
  }
  const lines = [...entries.keys()].sort().map((key) => entries.get(key));
  return lines.length < LEAST_SYMBOLS ? undefined : `# Symbols\n\n${lines.join('\n')}\n`;
}
