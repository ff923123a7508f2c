import { CONTACT_FIELDS, type Conflict, conflictOf, type Details, type Place } from '../place.js';
import { nameWords } from '../values/name.js';
import { isNationalLine } from '../values/phone.js';
import { contradict, share } from '../values/same.js';
import { compareStreets } from '../values/street.js';
import { keyOf } from '../values/words.js';
import { PLAIN_HEADING } from '../vocabulary.js';
import type { ShownPhone } from './phones.js';
import type { StorePage } from './store-page.js';

/** What a visitor sees of the page's own store. */
interface Visible {
  seen: Details;
  phones: ShownPhone[];
  /** The likeliest of them. */
  phone?: ShownPhone;
  /** The lines of the address, whole. */
  written: string;
}

/** Whether the heading names another branch of the brand than the markup does. */
function namesAnotherBranch(stated: Details, page: StorePage): boolean {
  const [written, shown] = [nameWords(stated.name), nameWords(page.heading?.text)];
  const onPage = new Set([page.title, ...page.mainLines.map(({ text }) => text)].flatMap(nameWords));
  const known = new Set([stated.name, stated.street, stated.city, stated.region].flatMap(nameWords));
  const isUnseen = written.some((word) => !onPage.has(word) && !/\d/.test(word));
  const isOther = shown.some((word) => !known.has(word) && !PLAIN_HEADING.test(word));
  return written[0] === shown[0] && Math.abs(written.length - shown.length) <= 1 && isUnseen && isOther;
}

/** For each field, whether a difference may be only in how the text was cut up, or in what it adds. */
function excuses(stated: Place, { seen, phones, phone, written }: Visible) {
  const isWritten = (value?: string): boolean => keyOf(written).includes(keyOf(value));
  const isNextDoor = compareStreets(stated.street ?? '', seen.street ?? '') === 'near';
  const isAlsoShown = phones.some(
    (each) => each.phone === stated.phone && !each.isLinkOnly && /store|side/.test(each.kind),
  );
  // "Customer service" in the store's own area code is its desk, not a call centre.
  const isLocalDesk =
    phone?.kind === 'central' && !isNationalLine(phone.phone) && stated.phone?.startsWith(phone.phone.slice(0, -7));
  // A British address may give its village, its post town or its county, as it likes.
  const isBritish = stated.country === 'GB';
  return {
    street: isWritten(stated.street) && /^\d.*\D$/.test(stated.street ?? '') && !isNextDoor,
    city: isWritten(stated.city) || (isBritish && share('postalCode', stated, seen)),
    region: isBritish,
    postalCode: false,
    phone: isAlsoShown || !(phone?.kind === 'store' || isLocalDesk),
  };
}

/** Where a page's markup and its text disagree in substance. */
export function findConflicts(stated: Place, visible: Visible, page: StorePage): Conflict[] {
  const { seen, phone } = visible;
  const isExcused = excuses(stated, visible);
  const conflicts = CONTACT_FIELDS.filter((field) => contradict(field, stated, seen) && !isExcused[field]).map(
    (field) => conflictOf(field, stated, seen[field], 'text'),
  );
  if (stated.name && namesAnotherBranch(stated, page))
    conflicts.unshift(conflictOf('name', stated, page.heading?.text, 'text'));
  if (phone?.dials && !conflicts.some(({ field }) => field === 'phone'))
    conflicts.push(conflictOf('phone', { phone: phone.dials, sources: { phone: 'link' } }, phone.phone, 'text'));
  return conflicts;
}
