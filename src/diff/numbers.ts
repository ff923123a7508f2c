import type { Flat } from './flat.js';

type Mark = '.' | ',';

/** A number, perhaps beside a unit or a currency. One with a leading zero is a code. */
const AMOUNT = /^(\D{0,5}?)((?!0\d)\d(?:[\d.,'’\s]{0,30}\d)?)(\D{0,5})$/;
const FORMS: Record<Mark, RegExp> = {
  '.': /^(\d+|[1-9]\d{0,2}(?:[,'’\s]\d{3})+)(?:\.(\d+))?$/,
  ',': /^(\d+|[1-9]\d{0,2}(?:[.'’\s]\d{3})+)(?:,(\d+))?$/,
};
/** In these, 1.10 is not 1.1. */
const NUMBERING = /version|release|section|chapter|^v(er)?$/i;

/** An amount in one spelling, if it can be read with that decimal mark. */
function readWith(mark: Mark, text: string): string | undefined {
  const [, before = '', number = '', after = ''] = AMOUNT.exec(text) ?? [];
  const [, whole, fraction = ''] = FORMS[mark].exec(number) ?? [];
  return whole && `${before.trim()}${whole.replace(/\D/g, '')}${`.${fraction}`.replace(/\.?0*$/, '')}${after.trim()}`;
}

/** The decimal mark of a column, going by the values that can have only one. */
function markOf(texts: string[]): Mark | undefined {
  let balance = 0;
  for (const text of texts) balance += Number(Boolean(readWith('.', text))) - Number(Boolean(readWith(',', text)));
  return balance === 0 ? undefined : balance > 0 ? '.' : ',';
}

/** Makes `4,50`, `4.50` and `4.5` compare equal in a field. A `1,234` that its column does not explain stays text. */
export function unifyNumbers(name: string, ...runs: Flat[][]): void {
  if (NUMBERING.test(name)) return;
  const columns = runs.map((rows) => rows.flatMap(({ values }) => values.get(name) ?? []));
  const marks = columns.map((cells) =>
    cells.some(({ value }) => typeof value === 'number') ? '.' : markOf(cells.map(({ text }) => text)),
  );
  columns.forEach((cells, run) => {
    const mark = marks[run] ?? marks.find(Boolean);
    for (const cell of cells) {
      const [point, comma] = [readWith('.', cell.text), readWith(',', cell.text)];
      const isAmbiguous = point && comma && point !== comma;
      cell.compared = (isAmbiguous ? mark && readWith(mark, cell.text) : (point ?? comma)) ?? cell.text;
    }
  });
}
