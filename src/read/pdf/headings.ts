import type { Block, Typography } from './blocks.js';
import { cellsOf, textOf } from './lines.js';
import { BULLET, isBold, MAX_HEADING_LENGTH } from './markers.js';
import { type Line, shareOf } from './model.js';
import { CAPTION } from './tables/index.js';

const MAX_PLAIN_LENGTH = 90;
const SUBSECTION = /^(?:\d{1,2}|[A-Z])(?:\.\d{1,2})+\.?\s+\p{Lu}/u;

const firstLine = ({ lines }: Block): Line => lines[0] as Line;
const isItalic = ({ spans }: Line): boolean =>
  shareOf(
    spans.filter(({ text }) => /\p{L}{2}/u.test(text)),
    (span) => span.isItalic,
  ) > 0.9;
const isCapitals = (text: string): boolean => /\p{Lu}{4}/u.test(text) && !/\p{Ll}/u.test(text);

/** A line in the size of the text is a heading by its number, its italics or its capitals, if running text follows. */
function isPlainHeading(block: Block, text: string, next: Block | undefined, bodySize: number): boolean {
  const first = firstLine(block);
  if (!next || block.lines.length > 2 || text.length > MAX_PLAIN_LENGTH || cellsOf(first).length > 2) return false;
  if (first.size < bodySize * 0.78 || /^\p{Ll}|[=@]|^[("“]/u.test(text)) return false;
  const opening = firstLine(next);
  const isProse =
    next.kind === 'paragraph' &&
    next.lines.length > 1 &&
    /^[^\p{Ll}]/u.test(textOf(opening)) &&
    opening.size >= bodySize - 1;
  if (SUBSECTION.test(text))
    return !/\s\d+$/.test(text) && (isProse || block.lines.every(isItalic) || isCapitals(text));
  const leads = (isProse && !isItalic(opening)) || SUBSECTION.test(textOf(opening));
  return (
    leads &&
    opening.y - (block.lines.at(-1) as Line).y < bodySize * 3 &&
    (block.lines.every(isItalic) || isCapitals(text))
  );
}

/** Tells headings from the paragraphs and items that look like them. A long heading is only large text. */
export function settleKind(block: Block, next: Block | undefined, { isBookmarked, bodySize }: Typography): Block {
  if (block.kind !== 'paragraph' && block.kind !== 'item' && block.kind !== 'heading') return block;
  if (block.kind !== 'heading' && block.lines.length > 3) return block;
  const text = block.lines.map(textOf).join(' ');
  const first = firstLine(block);
  if (block.kind === 'heading') return text.length > MAX_HEADING_LENGTH * 1.5 ? { ...block, kind: 'paragraph' } : block;
  if (text.length > MAX_HEADING_LENGTH || BULLET.test(text)) return block;
  const cells = cellsOf(first);
  if (cells.length > 1 && /^\d+$/.test(textOf(cells.at(-1) as Line)) && block.isFull)
    return { ...block, kind: 'entry' };
  if (!/\p{L}{2}/u.test(text) || CAPTION.test(text) || first.spans.some(({ isField }) => isField)) return block;
  const isTagged = block.lines.every(({ spans }) => spans.every(({ parts }) => parts?.heading));
  const isStressed = block.lines.every(isBold) && first.size >= bodySize - 1 && cells.length <= 2;
  const isNamed =
    isBookmarked(text) &&
    // A table of contents names the bookmarks too, one close under the other.
    !(next?.lines.length === 1 && firstLine(next).y - first.y < first.size * 1.5) &&
    (block.kind === 'paragraph' || block.lines.every(({ spans }) => spans.some((span) => span.isItalic)));
  const isTitle =
    !/[.,;:]$/.test(text) && (isTagged || isStressed || isNamed || isPlainHeading(block, text, next, bodySize));
  return isTitle ? { ...block, kind: 'heading' } : block;
}

/** Larger comes first, then bold, then capitals. */
function rankOf(block: Block): number {
  const line = block.lines.at(-1) as Line;
  return (
    line.size * 10 +
    (isBold(line) ? 2 : 0) +
    (isCapitals(textOf(line)) && !isBold(line) ? 1 : 0) -
    (isItalic(line) ? 0.5 : 0)
  );
}

/** How deep a heading's number says that it lies, or 0. Journals count I., then A., then 1. */
function depthOf(text: string, hasRoman: boolean): number {
  if (hasRoman) return [/^[IVX]+\.\s/, /^[A-Z]\.\s/, /^\d+[.)]\s/].findIndex((form) => form.test(text)) + 1;
  return /^(?:\d+|[A-Z](?=\.\d))((?:\.\d+)*)\.?\s/.exec(text)?.[1]?.split('.').length ?? 0;
}

/** The level of each heading. The title is the largest on the first page, and the rest of a cover has none. */
export function levelsOf(all: Block[]): Map<Block, number> {
  const blocks = all.filter(({ lines }) => lines.length > 0);
  const headings = blocks.filter(({ kind }) => kind === 'heading');
  const opening = headings.filter(({ page }) => page === blocks[0]?.page);
  const title = opening.reduce<Block | undefined>((a, b) => (a && rankOf(a) >= rankOf(b) ? a : b), undefined);
  const isCover =
    blocks[0]?.page === 1 &&
    (blocks.at(-1)?.page ?? 0) > 4 &&
    blocks.filter(({ page }) => page === title?.page).flatMap(({ lines }) => lines).length < 15;
  // Authors' names are large but not bold, in a style that no later heading has.
  const start = blocks.findIndex(({ kind, lines }) => kind === 'paragraph' && lines.length > 2 && lines[1]?.spans[7]);
  const front = new Set(blocks.slice(0, Math.max(0, start)).filter(({ page }) => page === title?.page));
  const later = new Set(headings.filter((block) => !front.has(block)).map(rankOf));
  const isCredit = (block: Block): boolean =>
    front.has(block) &&
    later.size > 0 &&
    !later.has(rankOf(block)) &&
    !isBold(firstLine(block)) &&
    block !== blocks[start - 1];
  const kept = headings.filter(
    (block) => block === title || !(block.page === title?.page && (isCover || isCredit(block))),
  );
  const hasTitle =
    title !== undefined && (isCover || kept.every((block) => block === title || rankOf(block) < rankOf(title)));
  const rest = kept.filter((block) => !hasTitle || block !== title);

  const levels = new Map<Block, number>(hasTitle ? [[title, 1]] : []);
  const hasRoman = rest.some((block) => textOf(firstLine(block)).startsWith('II. '));
  const top = hasTitle ? 2 : 1;
  // A heading lies one level below the nearest one before it that outranks it, so no level is skipped.
  const open: { rank: number; depth: number }[] = [];
  for (const block of rest) {
    const depth = depthOf(textOf(firstLine(block)), hasRoman);
    const rank = rankOf(block);
    const isAbove = (one: (typeof open)[number]): boolean =>
      one.depth && depth && (hasRoman || depth > 1 || one.rank <= rank) ? one.depth < depth : one.rank > rank;
    open.length = open.findLastIndex(isAbove) + 1;
    levels.set(block, Math.min(6, top + open.length));
    open.push({ rank, depth });
  }
  return levels;
}
