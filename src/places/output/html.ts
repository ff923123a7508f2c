import { escapeHtml, plural } from '../../core/index.js';
import { type AuditRow, countStatus, type Difference, STATUSES, type Status } from '../audit/audit.js';
import type { Details, Place } from '../place.js';
import { cityKey } from '../values/street.js';
import { STYLE } from './html-style.js';
import { describeRoutes, type Report } from './report.js';

const FIELD_NAMES: Record<string, string | undefined> = {
  postalCode: 'postal code',
  geo: 'coordinates',
  code: 'store code',
  url: 'web page',
};
const SOURCE_NAMES: Record<string, string | undefined> = { text: 'shown to visitors', link: 'dialled by the link' };
const STATUS_NAMES: Record<Status, [title: string, meaning: string]> = {
  differs: ['Different', 'The website and the list disagree about these stores.'],
  'only-in-list': ['Only in the list', 'These stores were not found on the website.'],
  'only-on-site': ['Only on the website', 'These stores are not in the list.'],
  match: ['Matching', 'The website and the list agree about these stores.'],
};
/** A longer table of stores that need no attention starts folded. */
const MAX_UNFOLDED = 50;

const fieldName = (field: string): string => FIELD_NAMES[field] ?? field;
const small = (text: string | undefined): string => (text ? `<small>${escapeHtml(text)}</small>` : '');
const link = (url: string | undefined, text: string): string =>
  url && /^https?:\/\//i.test(url)
    ? `<a href="${escapeHtml(url)}" rel="noreferrer">${escapeHtml(text)}</a>`
    : escapeHtml(text);

const addressOf = ({ street, city, region, postalCode }: Details): string =>
  [street, city, [region, postalCode].filter(Boolean).join(' ')].filter(Boolean).join(', ');

const storeCell = ({ name, url, code }: Details, note?: string): string =>
  link(url, name ?? 'Unnamed store') + small([code && `Store ${code}`, note].filter(Boolean).join(' · '));

function table(headers: string[], rows: string[]): string {
  const head = headers
    .map((header) => `<th scope="col"${/Field|Phone/.test(header) ? ' class="narrow"' : ''}>${header}</th>`)
    .join('');
  return `<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${rows.join('\n')}\n</tbody></table></div>`;
}

const cells = (...values: string[]): string => values.map((value) => `<td>${value}</td>`).join('');

/** Rows that share their first cell. */
const rowGroup = (first: string, rows: string[]): string =>
  rows
    .map((row, index) => `<tr>${index === 0 ? `<td rowspan="${rows.length}">${first}</td>` : ''}${row}</tr>`)
    .join('');

const section = (id: string, title: string, count: number, meaning: string, body: string): string =>
  count === 0 ? '' : `<h2 id="${id}">${title} (${count})</h2><p class="quiet">${meaning}</p>\n${body}`;

/** Marks the words of a value that the other lacks, in any spelling unless spelling is the point. */
function marked(value: string, other: string, kind: Difference['kind']): string {
  if (!value) return '<span class="quiet">none</span>';
  const keyOf = (word: string): string => (kind === 'spelling' ? word : cityKey(word.replace(/^suite/i, 'ste')));
  const shared = new Set(other.split(' ').map(keyOf));
  const words = value
    .split(' ')
    .map((word) => (shared.has(keyOf(word)) ? escapeHtml(word) : `<mark>${escapeHtml(word)}</mark>`));
  return words.join(' ').replaceAll('</mark> <mark>', ' ');
}

const differenceCells = ({ field, list, site, kind }: Difference): string =>
  cells(
    fieldName(field) + (kind === 'spelling' ? small('spelling only') : ''),
    marked(list, site, kind),
    marked(site, list, kind),
  );

function storesTable(stores: Details[], hasHours = false): string {
  const rows = stores.map((store) => {
    const texts = [addressOf(store), store.phone ?? '', ...(hasHours ? [store.hours ?? ''] : [])];
    return `<tr>${cells(storeCell(store), ...texts.map(escapeHtml))}</tr>`;
  });
  return table(['Store', 'Address', 'Phone', ...(hasHours ? ['Hours'] : [])], rows);
}

function statusSection(all: AuditRow[], status: Status): string {
  const rows = all.filter((row) => row.status === status);
  const storeOf = ({ list, site }: AuditRow): Details => ({
    ...(site ?? list),
    name: [list?.name, site?.name].sort((a = '', b = '') => b.length - a.length)[0],
    code: list?.code ?? site?.code,
  });
  const body =
    status === 'differs'
      ? table(
          ['Store', 'Field', 'In the list', 'On the website'],
          rows.map((row) => rowGroup(storeCell(storeOf(row), row.site?.city), row.differences.map(differenceCells))),
        )
      : storesTable(rows.map(storeOf));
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
  const disputed = places.filter(({ conflicts }) => conflicts.length > 0);
  const rows = disputed.map((place) =>
    rowGroup(
      storeCell(place, place.city),
      place.conflicts.map(({ field, values }) =>
        cells(
          fieldName(field),
          ...values.map(
            ({ value, source }) =>
              escapeHtml(value) +
              small(SOURCE_NAMES[source] ?? (source.includes('/') ? source : `for search engines (${source})`)),
          ),
        ),
      ),
    ),
  );
  const meaning = 'The website gives two different values for these stores.';
  return section(
    'conflicts',
    'Contradictions on the website',
    rows.length,
    meaning,
    table(['Store', 'Field', 'One value', 'The other'], rows),
  );
}

function unreadSection({ unread }: Report): string {
  const rows = unread.map(({ url, reason }) => `<tr>${cells(link(url, url), escapeHtml(reason))}</tr>`);
  const meaning = 'These look like store pages, but gave no store. Check them by hand.';
  return section('unread', 'Pages not read', rows.length, meaning, table(['Page', 'Problem'], rows));
}

function auditParts({ rows, fields, listName }: NonNullable<Report['audit']>, report: Report): string[] {
  const counts = STATUSES.map(
    (status) =>
      `<a class="${status}" href="#${status}"><b>${countStatus(rows, status)}</b>${STATUS_NAMES[status][0]}</a>`,
  );
  const inList = plural(rows.length - countStatus(rows, 'only-on-site'), 'store');
  const scope = `${plural(report.places.length, 'store')} on the website, against ${inList} in ${listName}. Compared: ${fields.map(fieldName).join(', ')}.`;
  const [differs = '', inListOnly = '', onSiteOnly = '', matching = ''] = STATUSES.map((status) =>
    statusSection(rows, status),
  );
  return [
    `<p class="quiet">${escapeHtml(scope)}</p><nav class="counts">${counts.join('')}</nav>`,
    differs,
    inListOnly,
    onSiteOnly,
    conflictsSection(report.places),
    unreadSection(report),
    matching,
  ];
}

/** One file that needs no network and runs no script. */
export function toHtml(report: Report): string {
  const { audit, places, subject, warnings } = report;
  const title = escapeHtml(`${audit ? 'Store audit' : 'Stores'}: ${subject}`);
  const [lead, ...sections] = audit
    ? auditParts(audit, report)
    : [
        `<p class="quiet">${plural(places.length, 'store')}.</p>`,
        storesTable(places, true),
        conflictsSection(places),
        unreadSection(report),
      ];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head>
<body><h1>${title}</h1>
${[lead, ...warnings.map((warning) => `<p class="warning">${escapeHtml(warning)}</p>`), ...sections].filter(Boolean).join('\n')}
<footer class="quiet">Made with sitesift. Stores were found through ${escapeHtml(describeRoutes(report).replace('what you named', 'the pages given'))}.</footer>
</body></html>
`;
}
