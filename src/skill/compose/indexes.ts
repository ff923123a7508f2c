import { estimateTokens } from '../../content/index.js';
import { plural } from '../../core/index.js';
import { isHistory } from '../../search/index.js';
import { type Part, pagesOf } from './outline.js';
import { inline, link, listWithin, shorten, stemOf } from './page.js';
import type { Summarise } from './summaries.js';
import { unnumbered } from './titles.js';

const MOST_PAGES_LISTED = 80;
const MOST_PARTS = 36;
const MOST_LOOSE_PAGES = 12;
const PAGES_AN_INDEX = 300;
/** The room for each summary, tried in turn until the list fits. */
const SUMMARY_LENGTHS = [900, 600, 450, 320, 220, 140, 80];

export interface Index {
  /** The list for SKILL.md. */
  list: string;
  /** The section indexes that it links to, by their path in the skill. */
  files: Map<string, string>;
}

const entry = (head: string, summary: string): string => `- ${head}${summary && `: ${inline(summary)}`}`;

function treeOf(parts: Part[], base: string, summarise: Summarise, most: number, indent = ''): string[] {
  return parts.flatMap(({ title, page, children }) => [
    indent + (page ? entry(link(title, base + page.file), summarise(page, most)) : `- ${inline(title)}`),
    ...treeOf(children, base, summarise, most, `${indent}  `),
  ]);
}

function inRuns<T>(items: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, run) => items.slice(run * size, (run + 1) * size));
}

const span = (parts: Part[]): string =>
  `${shorten(parts[0]?.title ?? '', 36)} to ${shorten(parts.at(-1)?.title ?? '', 36)}`;

/** Cuts a part that is too long to read at once into runs of its pages. */
function divided(part: Part): Part[] {
  const pages = pagesOf(part).map((page) => ({ title: page.title, page, children: [] }));
  if (pages.length <= PAGES_AN_INDEX) return [part];
  const runs = inRuns(pages, Math.ceil(pages.length / Math.ceil(pages.length / PAGES_AN_INDEX)));
  return runs.map((children, run) => ({
    title: `${shorten(part.title, 48)} (${run + 1} of ${runs.length})`,
    children,
    isRun: true,
  }));
}

/** At most MOST_PARTS parts that hold every page between them. */
function topParts(outline: Part[], mostLoose: number): Part[] {
  const loose = outline.filter(({ children }) => children.length === 0);
  const groups = outline.filter(({ children }) => children.length > 0);
  const others = { title: groups.length > 0 ? 'Other pages' : 'Pages', children: loose };
  const parts = (loose.length > mostLoose ? [...groups, others] : outline).flatMap(divided);
  if (parts.length <= MOST_PARTS) return parts;
  return inRuns(parts, Math.ceil(parts.length / MOST_PARTS)).map((children) => ({ title: span(children), children }));
}

function withSectionIndexes(parts: Part[], folder: string, summarise: Summarise, most: number): Index {
  const files = new Map<string, string>();
  const lines = parts.map((part) => {
    const { page, children } = part;
    const title = shorten(part.title, 76);
    if (page && children.length === 0)
      return entry(link(title, `references/${page.file}`), most ? summarise(page, most / 2) : '');
    const stem = stemOf(unnumbered(title)) || 'part';
    let path = `${folder}/${stem}.md`;
    for (let clash = 2; files.has(path) || path.endsWith('/symbols.md'); clash++)
      path = `${folder}/${stem}-${clash}.md`;
    const tree = treeOf([...(page ? [{ ...part, children: [] }] : []), ...children], '../', summarise, 160);
    files.set(path, `# ${inline(part.title)}\n\n${tree.join('\n')}\n`);
    const titles = isHistory(title) ? [] : children.map((child) => unnumbered(child.title));
    const covers = part.isRun && most ? span(children) : listWithin([...new Set(titles)], most);
    return entry(`${link(title, path)} (${plural(pagesOf(part).length, 'page')})`, covers);
  });
  return { list: lines.join('\n'), files };
}

/** The fullest index that fits in `tokens`. Every page is in it, or in a section index that it links to. */
export function toIndex(outline: Part[], folder: string, summarise: Summarise, tokens: number): Index {
  const fits = ({ list }: Index): boolean => estimateTokens(list) <= tokens;
  if (outline.flatMap(pagesOf).length <= MOST_PAGES_LISTED) {
    for (const most of SUMMARY_LENGTHS) {
      const index = { list: treeOf(outline, 'references/', summarise, most).join('\n'), files: new Map() };
      if (fits(index)) return index;
    }
  }
  for (const most of SUMMARY_LENGTHS) {
    const index = withSectionIndexes(topParts(outline, MOST_LOOSE_PAGES), folder, summarise, most);
    if (fits(index)) return index;
  }
  return withSectionIndexes(topParts(outline, 0), folder, summarise, 0);
}
