import { decodeXML } from 'entities';
import { named, type Parts, parseXml, textOf, unreadable } from './archive.js';

export const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`(?:^| )${name}="([^"]*)"`).exec(tag)?.[1];

export const SHEET = /^xl\/worksheets\/[^/]+\.xml$/;
const FILLED_CELL = /<c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>/]*>/g;
const MAX_CELLS = 4_000_000;

/** The library makes room for every cell between a sheet's first and its last. */
export function refuseVastSheets(parts: Parts, name: string): void {
  for (const [, bytes] of Object.entries(parts).filter(([path]) => SHEET.test(path))) {
    let [left, right, top, bottom] = [Infinity, 0, Infinity, 0];
    for (const [, letters = '', digits] of textOf(bytes).matchAll(FILLED_CELL)) {
      const [column, row] = [
        [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
        Number(digits),
      ];
      [left, right, top, bottom] = [
        Math.min(left, column),
        Math.max(right, column),
        Math.min(top, row),
        Math.max(bottom, row),
      ];
    }
    const [wide, high] = [right - left + 1, bottom - top + 1];
    if (right > 0 && wide * high > MAX_CELLS)
      throw unreadable(name, `has a sheet of ${high} rows by ${wide} columns, which is too large. Save it as CSV`);
  }
}

/** What a workbook keeps apart from its cells. */
export class Workbook {
  /** The number format of each style. */
  readonly #formats: (string | undefined)[];
  #strings?: string[];

  constructor(private readonly parts: Parts) {
    const styles = parseXml(textOf(parts['xl/styles.xml']));
    const own = named('numFmt', named('numFmts', styles)).map(
      ({ attribs }) => [attribs.numFmtId, attribs.formatCode] as const,
    );
    const codes = new Map([['9', '0%'], ['10', '0.00%'], ...own]);
    this.#formats = named('xf', named('cellXfs', styles)).map(({ attribs }) => codes.get(attribs.numFmtId));
  }

  /** A number as it is shown, where the stored one would mislead: a percentage, or a code with leading zeros. */
  shown(value: number, style: number): string | undefined {
    const format = this.#formats[style]?.split(';')[0] ?? '';
    if (/^0{2,}$/.test(format) && Number.isInteger(value) && value >= 0)
      return String(value).padStart(format.length, '0');
    const percent = /[0#](?:\.([0#]+))?(?:\\? )?%/.exec(format);
    return percent ? `${(value * 100).toFixed(Math.min(20, percent[1]?.length ?? 0))}%` : undefined;
  }

  string(index: number): string {
    this.#strings ??= textOf(this.parts['xl/sharedStrings.xml'])
      .split(/<si[ >/]/)
      .slice(1);
    return decodeXML((this.#strings[index] ?? '').replace(/<rPh[\s\S]*?<\/rPh>|<[^>]*>/g, ''));
  }

  /** The address that each linked cell leads to. */
  linksIn(xml: string, path: string): Map<string | undefined, string | undefined> {
    const relations = named('Relationship', parseXml(textOf(this.parts[path.replace(/[^/]+$/, '_rels/$&.rels')])));
    const targets = new Map(relations.map(({ attribs }) => [attribs.Id, attribs.Target]));
    return new Map(
      (xml.match(/<hyperlink [^>]*>/g) ?? []).map((tag) => [
        attribute(tag, 'ref')?.split(':')[0],
        targets.get(attribute(tag, 'r:id')),
      ]),
    );
  }
}
