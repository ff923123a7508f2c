import { SitesiftError } from '../../core/index.js';
import { find, named, readableText } from '../../dom/index.js';
import type { Reading } from '../sites/reading.js';
import { leadingOf, readBlocks } from './blocks.js';
import { readColumns } from './columns.js';
import { findFurniture } from './furniture.js';
import { withTables } from './grids.js';
import { toPieces } from './lines.js';
import { loadPdf } from './load.js';
import { sizeOf } from './model.js';
import { toTree } from './tree.js';

const MAX_PAGES_NAMED = 10;

/** A title without its section number, case and spacing, in which a bookmark and its heading may differ. */
const bare = (title: string): string =>
  title
    .replace(/^(?:[\d.]+|[A-Z](?:\.\d+)+|[IVX]+\.|[A-Z]\.)\s/, '')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase();

/** Reads a PDF. `keepsFurniture` keeps its running headers and page numbers. */
export async function readPdf(
  bytes: Uint8Array,
  name: string,
  { keepsFurniture, signal }: { keepsFurniture?: boolean; signal?: AbortSignal },
): Promise<Reading> {
  const { pages, bookmarks, metadata } = await loadPdf(bytes, name, signal);
  const spans = pages.flat(2);
  if (spans.length === 0) {
    const message = `${name} holds no text, so it is probably scanned. Add a text layer with OCR, as ocrmypdf does.`;
    throw new SitesiftError('UNREADABLE_PDF', message);
  }
  const prose = spans.filter(({ isMono }) => !isMono);
  const bodySize = sizeOf(prose.length > spans.length / 10 ? prose : spans);
  const sheets = pages.map((directions) => directions.map(toPieces));
  const upright = sheets.map(([pieces = []]) => pieces);
  const furniture = findFurniture(keepsFurniture ? [] : upright, bodySize);
  const regions = sheets.flatMap((directions, page) =>
    directions
      .map((pieces) => pieces.filter((piece) => !furniture.has(piece)))
      .flatMap((pieces) => readColumns(withTables(pieces), bodySize))
      .map((lines) => ({ page, lines })),
  );
  const titles = new Set(bookmarks.map(bare));
  const type = {
    bodySize,
    leading: leadingOf(regions, bodySize),
    isBookmarked: (text: string) => titles.has(bare(text)),
  };
  const element = toTree(readBlocks(regions, type), type);

  const heading = find(element, named('h1'));
  const blank = pages.flatMap((directions, index) => (directions.length === 0 ? index + 1 : []));
  const list = blank.slice(0, MAX_PAGES_NAMED).join(', ') + (blank.length > MAX_PAGES_NAMED ? ', …' : '');
  // Books leave a page empty here and there.
  const isPartlyScanned = blank.length > pages.length / 4;
  return {
    ...metadata,
    title: metadata.title ?? (heading && readableText(heading)),
    hasOwnTitle: heading !== undefined,
    element,
    missing: isPartlyScanned
      ? [`${blank.length} of ${pages.length} pages hold no text, and may be scanned: ${list}.`]
      : [],
  };
}
