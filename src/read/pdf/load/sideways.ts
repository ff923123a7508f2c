import { splitWhere, textOf, toPieces } from '../lines.js';
import { middleOf, type Rule, type Sheet, type Span } from '../model.js';
import type { Frame } from './frame.js';

/** In ems. A wider box is no column of a table. */
const MAX_CELL_WIDTH = 9;
const MAX_CELL_HEIGHT = 30;

/** The nearest rules on either side of `at` that reach as far as `along`. */
function around(rules: Rule[], at: number, along: number): [before: number, after: number] {
  const places = rules.filter(({ from, to }) => from < along && to > along).map((rule) => rule.at);
  return [Math.max(...places.filter((place) => place < at)), Math.min(...places.filter((place) => place > at))];
}

/** Moves text that is turned on its side in a ruled cell, as the heads of narrow columns are, among the upright text. */
export function standUp(turned: Sheet, from: Frame, main: Sheet, to: Frame): void {
  const placed = toPieces(turned.spans).map((piece) => {
    const point = from.toPage(middleOf(piece), piece.y - piece.size * 0.3);
    const [x, y] = [to.along(...point), to.down(...point)];
    const [[left, right], [top, bottom]] = [around(main.rules.down, x, y), around(main.rules.across, y, x)];
    const fits = right - left < piece.size * MAX_CELL_WIDTH && bottom - top < piece.size * MAX_CELL_HEIGHT;
    return { piece, fits, left, right, top, bottom };
  });
  const cells = splitWhere(
    placed.filter(({ fits }) => fits),
    (one, before) => one.left !== before.left || one.top !== before.top,
  );
  for (const cell of cells) {
    const [{ piece, left, right, top, bottom }] = cell as [(typeof cell)[number]];
    const text = cell.map((one) => textOf(one.piece)).join(' ');
    const inset = (right - left) / 4;
    main.spans.push({
      ...(piece.spans[0] as Span),
      text,
      left: left + inset,
      right: right - inset,
      y: (top + bottom) / 2,
    });
  }
  turned.spans = placed.flatMap(({ piece, fits }) => (fits ? [] : piece.spans));
}
