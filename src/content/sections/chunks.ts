import type { Chunk } from '../../core/index.js';
import { type Piece, piecesOf } from './pieces.js';
import { type Section, splitSections } from './split.js';
import { estimateTokens } from './tokens.js';

function toChunk(markdown: string, pieces: Piece[], { path, slug }: Section): Chunk {
  const { header = '', start, line = 1 } = pieces[0] ?? {};
  const text = header + markdown.slice(start, pieces.at(-1)?.end);
  return { headings: path, slug, line, tokens: estimateTokens(text), text };
}

const sizeOf = (pieces: Piece[]): number =>
  pieces.reduce((sum, { tokens }) => sum + tokens, estimateTokens(pieces[0]?.header ?? ''));

/** As many of the last pieces as fit, but never all. */
function endOf(pieces: Piece[], room: number): Piece[] {
  let start = pieces.length;
  while (start > 1 && sizeOf(pieces.slice(start - 1)) <= room) start--;
  return pieces.slice(start);
}

/**
 * Cuts Markdown into chunks that each lie in one section. A heading stays with the text below it. Code and table rows
 * stay whole even when they are over `maxTokens`, and a table that goes on in the next chunk repeats its header.
 * Within a section, a chunk starts with up to `overlap` tokens from the end of the one before.
 */
export function chunkMarkdown(markdown: string, maxTokens: number, overlap = 0): Chunk[] {
  const chunks: Chunk[] = [];
  const sections = splitSections(markdown);
  let held: Piece[] = [];
  let tokens = 0;
  function endChunk(section: Section): void {
    chunks.push(toChunk(markdown, held, section));
    [held, tokens] = [[], 0];
  }
  sections.forEach((section, index) => {
    const opening = tokens + (section.level > 0 ? estimateTokens(`\n\n${section.blocks[0]?.text}\n\n`) : 0);
    for (const piece of piecesOf(section.blocks, overlap || Math.max(maxTokens / 2, maxTokens - opening))) {
      if (tokens + piece.tokens > maxTokens && held.at(-1)?.isHeading === false) {
        const repeated = endOf(held, Math.min(overlap, maxTokens - piece.tokens));
        endChunk(section);
        [held, tokens] = [repeated, sizeOf(repeated)];
      }
      tokens += piece.tokens + (held.length === 0 ? estimateTokens(piece.header ?? '') : 0);
      held.push(piece);
    }
    const leadsIntoNext = held.at(-1)?.isHeading && sections[index + 1]?.parent === section;
    if (!leadsIntoNext) endChunk(section);
  });
  return chunks;
}
