import type { JsonObject } from '../../core/index.js';
import type { Sheet } from '../../tabular/index.js';
import { type AuditRow, STATUSES, type Status } from '../audit/audit.js';
import { fieldText, PLACE_FIELDS, type Place, type PlaceField } from '../place.js';
import { describeConflict, type Report } from './report.js';

const FILLS: Record<Status, string | undefined> = {
  match: '#dcf2e0',
  differs: '#ffd9d6',
  'only-in-list': '#ffefc2',
  'only-on-site': '#dbe9ff',
  'not-checked': '#e6e8ec',
};

export const isTextColumn = (column: string): boolean => /(^| )(phone|postalCode|code)$/.test(column);

const PLACE_COLUMNS = [
  ...PLACE_FIELDS.flatMap((field) => (field === 'geo' ? ['latitude', 'longitude'] : field)),
  'sources',
  'conflicts',
];

const describeSources = (
  { sources, unseen }: Pick<Place, 'sources' | 'unseen'>,
  fields = Object.keys(sources),
): string =>
  fields
    .flatMap((field) =>
      sources[field] ? `${field}: ${sources[field]}${unseen?.includes(field) ? ' (not shown)' : ''}` : [],
    )
    .join('; ');

function placeRow({ geo, sources, unseen, conflicts, ...details }: Place): JsonObject {
  return {
    ...details,
    ...geo,
    sources: describeSources({ sources, unseen }),
    conflicts: conflicts.map(describeConflict).join('; '),
  };
}

/** The store's name and address are always shown, so that a row can be told from the next. */
const shownFields = (compared: readonly PlaceField[]): PlaceField[] =>
  PLACE_FIELDS.filter((field) => compared.includes(field) || /^(name|street|city)$/.test(field));

function auditRow(
  { status, differences, matchedBy, list, site, note }: AuditRow,
  compared: readonly PlaceField[],
): JsonObject {
  const values = shownFields(compared).flatMap((field) => [
    [`list ${field}`, fieldText(list ?? {}, field)],
    [`site ${field}`, differences.find((each) => each.field === field)?.site ?? fieldText(site ?? {}, field)],
  ]);
  return {
    status,
    differences: differences.map(({ field, kind }) => (kind === 'value' ? field : `${field} (${kind})`)).join('; '),
    code: list?.code ?? site?.code ?? '',
    ...Object.fromEntries(values),
    url: site?.url ?? list?.url ?? '',
    'page conflicts': site?.conflicts.map(describeConflict).join('; ') ?? '',
    'matched by': matchedBy.join('; '),
    'list row': list?.line ?? '',
    ...(list?.sheet && { 'list sheet': list.sheet }),
    'site sources': site ? describeSources(site, shownFields(compared)) : '',
    note: note ?? '',
  };
}

function auditFill(row: JsonObject, column: string): string | undefined {
  if (column === 'status') return FILLS[row.status as Status];
  const field = /^(?:list|site) (\w+)$/.exec(column)?.[1];
  return field && String(row.differences).split(/[; ]+/).includes(field) ? FILLS.differs : undefined;
}

/** The audit or, without one, the stores, with a row for each in the report's order. */
export function mainSheet({ places, audit }: Report): Sheet {
  if (audit) {
    const blank = auditRow({ status: 'match', differences: [], matchedBy: [] }, audit.fields);
    const rows = audit.rows.map((row) => auditRow(row, audit.fields));
    const columns = [...new Set([blank, ...rows].flatMap((row) => Object.keys(row)))];
    return { name: 'Audit', columns, rows, fill: auditFill };
  }
  const fill: Sheet['fill'] = ({ conflicts }, column) =>
    conflicts && (column === 'conflicts' || `; ${conflicts}`.includes(`; ${column}: `)) ? FILLS.differs : undefined;
  return { name: 'Stores', columns: PLACE_COLUMNS, rows: places.map(placeRow), fill };
}

/** A workbook's sheets: what needs attention stands first, and what the search missed has a sheet of its own. */
export function workbookOf(report: Report): Sheet[] {
  const main = mainSheet(report);
  const order = ({ status }: JsonObject): number => STATUSES.indexOf(status as Status);
  const problems = [
    ...report.warnings.map((problem) => ({ problem })),
    ...report.unread.map(({ url, reason }) => ({ url, problem: reason })),
  ];
  return [
    { ...main, rows: main.rows.toSorted((a, b) => order(a) - order(b)) },
    ...(problems.length > 0 ? [{ name: 'Not read', columns: ['url', 'problem'], rows: problems }] : []),
  ];
}
