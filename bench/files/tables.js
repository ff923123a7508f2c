// The measure of the ICDAR 2013 table competition: which cells are neighbours, across and down.
import { DomUtils, parseDocument } from 'htmlparser2';
import MarkdownIt from 'markdown-it';
import { wordsOf } from './words.js';

export const plain = (text = '') => wordsOf(text).join('');

/** Each text with the next different one in its row and in its column. A merged cell thus counts once. */
export function neighboursIn(grids) {
  const pairs = new Set();
  for (const grid of grids) {
    const rows = grid.map((row) => row.map(plain));
    const width = Math.max(0, ...rows.map((row) => row.length));
    const columns = Array.from({ length: width }, (_, x) => rows.map((row) => row[x]));
    for (const [sign, lines] of Object.entries({ '→': rows, '↓': columns }))
      for (const line of lines.map((all) => all.filter(Boolean)))
        for (const [index, text] of line.slice(1).entries())
          if (text !== line[index]) pairs.add(line[index] + sign + text);
  }
  return [...pairs];
}

/** The tables of some HTML, with a merged cell in each place that it covers. */
export function gridsInHtml(html) {
  return DomUtils.getElementsByTagName('table', parseDocument(html)).map((table) => {
    const rows = DomUtils.getElementsByTagName('tr', table);
    const grid = rows.map(() => []);
    for (const [y, row] of rows.entries()) {
      let x = 0;
      for (const cell of row.children.filter(({ name }) => name)) {
        while (grid[y][x] !== undefined) x++;
        const [wide, high] = [Number(cell.attribs.colspan ?? 1), Number(cell.attribs.rowspan ?? 1)];
        for (const covered of grid.slice(y, y + high))
          for (let at = x; at < x + wide; at++) covered[at] = DomUtils.textContent(cell);
      }
    }
    return grid.map((row) => Array.from(row));
  });
}

export const gridsInMarkdown = (markdown) => gridsInHtml(new MarkdownIt({ html: true }).render(markdown));

const TABULAR = /\\begin\{tabular\}(?:\[\w\])?\{.*\}[ \t]*(?:\\\w+)?\n([\s\S]*?)\\end\{tabular\}/g;
const RULE = /\\(?:cline|cmidrule|noalign|rule|[vh]space|label)(?:\(\w+\)|\[[^\]]*\])?(?:\{[^{}]*\})+/g;
const SPANNING = /\\multicolumn\{(\d+)\}\{(?:[^{}]|\{[^{}]*\})*\}/;

/** The tables in the source of a LaTeX document. */
export function gridsInTex(tex) {
  const cellsOf = (cell) => {
    const text = cell.replace(SPANNING, '').replace(/\\multirow\{\d+\}\{[^{}]*\}|\\[a-z]+/gi, '');
    return Array(Number(SPANNING.exec(cell)?.[1] ?? 1)).fill(text);
  };
  return [...tex.replace(/(?<!\\)%.*/g, '').matchAll(TABULAR)].map(([, body]) =>
    body
      .replace(RULE, '')
      .split(/\\\\(?:\[[^\]]*\])?/)
      .map((row) => row.split(/(?<!\\)&/).flatMap(cellsOf))
      .filter((row) => row.some(plain)),
  );
}
