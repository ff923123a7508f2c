import { option, plural } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import type { Work } from '../files/work.js';
import { type Block, leadingOf, readBlocks } from './blocks.js';
import { readColumns } from './columns.js';
import { toRows } from './lines.js';
import { findMargins, findStamps } from './margins.js';
import { type Line, type Sheet, type Span, shareOf, sizeOf } from './model.js';
import { findRepeating } from './repeating.js';
import { withTables } from './tables/index.js';
import { toTree } from './tree.js';

/** In a longer file, a header is known by its repeating. */
const FEW_PAGES = 4;
const MAX_BODY_SIZE = 12.6;
const MIN_BODY_WORDS = 50;

type Pieces = { sheet: Sheet; pieces: Line[] }[];

/** A title without its section number, case and spacing, in which a bookmark and its heading may differ. */
const bare = (title: string): string =>
  title
    .replace(/^(?:[\d.]+|[A-Z](?:\.\d+)+|[IVX]+\.|[A-Z]\.)\s/, '')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase();

/** Whether a fixed-width font is that of the whole text, which is no code. */
const isTypewritten = (spans: Span[]): boolean =>
  shareOf(spans, ({ isMono }) => isMono) > 0.85 && shareOf(spans, ({ text }) => /[{}=<>_\\]|\w\(/.test(text)) < 0.02;

/** The size of the running text, which notes, tables or references may outweigh on a few pages. */
function bodySizeOf(all: Span[]): number {
  const prose = all.filter(({ isMono }) => !isMono);
  const spans = prose.length > all.length / 10 ? prose : all;
  const usual = sizeOf(spans);
  const larger = spans.filter(({ size, isBold }) => size > usual + 0.5 && size < MAX_BODY_SIZE && !isBold);
  const next = sizeOf(larger);
  const count = larger.filter(({ size }) => Math.abs(size - next) < 0.5).length;
  return count > Math.max(MIN_BODY_WORDS, spans.length * 0.15) ? next : usual;
}

/** Headers, footers, page numbers, stamps and watermarks. */
function findFurniture(pages: Pieces[], bodySize: number, work: Work): Set<Line> {
  const furniture = findRepeating(
    pages.map(([main]) => main?.pieces ?? []),
    bodySize,
  );
  let guessed = 0;
  for (const [main, ...others] of pages) {
    if (!main) continue;
    const { sure, likely } = findMargins(main.pieces, main.sheet, bodySize);
    const guesses = pages.length <= FEW_PAGES ? likely.filter((piece) => !furniture.has(piece)) : [];
    const watermarks = main.pieces.filter(
      ({ size, spans }) => size > bodySize * 3.5 && spans.every(({ isArtifact }) => isArtifact),
    );
    const stamps = others.flatMap(({ pieces, sheet }) => findStamps(pieces, sheet, bodySize));
    for (const piece of [...sure, ...guesses, ...watermarks, ...stamps]) furniture.add(piece);
    guessed += toRows(guesses).length;
  }
  if (guessed > 0)
    work.warn(`Left out ${plural(guessed, 'line')} as a header or footer, which ${option('full')} keeps.`);
  return furniture;
}

/** Puts each picture of a page before the first text below it. */
function withPictures(blocks: Block[], page: number, pictures: Sheet['pictures']): Block[] {
  for (const { address, left, right, top } of pictures) {
    const index = blocks.findIndex(
      ({ lines: [line] }) => line && line.y > top && line.left < right && line.right > left,
    );
    blocks.splice(index < 0 ? blocks.length : index, 0, { kind: 'picture', address, lines: [], page, indent: 0 });
  }
  return blocks;
}

/** Finds the columns, tables, headings and paragraphs in the words of some pages, which are keyed by their numbers. */
export function readLayout(sheets: Map<number, Sheet[]>, bookmarks: string[], work: Work): ElementNode {
  const { full, pageMarkers } = work.options;
  const spans = [...sheets.values()].flatMap(([main]) => main?.spans ?? []);
  if (isTypewritten(spans)) for (const span of spans) span.isMono = false;
  const bodySize = bodySizeOf(spans);
  const pages = [...sheets.values()].map((all) => {
    work.advance();
    return all.map((sheet) => ({ sheet, pieces: withTables(sheet.spans, sheet.rules, bodySize) }));
  });
  const furniture = full ? new Set() : findFurniture(pages, bodySize, work);
  const numbers = [...sheets.keys()];
  const regions = pages.map((all, index) => {
    work.advance();
    return all.flatMap(({ pieces }) => {
      const kept = pieces.filter((piece) => !furniture.has(piece));
      return readColumns(kept, bodySize).map((lines) => ({ page: numbers[index] ?? 0, lines }));
    });
  });
  const titles = new Set(bookmarks.map(bare));
  const type = {
    bodySize,
    leading: leadingOf(regions.flat(), bodySize),
    isBookmarked: (text: string) => titles.has(bare(text)),
  };
  // Under a page's marker stands only what is on that page, so nothing is joined across pages.
  const found = pageMarkers ? regions.flatMap((some) => readBlocks(some, type)) : readBlocks(regions.flat(), type);
  const byPage = new Map(numbers.map((number) => [number, [] as Block[]]));
  for (const block of found) byPage.get(block.page)?.push(block);
  const blocks = [...byPage].flatMap(([page, own]): Block[] => [
    ...(pageMarkers ? [{ kind: 'marker' as const, lines: [], page, indent: 0 }] : []),
    ...withPictures(own, page, sheets.get(page)?.[0]?.pictures ?? []),
  ]);
  return toTree(blocks, type, work);
}
