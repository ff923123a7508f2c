import { percentDecode } from '../../core/index.js';
import { closest } from '../../dom/index.js';
import { dialLetters, isNationalLine, PHONE_SHAPE, parsePhone } from '../values/phone.js';
import { CENTRAL_LINE, FAX_LINE, OTHER_NUMBER, PHONE_LABEL, SIDE_LINE } from '../vocabulary.js';
import { dialTarget, type Line } from './lines.js';

export interface ShownPhone {
  phone: string;
  /** Whose number the words around it say it is. */
  kind: 'store' | 'side' | 'central' | 'fax';
  /** What its link dials, when that is another number. */
  dials?: string;
  /** Whether only a link holds it. */
  isLinkOnly?: boolean;
  line: number;
}

const LABEL_LENGTH = 45;
/** In a longer run of text, nothing ties a number to an address. */
const MAX_LINE_LENGTH = 1500;
const NORTH_AMERICAN = /^(\+?1[ .-]?)?(\(\d{3}\) ?|\d{3}[ ./-])\d{3}[ .-]\d{4}$/;
const GROUPED = /^(?=(?:\D*\d){10})(?:\+|\(?0[1-9])\d*\)? /;
const OLD_NUMBER = /\b(old|former|previous|alte|ancien) \p{L}*( ?(number|nummer|numéro))\W*$/iu;
const DATE = /^\d\d?[./-]\d\d?[./-](19|20)\d\d|^(19|20)\d\d ?[-–/] ?\d\d|^\d\d?\.\d\d ?[-–]/;

function kindOf(label: string, after: string, line: Line, phone: string): ShownPhone['kind'] {
  const words = `${label} ${/^\s*\(([\p{L} -]+)\)/u.exec(after)?.[1] ?? ''}`;
  const isFaxElement = closest(
    line.holder,
    ({ attributes }) => /fax/i.test(`${attributes.class} ${attributes.itemprop}`),
    1,
  );
  if (FAX_LINE.test(words) || /^\s*fax\s*$/i.test(after) || (isFaxElement && !label.trim())) return 'fax';
  if (CENTRAL_LINE.test(words) || isNationalLine(phone)) return 'central';
  return SIDE_LINE.test(words) ? 'side' : 'store';
}

function dialledOn({ links }: Line, country: string | undefined): string[] {
  return links.flatMap((link) => {
    const target = dialTarget(link);
    return (target && parsePhone(percentDecode(target), country)?.number) || [];
  });
}

/** The phone numbers on one line, each with what its label says of it. */
export function phonesOn(lines: Line[], index: number, country: string | undefined): ShownPhone[] {
  const line = lines[index];
  if (!line || line.text.length > MAX_LINE_LENGTH) return [];
  const above = lines[index - 1]?.text ?? '';
  const labelAbove = above.length < LABEL_LENGTH && !/\d/.test(above) && lines[index - 1]?.level !== 1 ? above : '';
  const dialled = dialledOn(line, country);
  // A postal code just before a number is no part of it.
  const text = line.text
    .replace(/\(?\d{3}\)?[-. ]\d{3}-[A-Z]{4}\b/g, (spelt) => dialLetters(spelt).replace(/\d{4}$/, '-$&'))
    .replace(/(\d{3}) ?[•·] ?(\d{3}) ?[•·] ?(?=\d{4})/g, '$1-$2-')
    .replace(/(?<=\p{L}[,\s]+\d{4,5}(?:-\d{4})?)\s(?=[(+0]|\d{3}[-.])/gu, ' | ');
  const found: ShownPhone[] = [];
  let end = 0;
  for (const match of text.matchAll(PHONE_SHAPE)) {
    const before = text
      .slice(end, match.index)
      .slice(-LABEL_LENGTH)
      .replace(/^\s*\([^)]*\)/, '')
      .replace(/^.*[a-z]{4}[.!?] (?=\p{Lu})/u, '');
    const isBare = end === 0 && !/\p{L}/u.test(before.replace(PHONE_LABEL, ''));
    const label =
      isBare &&
      (!/\p{L}/u.test(before) || !SIDE_LINE.test(labelAbove)) &&
      !(FAX_LINE.test(labelAbove) && /\p{L}/u.test(before))
        ? `${labelAbove} ${before}`
        : before;
    const parsed = DATE.test(match[0]) ? undefined : parsePhone(match[0], country);
    if (!parsed) continue;
    const isLabelled = PHONE_LABEL.test(label) || FAX_LINE.test(label) || dialled.includes(parsed.number);
    // A range that is newer than the library's tables still has the shape of a number.
    const isWellFormed =
      NORTH_AMERICAN.test(match[0]) || GROUPED.test(match[0]) || (parsed.isValid() && /^[+(0]|^1[38]/.test(match[0]));
    if (!isLabelled && (!isWellFormed || OTHER_NUMBER.test(before))) continue;
    end = match.index + match[0].length;
    if (OLD_NUMBER.test(before)) continue;
    found.push({ phone: parsed.number, kind: kindOf(label, text.slice(end), line, parsed.number), line: index });
  }
  const [unshown] = dialled.filter((number) => !found.some(({ phone }) => phone === number));
  if (!unshown) return found;
  const [only, second] = found;
  if (only && !second && dialled.length === 1) return [{ ...only, dials: unshown }];
  const kind = kindOf(found.length > 0 ? '' : text.slice(0, LABEL_LENGTH * 2), '', line, unshown);
  return [...found, { phone: unshown, kind, isLinkOnly: true, line: index }];
}

const KIND_ORDER = ['store', 'side', 'central'];

/** The number most likely to ring in the store whose address stands on the given line. */
export function bestPhone(phones: ShownPhone[], addressLine: number): ShownPhone | undefined {
  const distance = ({ line }: ShownPhone): number =>
    line >= addressLine ? line - addressLine : (addressLine - line) * 2;
  return phones
    .filter(({ kind }) => kind !== 'fax')
    .sort((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind) || distance(a) - distance(b))[0];
}
