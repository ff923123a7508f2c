import { percentDecode, plural } from '../../core/index.js';
import type { StoreSearch, Unread } from '../find/findings.js';
import type { Details } from '../place.js';
import { codeKey, urlKey } from '../values/same.js';
import { wordsOf } from '../values/words.js';
import type { AuditRow } from './audit.js';

const wordsOfStore = ({ name, street, city, postalCode, code }: Details): Set<string> =>
  new Set([...[name, street, city, postalCode].flatMap(wordsOf), code].map(codeKey).filter(Boolean));

/** Finds the listed store that each page is about: by its address in the list, or by words of its path that fit no other store. */
function ownersOf(pages: Unread[], rows: AuditRow[]): Map<Unread, AuditRow> {
  const holders = new Map<string, AuditRow[]>();
  for (const row of rows)
    for (const key of row.list ? [...wordsOfStore(row.list), urlKey(row.list.url)] : [])
      holders.get(key)?.push(row) ?? holders.set(key, [row]);
  const soleHolder = (key: string): AuditRow[] => (holders.get(key)?.length === 1 ? (holders.get(key) ?? []) : []);
  const owners = new Map<Unread, AuditRow>();
  for (const page of pages) {
    const words = wordsOf(percentDecode(page.url.replace(/^\w+:\/\/[^/]+/, ''))).map(codeKey);
    // A number in a path may be anything, unless it is the store's code.
    const named = words.flatMap((word) =>
      soleHolder(word).filter(({ list }) => /\D{3}/.test(word) || codeKey(list?.code) === word),
    );
    const [owner, rival] = new Set(soleHolder(urlKey(page.url)).length > 0 ? soleHolder(urlKey(page.url)) : named);
    if (owner?.status === 'only-in-list' && !rival) owners.set(page, owner);
  }
  return owners;
}

/** A listed store is missing from the site only if every page that could hold it was read. */
export function markUnchecked(rows: AuditRow[], { unread, places, isCutShort }: StoreSearch): AuditRow[] {
  const known = new Set(places.map(({ url }) => urlKey(url)));
  const pages = unread.filter(({ url }) => !known.has(urlKey(url)));
  const owners = ownersOf(pages, rows);
  const pageOf = new Map([...owners].map(([page, row]) => [row, page]));
  const failed = pages.filter((page) => page.kind === 'failed' && !owners.has(page));
  const doubt = isCutShort
    ? 'The search did not see all of the site.'
    : failed.length > 0 &&
      `It may be on ${failed.length > 1 ? `one of ${plural(failed.length, 'page')} that could not be read, such as` : 'a page that could not be read:'} ${failed[0]?.url}`;
  return rows.map((row): AuditRow => {
    if (row.status !== 'only-in-list') return row;
    const page = pageOf.get(row);
    if (page?.kind === 'gone') return { ...row, note: `Its page is gone: ${page.url}` };
    const note = page
      ? `Its page ${page.kind === 'failed' ? 'could not be read' : 'gave no address'}: ${page.url}`
      : doubt;
    return note ? { ...row, status: 'not-checked', note } : row;
  });
}
