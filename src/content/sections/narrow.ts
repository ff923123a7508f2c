import { type Document, isBlank, option, SitesiftError, usageError } from '../../core/index.js';
import { scoreBm25 } from './bm25.js';
import { chunkMarkdown } from './chunks.js';
import { Excerpt } from './excerpt.js';
import { piecesOf } from './pieces.js';
import { withReferenceLinks } from './rewrite.js';
import { type Section, splitSections } from './split.js';
import { queryTerms, tokenize } from './terms.js';
import { estimateTokens } from './tokens.js';

/** Options that fit a page's Markdown to a model's context or a search index. */
export interface RetrievalOptions {
  /** Keep only the sections that are relevant to these words. */
  query?: string;
  /** Cut the Markdown at a section boundary to about this many tokens. With `query`, the best sections stay. */
  maxTokens?: number;
  /** Add the Markdown to the Document as `chunks`. */
  chunks?: boolean;
  /** The size of a chunk. 500 unless given. */
  chunkTokens?: number;
  /** About how many tokens of a chunk are repeated at the start of the next one in its section. */
  chunkOverlap?: number;
  /** `reference` numbers the links, and lists their addresses at the end. */
  linkStyle?: 'inline' | 'reference';
}

const CHUNK_TOKENS = 500;
const HEADING_WEIGHT = 3;
/** A section is relevant when it scores this share of the best one. */
const RELEVANT_SHARE = 0.4;

export function checkRetrieval({ query, maxTokens, chunkTokens, chunkOverlap = 0 }: RetrievalOptions): void {
  if (chunkOverlap > (chunkTokens ?? CHUNK_TOKENS) / 2)
    throw usageError(`${option('chunkOverlap')} must be at most half of ${option('chunkTokens')}.`);
  if (query !== undefined && (typeof query !== 'string' || queryTerms(query).length === 0))
    throw usageError('The query needs at least one word or number.');
  for (const [name, value] of Object.entries({ maxTokens, chunkTokens })) {
    if (value !== undefined && !(Number.isInteger(value) && value > 0))
      throw usageError(`${name} must be a whole number above 0, not ${value}.`);
  }
}

const hasBody = ({ blocks }: Section): boolean => blocks.some(({ kind }) => kind !== 'heading');

function termsOf({ path, heading, blocks }: Section): string[] {
  const headings = [...path.slice(0, -1), ...Array(HEADING_WEIGHT - 1).fill(heading)];
  return tokenize([...headings, ...blocks.map(({ text }) => text)].join('\n'));
}

/** The sections that are relevant to a query, the best first. */
function rank(sections: Section[], query: string): Section[] {
  const [documents, terms] = [sections.map(termsOf), queryTerms(query)];
  // One word of the query, however often, says less than all of them together.
  const coverage = (index: number): number => terms.filter((term) => documents[index]?.includes(term)).length;
  const scores = scoreBm25(documents, terms).map((score, index) => score && score * coverage(index));
  const best = scores.reduce((most, score) => Math.max(most, score), 0);
  return sections
    .map((section, index) => ({ section, score: scores[index] ?? 0 }))
    .filter(({ score }) => score > 0 && score >= best * RELEVANT_SHARE)
    .sort((a, b) => b.score - a.score)
    .map(({ section }) => section);
}

/** The sections that hold some lines, in the order of the lines. */
const holding = (sections: Section[], lines: number[]): Section[] => [
  ...new Set(lines.flatMap((line) => sections.findLast((section) => section.line <= line) ?? [])),
];

/** As much of the start of a section as fits, below the headings that lead to it. */
function openingOf(markdown: string, section: Section, maxTokens: number): string {
  let headings = '';
  for (let above = section.parent; above; above = above.parent) headings = `${above.blocks[0]?.text}\n\n${headings}`;
  let room = maxTokens - estimateTokens(headings);
  let end = 0;
  for (const piece of piecesOf(section.blocks, room / 2)) {
    room -= piece.tokens;
    if (room < 0) break;
    end = piece.end;
  }
  return end > 0 ? headings + markdown.slice(section.start, end) : '';
}

const cutNote = (maxTokens: number, left: number, total: number): string =>
  `> [!note]\n> Cut to ${maxTokens} tokens: ${left} of ${total} sections ${left === 1 ? 'is' : 'are'} missing or incomplete.`;

function select(
  { markdown, url }: Document,
  { query, maxTokens = Infinity }: RetrievalOptions,
  lines?: number[],
): Pick<Document, 'markdown' | 'omitted'> {
  const all = splitSections(markdown);
  let excerpt = new Excerpt(all);
  const filled = excerpt.sections.filter(hasBody);
  const sections = filled.length > 0 ? filled : excerpt.sections;
  const wanted = query === undefined ? sections : lines ? holding(sections, lines) : rank(sections, query);
  const [first] = wanted;
  if (!first) {
    const message = `Nothing in ${url || 'the input'} matches the query ${JSON.stringify(query)}. Try other words, or none.`;
    throw new SitesiftError('NO_MATCH', message, { url });
  }
  const fits = wanted.every((section) => excerpt.add(section, maxTokens));
  let text = excerpt.toString();
  if (!fits) {
    const room = maxTokens - estimateTokens(`\n\n${cutNote(maxTokens, sections.length, sections.length)}`);
    excerpt = new Excerpt(all);
    for (const section of wanted) if (!excerpt.add(section, room) && (query === undefined || section === first)) break;
    const note = cutNote(maxTokens, sections.length - excerpt.kept.size, sections.length);
    text = `${excerpt.toString() || openingOf(markdown, first, room)}\n\n${note}`.replace(/^\n+/, '');
  }
  return { markdown: text, omitted: sections.filter((one) => !excerpt.kept.has(one)).map(({ heading }) => heading) };
}

/**
 * Applies the retrieval options to a Document's Markdown. Its quality and links stay those of the whole page.
 * `lines` are those that answer the query, the best first, when more than words were used to find them.
 */
export function narrow(document: Document, options: RetrievalOptions, lines?: number[]): Document {
  checkRetrieval(options);
  const { query, maxTokens, chunks, chunkTokens, chunkOverlap, linkStyle } = options;
  const isOver = maxTokens !== undefined && estimateTokens(document.markdown) > maxTokens;
  const selects = (query !== undefined || isOver) && !isBlank(document.markdown);
  const result = selects ? { ...document, ...select(document, options, lines) } : document;
  // A chunk has to stand alone, so its links stay inline.
  const chunked = chunks
    ? { ...result, chunks: chunkMarkdown(result.markdown, chunkTokens ?? CHUNK_TOKENS, chunkOverlap) }
    : result;
  return linkStyle === 'reference' ? { ...chunked, markdown: withReferenceLinks(result.markdown) } : chunked;
}
