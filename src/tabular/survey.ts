import { posix } from 'node:path';
import { formatBytes, option, SitesiftError } from '../core/index.js';
import { invalidTable } from './table.js';

/** What a workbook says of a sheet, before its cells are read. */
export interface SheetOutline {
  name: string;
  isHidden: boolean;
  /** The cells that hold a value. */
  filled: number;
  /** The cells from A1 to the last row and column in use, which is what reading it costs. */
  area: number;
  /** The cell farthest from A1. */
  farthest: string;
}

/** A workbook's XML is about this many times the size of the same table in CSV. */
const XML_OVERHEAD = 8;

type OnTag = (name: string, attributes: Record<string, string | undefined>) => void;

const columnNumber = (cell: string): number =>
  [...cell.replace(/\d+/, '')].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);

function measure(eachTag: (onTag: OnTag) => void): Omit<SheetOutline, 'name' | 'isHidden'> {
  let [cell, farthest, filled, rows, columns, lastRow, reach] = ['', '', 0, 0, 0, 0, 0];
  eachTag((name, { r = '' }) => {
    if (name === 'row') lastRow = Math.max(lastRow, Number(r) || 0);
    else if (name === 'c') cell = r;
    else if (name === 'v' || name === 'is') {
      const [row, column] = [Number(cell.replace(/\D+/, '')) || 0, columnNumber(cell)];
      filled++;
      [rows, columns] = [Math.max(rows, row), Math.max(columns, column)];
      if (row * column > reach) [reach, farthest] = [row * column, cell];
    }
  });
  return { filled, area: rows * columns + lastRow, farthest: farthest || `A${lastRow}` };
}

/** Lists a workbook's sheets. The library that reads the cells tells neither which are hidden nor how far they reach. */
export async function surveyWorkbook(zip: Uint8Array, name: string, maxBytes: number): Promise<SheetOutline[]> {
  const [{ unzipSync }, { Parser }] = await Promise.all([import('fflate'), import('htmlparser2')]);
  let room = maxBytes * XML_OVERHEAD;
  const files = unzipSync(zip, {
    filter(file) {
      room -= file.originalSize;
      if (room >= 0) return /\.(xml|rels)$/.test(file.name);
      const limit = formatBytes(maxBytes * XML_OVERHEAD);
      throw new SitesiftError(
        'BODY_TOO_LARGE',
        `${name} unpacks to more than ${limit}. Raise ${option('maxBytes')} to read it.`,
      );
    },
  });
  if (!files['xl/workbook.xml']) throw invalidTable(name, 'it is not an Excel workbook. Save it as .xlsx or CSV.');
  const tagsOf = (path: string) => (onTag: OnTag) =>
    new Parser(
      { onopentag: (tag, attributes) => onTag(tag.slice(tag.indexOf(':') + 1), attributes) },
      { xmlMode: true },
    ).end(new TextDecoder().decode(files[path]));

  const paths = new Map<string | undefined, string>();
  tagsOf('xl/_rels/workbook.xml.rels')((_, { Id, Target = '', Type = '' }) => {
    if (Type.endsWith('/worksheet')) paths.set(Id, posix.resolve('/xl', Target).slice(1));
  });
  const sheets: SheetOutline[] = [];
  tagsOf('xl/workbook.xml')((tag, attributes) => {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const path = tag === 'sheet' && paths.get(id);
    if (!path || !paths.delete(id)) return;
    sheets.push({
      name: attributes.name ?? '',
      isHidden: /hidden/i.test(attributes.state ?? ''),
      ...measure(tagsOf(path)),
    });
  });
  return sheets;
}
