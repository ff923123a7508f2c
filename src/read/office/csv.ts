import { createElement } from '../../dom/index.js';
import { parseCsv } from '../../tabular/index.js';
import type { Draft, Work } from '../files/work.js';

/** A CSV file as a table. Lines of one cell above it, such as a title, stay above it. */
export async function readCsv(bytes: Uint8Array, work: Work): Promise<Draft> {
  const { grid } = await parseCsv(new TextDecoder().decode(bytes), work.name);
  const rows = grid.map(({ cells }) => cells).filter((cells) => cells.some(Boolean));
  const start = rows.findIndex((cells) => cells.filter(Boolean).length > 1);
  const above = rows.splice(0, Math.max(0, start)).map((cells) => createElement('p', {}, [cells.join('')]));
  const body = rows.map((cells, index) =>
    createElement(
      'tr',
      {},
      cells.map((cell) => createElement(index === 0 ? 'th' : 'td', {}, [cell])),
    ),
  );
  return {
    element: createElement('div', {}, [...above, createElement('table', {}, [createElement('tbody', {}, body)])]),
  };
}
