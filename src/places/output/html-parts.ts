import { escapeHtml } from '../../core/index.js';
import type { Difference } from '../audit/audit.js';
import type { ListedStore } from '../audit/list.js';
import type { Details, Place } from '../place.js';
import { toNational } from '../values/phone.js';
import { cityKey } from '../values/street.js';

const FIELD_NAMES: Record<string, string | undefined> = {
  postalCode: 'postal code',
  geo: 'coordinates',
  code: 'store code',
  url: 'web page',
};
const SOURCE_NAMES: Record<string, string | undefined> = {
  text: 'shown to visitors',
  link: 'from a link',
  page: "the page's address",
  data: "from the store finder's data",
  script: "from the page's script",
  attributes: "from the page's markup",
  schema: 'read by your schema',
};

export const fieldName = (field: string): string => FIELD_NAMES[field] ?? field;
export const small = (text: string | undefined): string => (text ? `<small>${escapeHtml(text)}</small>` : '');
export const link = (url: string | undefined, text: string): string =>
  url && /^https?:\/\//i.test(url)
    ? `<a href="${escapeHtml(url)}" rel="noreferrer">${escapeHtml(text)}</a>`
    : escapeHtml(text);

/** `source` is a kind of markup, or the address of another page. */
export const sourceName = (source: string): string =>
  SOURCE_NAMES[source] ?? (source.includes('/') ? source : `for search engines (${source})`);

/** Where the site gives a field. Of a value that visitors do not see, that comes first. */
export function sourceNote({ sources, unseen }: Partial<Place>, field: string): string {
  const source = sources?.[field];
  if (!source) return '';
  if (unseen?.includes(field))
    return `<small class="unseen">not shown to visitors; only in ${escapeHtml(source)}</small>`;
  return small(SOURCE_NAMES[source] ?? `from ${source}`);
}

export const rowNote = (list: ListedStore | undefined): string | undefined =>
  list && `${list.sheet ? `${list.sheet}, row` : 'Row'} ${list.line}`;

export const addressOf = ({ street, city, region, postalCode }: Details): string =>
  [street, city, [region, postalCode].filter(Boolean).join(' ')].filter(Boolean).join(', ');

export const storeCell = ({ name, url, code }: Details, ...notes: (string | undefined)[]): string =>
  link(url, name ?? 'Unnamed store') + small([code && `Store ${code}`, ...notes].filter(Boolean).join(' · '));

/** Keeps the country's code where it is all that tells a number from `other`. */
export function phoneText(phone: string, other?: string): string {
  const national = toNational(phone);
  const text = other && other !== phone && toNational(other) === national ? phone : national;
  return `<span class="phone">${escapeHtml(text)}</span>`;
}

/** Marks the words of a value that the other lacks, in any spelling unless spelling is the point. */
export function marked(value: string, other: string, { field, kind }: Difference): string {
  if (!value) return '<span class="quiet">none</span>';
  if (field === 'phone') return `<mark>${phoneText(value, other)}</mark>`;
  const keyOf = (word: string): string => (kind === 'spelling' ? word : cityKey(word.replace(/^suite/i, 'ste')));
  const shared = new Set(other.split(' ').map(keyOf));
  const words = value
    .split(' ')
    .map((word) => (shared.has(keyOf(word)) ? escapeHtml(word) : `<mark>${escapeHtml(word)}</mark>`));
  return words.join(' ').replaceAll('</mark> <mark>', ' ');
}

/** What one store or page has in a table: its first cell, and the other cells of each of its rows. */
export type RowGroup = [first: string, rows: string[][]];

/** Each cell carries its header, since on a narrow screen the cells stand below each other. */
export function table([firstHeader = '', ...headers]: string[], groups: RowGroup[]): string {
  const head = [firstHeader, ...headers]
    .map((header) => `<th scope="col"${/Field|Phone/.test(header) ? ' class="narrow"' : ''}>${header}</th>`)
    .join('');
  const cells = (row: string[]): string =>
    row.map((cell, index) => `<td data-label="${headers[index]}">${cell && `<div>${cell}</div>`}</td>`).join('');
  const body = groups.flatMap(([first, rows]) =>
    rows.map(
      (row, index) =>
        `<tr>${index === 0 ? `<td class="first" rowspan="${rows.length}">${first}</td>` : ''}${cells(row)}</tr>`,
    ),
  );
  return `<table><thead><tr>${head}</tr></thead><tbody>\n${body.join('\n')}\n</tbody></table>`;
}

export const section = (id: string, title: string, count: number, meaning: string, body: string): string =>
  count === 0 ? '' : `<h2 id="${id}">${title} (${count})</h2><p class="quiet">${meaning}</p>\n${body}`;
