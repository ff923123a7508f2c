import { settleKind } from './headings.js';
import { cellsOf, textOf } from './lines.js';
import { BULLET, isBold, isItem, LEADER } from './markers.js';
import { commonest, type Line, leftOf, median, type Region, rightOf, shareOf, type Table } from './model.js';
import { tableAt } from './tables/index.js';

export interface Block {
  /** An `entry` is a line of a table of contents or an index, and a `marker` names the page that follows. */
  kind: 'paragraph' | 'heading' | 'item' | 'entry' | 'code' | 'table' | 'picture' | 'marker';
  lines: Line[];
  page: number;
  /** From the left edge of its column. */
  indent: number;
  /** Its last line reaches the end of the column. */
  isFull?: boolean;
  table?: Table;
  /** Of a picture. */
  address?: string;
}

export interface Typography {
  bodySize: number;
  /** The usual distance between the lines of a paragraph, in ems. */
  leading: number;
  isBookmarked(text: string): boolean;
}

const LABEL = /^(?:\[\d{1,3}\]|\(?[a-z]\)|[a-z]\.)\s/;
/** What stands on a line of its own above a chapter's title. */
const CHAPTER = /^(?:chapter|part|appendix|kapitel|chapitre|cap[ií]t[ou]lo) \w{1,5}$/i;
const SENTENCE_END = /[.!?:。！？]["'”’)\]]?$/;

const isCode = ({ spans }: Line): boolean => shareOf(spans, (span) => span.isMono) > 0.9;

/** The distances between lines where a sentence plainly runs on from one to the next. */
const runOnGaps = ({ lines }: Region, bodySize: number): number[] =>
  lines.slice(1).flatMap((line, index) => {
    const before = lines[index] as Line;
    const isProse = [before, line].every((one) => one.size === bodySize && !one.table && !isCode(one));
    const runsOn = isProse && before.spans.length > 6 && /^\p{Ll}/u.test(line.spans[0]?.text ?? '');
    return runsOn && line.y - before.y < bodySize * 3 && cellsOf(line).length === 1 ? line.y - before.y : [];
  });

export function leadingOf(regions: Region[], bodySize: number): number {
  const sure = regions.flatMap((region) => runOnGaps(region, bodySize));
  if (sure.length > 3) return (median(sure) ?? 0) / bodySize;
  const gaps = regions.flatMap(({ lines }) =>
    lines.flatMap((line, index) => (line.size === bodySize && index > 0 ? line.y - (lines[index - 1]?.y ?? 0) : [])),
  );
  const near = gaps.filter((gap) => gap > bodySize * 0.9 && gap < bodySize * 2.5);
  const usual = commonest(near, (gap) => Math.round(gap * 2) / 2) ?? bodySize * 1.2;
  // In a text of short paragraphs, the commonest distance is the one between them.
  const closer = near.filter((gap) => gap < usual * 0.8);
  return (closer.length > near.length / 6 ? (commonest(closer, Math.round) ?? usual) : usual) / bodySize;
}

/** Reads one column's lines as blocks. */
class BlockReader {
  readonly blocks: Block[] = [];
  readonly #left: number;
  readonly #right: number;

  constructor(
    private readonly region: Region,
    private readonly type: Typography,
  ) {
    const { lines } = region;
    this.#left = leftOf(lines);
    // One overlong line must not make all the others look short.
    const ends = lines.map(({ right }) => right).sort((a, b) => b - a);
    this.#right = ends[Math.floor(lines.length / 12)] ?? rightOf(lines);
    for (let index = 0; index < lines.length; ) index += this.#take(index);
  }

  /** Returns how many lines it took. */
  #take(index: number): number {
    const { lines, page } = this.region;
    const line = lines[index] as Line;
    const kind = this.#kindOf(line);
    const block: Block = { kind, lines: [line], page, indent: line.left - this.#left };
    const found = line.table
      ? { table: line.table, length: 1 }
      : (kind === 'paragraph' || (/item|heading/.test(kind) && cellsOf(line).length > 2)) && tableAt(lines, index);
    if (found) {
      this.blocks.push({ ...block, kind: 'table', table: found.table });
      return found.length;
    }
    const last = this.blocks.at(-1);
    const target = last && this.#continues(last, line, kind) ? last : block;
    if (target === block) this.blocks.push(block);
    else target.lines.push(line);
    if (kind === 'entry') target.kind = kind;
    target.isFull = line.right > this.#right - line.size * 4;
    return 1;
  }

  #kindOf(line: Line): Block['kind'] {
    const text = textOf(line);
    if (LEADER.test(text.slice(-200))) return 'entry';
    const isLarge = line.size >= this.type.bodySize * 1.14;
    if (isLarge && /\p{L}|^[\d.]+$/u.test(text) && !BULLET.test(text)) return 'heading';
    if (line.spans[0]?.opensItem || (BULLET.test(text) && !line.spans[0]?.isMono)) return 'item';
    return isCode(line) ? 'code' : isItem(text) ? 'item' : 'paragraph';
  }

  #continues(block: Block, line: Line, kind: Block['kind']): boolean {
    const last = block.lines.at(-1) as Line;
    const em = line.size;
    const gap = (line.y - last.y) / Math.max(em, last.size);
    if (block.kind === 'code' && kind === 'code') return gap < this.type.leading * 2.6;
    if (block.kind === 'table' || block.kind === 'entry') return false;
    if (line.spans[0]?.opensItem) return false;
    if (block.kind === 'heading' && kind === 'heading' && block.lines.length === 1 && CHAPTER.test(textOf(last)))
      return true;
    if (block.kind === 'heading' || kind === 'heading')
      return block.kind === kind && em === last.size && gap < 1.5 && !/^\d+(\.\d+)+\s/.test(textOf(line));
    if (gap > this.type.leading * 1.17 || block.kind === 'code') return false;
    if (Math.abs(em - last.size) > 0.6 && !isCode(line) && !isCode(last)) return false;

    const [text, before] = [textOf(line), textOf(last)];
    // Had the paragraph gone on, this line's first word would have fitted on the one before.
    const firstWord = ((line.right - line.left) / text.length) * (/^[^\s\u3000-\u9fff]*/.exec(text)?.[0].length ?? 0);
    const hadRoom = this.#right - last.right > firstWord + em * 2;
    const isEnded = SENTENCE_END.test(before);
    if (kind === 'entry') return !hadRoom && block.lines.length === 1 && line.left > last.left;
    if (kind === 'code') return !hadRoom && !isEnded;
    if (kind === 'item' || LABEL.test(text))
      return (
        !/^[•◦▪●]/.test(text) &&
        !hadRoom &&
        !isEnded &&
        (block.kind !== 'item' || line.left > (block.lines[0]?.left ?? 0) + em / 2) &&
        !LABEL.test(textOf(block.lines[0] as Line))
      );
    const isCentred = Math.abs(line.left + line.right - last.left - last.right) < em && line.left > this.#left + em;
    if (isCentred && isBold(last) && isBold(line)) return true;
    if (isBold(last) !== isBold(line) && (isBold(last) ? hadRoom : isEnded)) return false;
    if (line.spans[0]?.parts?.heading !== last.spans.at(-1)?.parts?.heading) return false;
    if (last.spans.at(-1)?.isField || /^[☐☒☑]/.test(text)) return false;
    if (block.lines.length === 1 && this.type.isBookmarked(before)) return false;
    if (
      block.kind === 'item' &&
      !block.lines[0]?.spans[0]?.opensItem &&
      line.left < (block.lines[0]?.left ?? 0) + em / 4 &&
      (isEnded || hadRoom)
    )
      return false;
    if (hadRoom) return !isEnded && (/^\p{Ll}/u.test(text) || /[,-]$/.test(before)) && line.left < last.left + em * 2;
    const isIndented = line.left > last.left + em * 0.7;
    return !(isIndented && isEnded && (block.lines.length > 1 || block.kind === 'paragraph') && !LABEL.test(before));
  }
}

