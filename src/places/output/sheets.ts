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
};

export const isTextColumn = (column: string): boolean => /(^| )(phone|postalCode|code)$/.test(column);

const PLACE_COLUMNS = [
  ...PLACE_FIELDS.flatMap((field) => (field === 'geo' ? ['latitude', 'longitude'] : field)),
  'sources',
  'conflicts',
];

function placeRow({ geo, sources, conflicts, ...details }: Place): JsonObject {
  const read = Object.entries(sources).map(([field, source]) => `${field}: ${source}`);
  return { ...details, ...geo, sources: read.join('; '), conflicts: conflicts.map(describeConflict).join('; ') };
}

/** The store's name and address are always shown, so that a row can be told from the next. */
const shownFields = (compared: readonly PlaceField[]): PlaceField[] =>
  PLACE_FIELDS.filter((field) => compared.includes(field) || /^(name|street|city)$/.test(field));

function auditRow(
  { status, differences, matchedBy, list, site }: AuditRow,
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
    return { name: 'Audit', columns: Object.keys(blank), rows, fill: auditFill };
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
