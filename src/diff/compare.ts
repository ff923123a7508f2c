import { option, usageError } from '../core/index.js';
import type { Table } from '../tabular/index.js';
import type { Change } from './change.js';
import { comparableMaps, isMapTable } from './maps.js';
import { diffRecords } from './records.js';

export interface Comparison {
  changes: Change[];
  /** The fields by which records were matched. Empty when only equal ones were. */
  key?: string[];
}

/** Someone may have retyped the headers of a spreadsheet in another case. */
function withHeadersOf({ columns: wanted }: Table, table: Table): Table {
  const spellings = new Map(
    wanted.filter((name) => !table.columns.includes(name)).map((name) => [name.toLowerCase(), name]),
  );
  const rename = (name: string): string => (wanted.includes(name) ? name : (spellings.get(name.toLowerCase()) ?? name));
  if (table.columns.every((name) => rename(name) === name)) return table;
  const rows = table.rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [rename(name), value])),
  );
  return { ...table, columns: table.columns.map(rename), rows };
}

/** Compares two runs of one command. `key` names the fields that identify a record, in place of a guess. */
export async function compareRuns(older: Table, later: Table, key?: string[]): Promise<Comparison> {
  const newer = withHeadersOf(older, later);
  const filled = [older, newer].filter(({ rows }) => rows.length > 0);
  if (!key && filled.every(isMapTable))
    return { changes: diffRecords(...comparableMaps(older, newer), ['url']).changes };
  const { diffPlaces, isPlacesTable } = await import('../places/index.js');
  if (!key && filled.every(isPlacesTable)) {
    const changes = diffPlaces(older, newer).map(({ change, label, place, fields }) => ({
      change,
      key: label,
      record: place,
      fields,
    }));
    return { changes };
  }
  if (
    filled.length === 2 &&
    !older.columns.some((name) => newer.columns.some((other) => other.split('.')[0] === name.split('.')[0]))
  )
    throw usageError('The two files have no field in common. Compare two runs of the same command.');

  const { fields, ...comparison } = diffRecords(older.rows, newer.rows, key);
  const unknown = key?.find((name) => !fields.includes(name));
  if (unknown && filled.length > 0)
    throw usageError(
      `No record has a field "${unknown}". Give ${option('keys')} one of: ${fields.slice(0, 20).join(', ')}.`,
    );
  return comparison;
}
