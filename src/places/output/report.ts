import type { AuditRow } from '../audit/audit.js';
import type { StoreSearch } from '../find/findings.js';
import type { Conflict, PlaceField } from '../place.js';

/** All that a run has to show. */
export interface Report extends StoreSearch {
  /** The site or files that were read. */
  subject: string;
  audit?: { rows: AuditRow[]; fields: readonly PlaceField[]; listName: string };
}

export const describeConflict = ({ field, values }: Conflict): string =>
  `${field}: ${values.map(({ value, source }) => `${value} (${source})`).join(' or ')}`;

export const describeRoutes = ({ foundBy }: StoreSearch): string =>
  foundBy.map(({ via, pages }) => `${via} (${pages} ${pages === 1 ? 'page' : 'pages'})`).join(', ');
