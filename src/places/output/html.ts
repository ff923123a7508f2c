import { escapeHtml, plural } from '../../core/index.js';
import { type AuditRow, countStatus, STATUSES, type Status } from '../audit/audit.js';
import type { Details, Place } from '../place.js';
import {
  addressOf,
  fieldName,
  link,
  marked,
  phoneText,
  type RowGroup,
  rowNote,
  section,
  small,
  sourceName,
  sourceNote,
  storeCell,
  table,
} from './html-parts.js';
import { STYLE } from './html-style.js';
import { describeRoutes, type Report } from './report.js';

const STATUS_NAMES: Record<Status, [title: string, meaning: string]> = {
  differs: ['Different', 'The website and the list disagree about these stores.'],
  'only-in-list': ['Only in the list', 'These stores were not found on the website.'],
  'only-on-site': ['Only on the website', 'These stores are not in the list.'],
  'not-checked': ['Not checked', 'A part of the website could not be read, so nothing is known about these stores.'],
  match: ['Matching', 'The website and the list agree about these stores.'],
};
/** A longer table of stores that need no attention starts folded. */
const MAX_UNFOLDED = 50;

const contactCells = (store: Details & Partial<Place>): string[] => [
  escapeHtml(addressOf(store)) + sourceNote(store, 'street'),
  store.phone ? phoneText(store.phone) + sourceNote(store, 'phone') : '',
];

const placeGroup = (place: Place): RowGroup => [
  storeCell(place),
  [[...contactCells(place), escapeHtml(place.hours ?? '')]],
];

function auditGroup({ list, site, differences, note }: AuditRow): RowGroup {
  const store = {
    ...(site ?? list),
    name: [list?.name, site?.name].sort((a = '', b = '') => b.length - a.length)[0],
    code: list?.code ?? site?.code,
  };
  if (differences.length === 0) return [storeCell(store, rowNote(list)) + small(note), [contactCells(store)]];
  const rows = differences.map((difference) => {
    const { field, kind } = difference;
    const disputed = site?.conflicts.find((conflict) => conflict.field === field)?.values;
    const source = disputed?.find(({ value }) => value === difference.site)?.source;
    return [
      fieldName(field) + (kind === 'spelling' ? small('spelling only') : ''),
      marked(difference.list, difference.site, difference),
      marked(difference.site, difference.list, difference) +
        (source ? small(sourceName(source)) : sourceNote(site ?? {}, field)),
    ];
  });
  return [storeCell(store, site?.city, rowNote(list)), rows];
}

function statusSection(all: AuditRow[], status: Status): string {
  const rows = all.filter((row) => row.status === status);
  const headers = status === 'differs' ? ['Field', 'In the list', 'On the website'] : ['Address', 'Phone'];
  const body = table(['Store', ...headers], rows.map(auditGroup));
  const [title, meaning] = STATUS_NAMES[status];
  const isFolded = status === 'match' && rows.length > MAX_UNFOLDED;
  return section(
    status,
    title,
    rows.length,
    meaning,
    isFolded ? `<details><summary>Show them</summary>${body}</details>` : body,
  );
}

function conflictsSection(places: Place[]): string {
  const groups = places
    .filter(({ conflicts }) => conflicts.length > 0)
    .map(
      (place): RowGroup => [
        storeCell(place, place.city),
        place.conflicts.map(({ field, values }) => [
          fieldName(field),
          ...values.map(
            ({ value, source }) =>
              (field === 'phone' ? phoneText(value) : escapeHtml(value)) + small(sourceName(source)),
          ),
        ]),
      ],
    );
  const meaning = 'The website gives two different values for these stores.';
  const body = table(['Store', 'Field', 'One value', 'The other'], groups);
  return section('conflicts', 'Contradictions on the website', groups.length, meaning, body);
}

function unreadSection({ unread }: Report): string {
  const groups = unread.map(({ url, reason }): RowGroup => [link(url, url), [[escapeHtml(reason)]]]);
  const meaning = 'These look like store pages, but gave no store. Check them by hand.';
  return section('unread', 'Pages not read', groups.length, meaning, table(['Page', 'Problem'], groups));
}

function auditParts({ rows, fields, listName }: NonNullable<Report['audit']>, report: Report): string[] {
  const counts = STATUSES.filter((status) => status !== 'not-checked' || countStatus(rows, status) > 0).map(
    (status) =>
      `<a class="${status}" href="#${status}"><b>${countStatus(rows, status)}</b>${STATUS_NAMES[status][0]}</a>`,
  );
  const inList = plural(rows.length - countStatus(rows, 'only-on-site'), 'store');
  const scope = `${plural(report.places.length, 'store')} on the website, against ${inList} in ${listName}. Compared: ${fields.map(fieldName).join(', ')}.`;
  return [
    `<p class="quiet">${escapeHtml(scope)}</p><nav class="counts">${counts.join('')}</nav>`,
    ...STATUSES.filter((status) => status !== 'match').map((status) => statusSection(rows, status)),
    conflictsSection(report.places),
    unreadSection(report),
    statusSection(rows, 'match'),
  ];
}

/** One file that needs no network and runs no script. */
export function toHtml(report: Report, date = new Date()): string {
  const { audit, places, subject, warnings } = report;
  const title = escapeHtml(`${audit ? 'Store audit' : 'Stores'}: ${subject}`);
  const [lead, ...sections] = audit
    ? auditParts(audit, report)
    : [
        `<p class="quiet">${plural(places.length, 'store')}.</p>`,
        table(['Store', 'Address', 'Phone', 'Hours'], places.map(placeGroup)),
        conflictsSection(places),
        unreadSection(report),
      ];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head>
<body><h1>${title}</h1>
<p class="quiet">Checked on <time>${date.toLocaleDateString('en-GB', { dateStyle: 'long' })}</time>.</p>
${[lead, ...warnings.map((warning) => `<p class="warning">${escapeHtml(warning)}</p>`), ...sections].filter(Boolean).join('\n')}
<footer class="quiet">Made with sitesift. Stores were found through ${escapeHtml(describeRoutes(report).replace('what you named', 'the pages given'))}.</footer>
</body></html>
`;
}
