import type { JsonObject } from '../core/index.js';
import { cellText, type Table } from '../tabular/index.js';

const CHECKED = ['finalUrl', 'canonical', 'noindex', 'issues'];

export const isMapTable = ({ columns }: Table): boolean =>
  columns.includes('url') &&
  !columns.includes('conflicts') &&
  (columns.includes('sources') || columns.every((name) => name === 'url' || name === 'status'));

/** Keeps the fields that both maps could hold, so that another format or a missing check is no change. */
export function comparableMaps(older: Table, newer: Table): [JsonObject[], JsonObject[]] {
  const isShared = (name: string): boolean => older.columns.includes(name) && newer.columns.includes(name);
  const fields = [
    'url',
    ...(isShared('sources') ? ['sources', 'title', 'lastmod'] : []),
    ...(isShared('status') ? ['status'] : []),
    ...(isShared('status') && isShared('sources') ? CHECKED : []),
  ];
  // A page that was not read has no `noindex`, and one that was has `false`.
  const pick = (row: JsonObject): JsonObject =>
    Object.fromEntries(fields.flatMap((name) => (/^(false)?$/i.test(cellText(row[name])) ? [] : [[name, row[name]]])));
  return [older.rows.map(pick), newer.rows.map(pick)];
}
