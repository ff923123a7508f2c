import * as z from 'zod';
import { estimateTokens, narrow, type Section, splitSections } from '../content/index.js';
import { type Document, plural, SitesiftError, usageError } from '../core/index.js';
import { defineOperation, embeddingFields } from '../operations/index.js';
import { fittingEnd, mostTokens } from './window.js';

const input = z.object({
  markdown: z.string(),
  url: z.string(),
  maxTokens: z.number(),
  section: z.string().optional(),
  query: z.string().optional(),
  offset: z.number().optional(),
  ...embeddingFields,
});

export type Wish = z.output<typeof input>;

const OUTLINE_SHARE = 0.2;
const DIRECTIONS_TOKENS = 80;
const LONGEST_HEADING = 100;
const LEAD_CHARACTERS = 200;
const SAMPLE_CHARACTERS = 200_000;

/** The headings, down to the deepest level that fits. */
function outlineOf(sections: Section[], maxTokens: number): string {
  const headed = sections.filter(({ level }) => level > 0);
  const top = headed.reduce((least, { path }) => Math.min(least, path.length), Infinity);
  const lineOf = ({ path, heading, slug }: Section): string =>
    // A repeated heading can be told from the first only by its anchor.
    `${'  '.repeat(path.length - top)}- ${heading.slice(0, LONGEST_HEADING)}${/-\d+$/.test(slug) && !/\d$/.test(heading) ? ` (#${slug})` : ''}\n`;
  let text = '';
  for (let depth = top; depth <= 6; depth++) {
    const deeper = headed
      .filter(({ path }) => path.length <= depth)
      .map(lineOf)
      .join('');
    const end = fittingEnd(deeper, maxTokens);
    if (end === deeper.length) text = deeper;
    // A lone title says less than the first of the headings below it.
    else if (text.split('\n').length > 4) break;
    else return `${deeper.slice(0, end)}- (more follow; \`query\` finds them)\n`;
  }
  return text;
}

/** A section with all that stands below it. An anchor or a whole heading is preferred to part of one. */
function findSection(sections: Section[], name: string, maxTokens: number): Section[] {
  const wanted = name
    .replace(/^#+\s*/, '')
    .trim()
    .toLowerCase();
  const found =
    sections.find(({ heading }) => heading.toLowerCase() === wanted) ??
    sections.find(({ slug }) => slug === wanted) ??
    sections.find(({ heading }) => heading.toLowerCase().includes(wanted));
  if (!found) {
    const outline = outlineOf(sections, maxTokens / 2);
    const advice = outline ? `Choose from:\n${outline}` : 'It has no headings: use `query` or `offset`.';
    throw new SitesiftError('NO_MATCH', `The page has no section ${JSON.stringify(name)}. ${advice}`);
  }
  const rest = sections.slice(sections.indexOf(found));
  const next = rest.findIndex((one, index) => index > 0 && (one.level <= found.level || found.level === 0));
  return next < 0 ? rest : rest.slice(0, next);
}

/** Moves a cut back to the start of a section, or else of a block, unless that wastes much of the room. */
function cleanCut(sections: Section[], from: number, end: number): number {
  const within = (share: number) => (start: number) => start <= end && start > from + (end - from) * share;
  const blocks = sections.flatMap((section) => section.blocks.filter((_, index) => index !== 1 || !section.level));
  return (
    sections.map(({ start }) => start).findLast(within(0.8)) ??
    blocks.map(({ start }) => start).findLast(within(0.5)) ??
    end
  );
}

/** Of a section that is too long only the start is kept, which may lack the very word that was asked for. */
function directionsToWord(markdown: string, start: number, kept: string, query: string): string[] {
  const longest = (query.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? []).toSorted((a, b) => b.length - a.length)[0];
  const pattern = new RegExp(longest ?? '', 'iu');
  const at = pattern.test(kept) ? -1 : markdown.search(pattern);
  if (at < 0) return [];
  const lead = markdown.slice(Math.max(0, at - LEAD_CHARACTERS), at);
  const offset = start + at - lead.replace(/^\S*\s?/, '').length;
  return [`[The page has "${longest}" elsewhere: call read with offset=${offset} and no \`query\`.]`];
}

function matching(markdown: string, start: number, { url, query = '', maxTokens }: Wish, lines?: number[]): string {
  // Sections are chosen by the lower estimate, so the room is put in its terms.
  const sample = markdown.slice(0, SAMPLE_CHARACTERS);
  const scale = estimateTokens(sample) / mostTokens(sample) || 1;
  const room = Math.max(1, Math.floor((maxTokens - DIRECTIONS_TOKENS) * scale));
  const { markdown: kept, omitted = [] } = narrow({ url, markdown } as Document, { query, maxTokens: room }, lines);
  const note = `[Only what matches the query; ${plural(omitted.length, 'section')} left out. Leave out \`query\` for all.]`;
  const shown = kept.slice(0, fittingEnd(kept, maxTokens));
  return [shown, ...(omitted.length > 0 ? [note] : []), ...directionsToWord(markdown, start, shown, query)].join(
    '\n\n',
  );
}

/** Offsets count from the start of the page, so the parts that they lead to join up to exactly the page. */
export function excerpt(wish: Wish, lines?: number[]): string {
  const { markdown, maxTokens, section, query, offset } = wish;
  const all = splitSections(markdown);
  const sections = section === undefined ? all : findSection(all, section, maxTokens);
  const first = section === undefined ? 0 : (sections[0]?.start ?? 0);
  const last = all[all.indexOf(sections.at(-1) as Section) + 1]?.start ?? markdown.length;
  if (query !== undefined) return matching(markdown.slice(first, last), first, wish, lines);
  if (offset && offset >= last)
    throw usageError(`\`offset\` is past the end of the ${section === undefined ? 'page' : 'section'}, at ${last}.`);

  const from = Math.max(first, offset ?? 0);
  const rest = markdown.slice(from, last);
  if (fittingEnd(rest, maxTokens) === rest.length) return rest;
  const outline = from === first ? outlineOf(sections, maxTokens * OUTLINE_SHARE) : '';
  const room = Math.max(maxTokens / 4, maxTokens - mostTokens(outline) - DIRECTIONS_TOKENS);
  const end = cleanCut(sections, from, from + fittingEnd(rest, room));
  const same = section === undefined ? 'url' : 'url and section';
  const directions = `[Cut: about ${estimateTokens(markdown.slice(end, last))} tokens remain. To continue, call read with the same ${same} and offset=${end}. Or narrow it with \`section\` or \`query\`. Neither fetches again.]`;
  return `${markdown.slice(from, end)}\n\n${directions}${outline && `\n\nOutline:\n${outline}`}`;
}

export const operation = defineOperation({
  description: "Cut a page's Markdown to a budget",
  examples: [],
  input,
  output: z.string(),
  load: async () => ({
    async run(wish, context) {
      const search = wish.query && !wish.section ? await import('../search/index.js') : undefined;
      await context.emit(excerpt(wish, await search?.relevantLines(wish.markdown, wish)), '');
      return { status: 'done' };
    },
  }),
});
