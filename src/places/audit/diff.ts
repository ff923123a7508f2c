import { isJsonObject, type Json, type JsonObject } from '../../core/index.js';
import { cellText, type Table } from '../../tabular/index.js';
import { type Details, fieldText, labelOf, PLACE_FIELDS } from '../place.js';
import { learnBrands } from '../values/name.js';
import { isSame } from '../values/same.js';
import { matchStores } from './match.js';

export interface PlaceChange {
  change: 'opened' | 'closed' | 'changed';
  /** The store's row, from the newer run unless it closed. */
  place: JsonObject;
  label: string;
  fields: { field: string; old: string; new: string }[];
}

const isGeoJson = ({ rows }: Table): boolean => rows.length === 1 && rows[0]?.type === 'FeatureCollection';

/** Whether a table is an output of `places`. */
export const isPlacesTable = (table: Table): boolean =>
  isGeoJson(table) || ['sources', 'conflicts'].every((column) => table.columns.includes(column));

function rowsOf(table: Table): JsonObject[] {
  if (!isGeoJson(table)) return table.rows;
  const features = [table.rows[0]?.features].flat().filter(isJsonObject);
  return features.map(({ properties }) => properties).filter(isJsonObject);
}

const degrees = (cell: Json | undefined): number => Number(cellText(cell).replace(',', '.'));

function detailsOf(row: JsonObject): Details {
  const { latitude, longitude } = isJsonObject(row.geo) ? row.geo : row;
  const texts = Object.fromEntries(PLACE_FIELDS.map((field) => [field, cellText(row[field]) || undefined]));
  return {
    ...texts,
    geo: cellText(latitude) ? { latitude: degrees(latitude), longitude: degrees(longitude) } : undefined,
  };
}

/** The openings, closings and changes between two runs. Another spelling is no change. */
export function diffPlaces(oldTable: Table, newTable: Table): PlaceChange[] {
  const [oldRows, newRows] = [rowsOf(oldTable), rowsOf(newTable)];
  const [before, after] = [oldRows.map(detailsOf), newRows.map(detailsOf)];
  const earlier = new Map(matchStores(before, after).map(({ left, right }) => [right, left]));
  const isBrand = learnBrands(before, after);
  const changes = after.flatMap((now, position): PlaceChange[] => {
    const then = before[earlier.get(position) ?? -1];
    const store = { place: newRows[position] ?? {}, label: labelOf(now) };
    if (!then) return [{ change: 'opened', ...store, fields: [] }];
    const fields = PLACE_FIELDS.filter((field) => !isSame(field, then, now, isBrand)).map((field) => ({
      field,
      old: fieldText(then, field),
      new: fieldText(now, field),
    }));
    return fields.length > 0 ? [{ change: 'changed', ...store, fields }] : [];
  });
  const kept = new Set(earlier.values());
  const closed = before.flatMap((then, position): PlaceChange[] =>
    kept.has(position) ? [] : [{ change: 'closed', place: oldRows[position] ?? {}, label: labelOf(then), fields: [] }],
  );
  return [...changes, ...closed];
}
