import { type Json, type JsonObject, option, usageError } from '../core/index.js';
import type { Product } from '../extract/index.js';
import type { ResultOf } from '../operations/index.js';
import type { Place } from '../places/index.js';
import type { OptionsFor } from './functions.js';
import { type Rows, reading, rowsOf, type Source } from './results.js';

type Sources = Source | readonly (string | URL)[];

export interface ExtractOptions extends OptionsFor<'extract', 'sources'> {}
export interface PlacesOptions extends OptionsFor<'places', 'sources'> {}
export interface AuditOptions extends OptionsFor<'audit', 'sources'> {
  compare: string;
}
export interface DiffOptions extends OptionsFor<'diff', 'old' | 'new'> {}

type GivesObjects = { records: true } | { examples: object | string } | { schema: object | string; prompt?: undefined };

export type AuditRow = Extract<ResultOf<'places'>, { status: string }>;
export type Change = ResultOf<'diff'>;

/** The rows that `sitesift extract` gives. Name their type if you know it. */
export function extract<Row = Product>(source: Sources, options: ExtractOptions & { product: true }): Rows<Row>;
export function extract<Row = JsonObject>(source: Sources, options: ExtractOptions & GivesObjects): Rows<Row>;
export function extract<Row = Json>(source: Sources, options?: ExtractOptions): Rows<Row>;
export function extract<Row>(source: Sources, options: ExtractOptions = {}): Rows<Row> {
  return rowsOf({ name: 'extract', ...reading(source), options });
}

/** A chain's stores. */
export const places = (source: Sources, options: PlacesOptions = {}): Rows<Place> =>
  rowsOf({ name: 'places', ...reading(source), options });

/** A chain's stores, set against the company's own list. */
export function audit(source: Sources, options: AuditOptions): Rows<AuditRow> {
  if (!options?.compare) throw usageError(`audit() needs ${option('compare')}, the company's list.`);
  return rowsOf({ name: 'audit', ...reading(source), options });
}

/** What changed between two outputs of `map`, `extract` or `places`, each a file or the records themselves. */
export const diff = (
  earlier: string | readonly unknown[],
  later: string | readonly unknown[],
  options: DiffOptions = {},
): Rows<Change> => rowsOf({ name: 'diff', given: { old: earlier, new: later }, options });
