import { withoutControls } from '../../core/index.js';
import { escapeText } from '../sites/write.js';

/** Most cells need no escaping, and a large file has millions. */
const PLAIN = /^[\p{L}\p{N} .,:;/%+()'"?=@-]*$/u;

const toCell = (text: string): string =>
  PLAIN.test(text)
    ? text.trim()
    : withoutControls(text)
        .trim()
        .split(/\s*\n\s*/)
        .map(escapeText)
        .join('<br>')
        .replace(/\\?\|/g, '\\|');

const toRow = (cells: string[]): string => `| ${cells.map(toCell).join(' | ')} |`;

/** Rows of plain text as a Markdown table, at a small part of the cost of building and converting its HTML. */
export function toPlainTable(rows: string[][]): string {
  const [head, ...body] = rows;
  if (!head) return '';
  // A Markdown table shows no more cells than its head has.
  const width = rows.reduce((most, cells) => Math.max(most, cells.findLastIndex(Boolean) + 1), 1);
  const columns = Array.from({ length: width }, (_, index) => head[index] ?? '');
  return [toRow(columns), toRow(columns.map(() => '---')), ...body.map((cells) => toRow(cells.slice(0, width)))].join(
    '\n',
  );
}
