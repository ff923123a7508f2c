import { type Details, fieldText, type Place, type PlaceField } from '../place.js';
import { type IsBrand, learnBrands } from '../values/name.js';
import { isSame } from '../values/same.js';
import type { ListedStore } from './list.js';
import { matchStores } from './match.js';

export const STATUSES = ['differs', 'only-in-list', 'only-on-site', 'not-checked', 'match'] as const;
export type Status = (typeof STATUSES)[number];

export interface Difference {
  field: PlaceField;
  list: string;
  site: string;
  /** `spelling` comes only from a strict audit. */
  kind: 'value' | 'missing' | 'spelling';
}

export interface AuditRow {
  status: Status;
  differences: Difference[];
  matchedBy: string[];
  list?: ListedStore;
  site?: Place;
  /** For a store that was not seen on the site: why it could not be checked, or that its page is gone. */
  note?: string;
}

export interface AuditOptions {
  fields: readonly PlaceField[];
  strict?: boolean;
}

export const DEFAULT_FIELDS = ['name', 'street', 'city', 'region', 'postalCode', 'phone'] as const;

function differenceIn(
  field: PlaceField,
  listed: Details,
  site: Place,
  isBrand: IsBrand,
  strict?: boolean,
): Difference[] {
  const list = fieldText(listed, field);
  // A page that contradicts itself is right only if all that it says is.
  const disputed = site.conflicts.find((conflict) => conflict.field === field)?.values ?? [];
  const readings = [site, ...disputed.map(({ value }) => ({ ...site, [field]: value }))];
  const wrong = readings.find((reading) => !isSame(field, listed, reading, isBrand));
  const shown = fieldText(wrong ?? site, field);
  if (!wrong)
    return strict && field !== 'geo' && list !== shown ? [{ field, list, site: shown, kind: 'spelling' }] : [];
  // Many countries' addresses are complete without a region.
  if (field === 'region' && !(list && shown) && !strict) return [];
  return [{ field, list, site: shown, kind: list && shown ? 'value' : 'missing' }];
}

/** One row for each store of the list, in its order, then one for each store that only the site has. */
export function auditStores(listed: ListedStore[], found: Place[], { fields, strict }: AuditOptions): AuditRow[] {
  const pairs = new Map(matchStores(listed, found).map((pair) => [pair.left, pair]));
  const isBrand = learnBrands(listed, found);
  const rows = listed.map((list, position): AuditRow => {
    const pair = pairs.get(position);
    const site = found[pair?.right ?? -1];
    if (!pair || !site) return { status: 'only-in-list', differences: [], matchedBy: [], list };
    const differences = fields.flatMap((field) => differenceIn(field, list, site, isBrand, strict));
    return { status: differences.length > 0 ? 'differs' : 'match', differences, matchedBy: pair.by, list, site };
  });
  const matched = new Set(rows.map(({ site }) => site));
  const rest = found.filter((site) => !matched.has(site));
  return [...rows, ...rest.map((site): AuditRow => ({ status: 'only-on-site', differences: [], matchedBy: [], site }))];
}

export const countStatus = (rows: AuditRow[], status: Status): number =>
  rows.filter((row) => row.status === status).length;