/** Whether a block that opens a column goes on with one that the column before left open. */
function resumes(open: Block, block: Block): boolean {
  const [last, first] = [open.lines.at(-1) as Line, block.lines[0] as Line];
  if (open.kind === 'code') return block.kind === 'code' && block.page > open.page;
  // An item that goes on from the page before is tagged anew, but has no marker and no capital.
  const isPlain =
    block.kind === 'paragraph' || (block.kind === 'item' && open.isFull && /^\p{Ll}/u.test(textOf(first)));
  if (!isPlain || !/^(paragraph|item)$/.test(open.kind) || last.size !== first.size) return false;
  if (SENTENCE_END.test(textOf(last))) return false;
  return (
    /^\p{Ll}/u.test(textOf(first)) || (open.isFull === true && open.lines.length > 1 && block.indent < first.size / 2)
  );
}

const headOf = ([row = []]: Table): string => row.map((cell) => cell.map(textOf).join(' ')).join('|');

/** Adds a table that opens a page to the one that closed the page before, if it has its columns. */
function joinTables(open: Block | undefined, block: Block | undefined): boolean {
  if (!open?.table || !block?.table) return false;
  if (open.table[0]?.length !== block.table[0]?.length) return false;
  for (const row of block.table.slice(headOf(block.table) === headOf(open.table) ? 1 : 0)) open.table.push(row);
  return true;
}

/** The blocks of a whole document. A paragraph is one block, across columns, pages and the footnotes between. */
export function readBlocks(regions: Region[], type: Typography): Block[] {
  const blocks: Block[] = [];
  let lastPage = 0;
  for (const region of regions) {
    const found = new BlockReader(region, type).blocks.map((block, index, all) =>
      settleKind(block, all[index + 1], type),
    );
    const [first] = found;
    const open = blocks
      .slice(-8)
      // Some pages between may not have been asked for.
      .filter(() => region.page - lastPage <= 1)
      .findLast(({ lines: [line] }) => (line?.size ?? 0) >= (first?.lines[0]?.size ?? 0) - 0.5);
    if (first && open && (open.kind !== 'code' || open === blocks.at(-1)) && resumes(open, first)) {
      open.lines.push(...first.lines);
      open.isFull = first.isFull;
      found.shift();
    } else if (region.page - lastPage === 1 && joinTables(blocks.at(-1), first)) found.shift();
    for (const block of found) blocks.push(block);
    lastPage = region.page;
  }
  return blocks;
}
