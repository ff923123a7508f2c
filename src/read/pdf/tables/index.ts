import { splitWhere, toLine, toPieces } from '../lines.js';
import type { Line, Rules, Span } from '../model.js';
import { drawnTables, taggedTables } from './drawn.js';
import { type Found, ruledTables } from './ruled.js';

export { tableAt } from './aligned.js';
export { CAPTION } from './ruled.js';

/** The pieces of a page, in the order drawn, with one in the place of each table that shows before lines are read. */
export function withTables(spans: Span[], rules: Rules, em: number): Line[] {
  const owners = new Map<Span, Found>();
  const take = (find: (rest: Span[]) => Found[]): void => {
    for (const found of find(spans.filter((span) => !owners.has(span))))
      for (const span of found.spans) owners.set(span, found);
  };
  take((rest) => ruledTables(rest, rules, em));
  take((rest) => taggedTables(toPieces(rest)));
  take((rest) => drawnTables(toPieces(rest)));
  const placed = new Set<Found>();
  return splitWhere(spans, (span, before) => owners.get(span) !== owners.get(before)).flatMap((run) => {
    const found = owners.get(run[0] as Span);
    if (!found) return toPieces(run);
    if (placed.has(found)) return [];
    placed.add(found);
    return {
      ...toLine(found.spans),
      y: found.spans.reduce((top, { y }) => Math.min(top, y), Infinity),
      table: found.table,
    };
  });
}
