import { readableText } from '../../dom/index.js';
import { combine, type Place } from '../place.js';
import { parseHours } from '../values/hours.js';
import { isNationalLine } from '../values/phone.js';
import { anyWord } from '../values/words.js';
import { isOtherSection, isStoreUrl } from '../vocabulary.js';
import { type Candidate, isHomePage } from './candidates.js';
import { siteName } from './names.js';
import type { PageKind } from './page-kind.js';
import { bestPhone, phonesOn } from './phones.js';
import { linksToStores } from './standing.js';
import type { StorePage } from './store-page.js';

const CHAIN_LINK =
  anyWord(`stores|shops|locations|branches|locator|(?:store|shop|branch) finder|find (?:a|your|my) (?:store|shop|branch|location)
  filialen|filialfinder|standorte|magasins|boutiques`);
/** Trades that people walk into, and invitations to do so. */
const WALK_IN =
  anyWord(`bakery|bakehouse|caf[eé]|coffee (?:shop|house)|restaurant|bistro|diner|pizzeria|deli|pub|taproom|butchers?|florists?|flowers|grocery
  book(?:shop|store|s)|hardware|boutique|salon|barbers?|spa|pharmacy|clinic|dental|gallery|garage|bikes?|cycles|toys|antiques|(?:our|the) (?:shop|store)
  visit us|find us|come (?:in|by|and see|see)|(?:stop|drop|pop) (?:in|by)|open (?:daily|every day)|opening (?:hours|times)|store hours
  \\p{L}*laden|bäckerei|buchhandlung|metzgerei|öffnungszeiten|besuchen sie uns|boulangerie|librairie|fleuriste|horaires`);

/**
 * A site with one shop often gives its address only in the footer. So does a company its office, which is why the
 * page must show no sign of a chain, and some sign of a place to visit.
 */
export function readSingleShop(
  [only, ...more]: Candidate[],
  page: StorePage,
  kind: PageKind,
): { own: Place; isDoubtful: true; isLastResort: boolean } | undefined {
  const { url = '', lines, zones, survey } = page;
  const [shown] = only?.shown ?? [];
  const isHome = isHomePage(url.replace(/\/index\.\w+$/, '/'));
  if (!only || shown?.zone !== 'frame' || more.length > 0 || kind.deniesStore || kind.isDirectory) return undefined;
  if (!isHome && (kind.isProse || isOtherSection(url) || isStoreUrl(url))) return undefined;
  const labels = survey.anchors.map((anchor) => readableText(anchor));
  if (linksToStores(page) || labels.some((label) => label.length < 30 && CHAIN_LINK.test(label))) return undefined;

  const frame = lines.flatMap((_, index) => (zones.ofLine(index) === 'frame' ? index : []));
  const textAt = (indexes: number[]): string => indexes.map((index) => lines[index]?.text).join('\n');
  const phones = frame.flatMap((index) => phonesOn(lines, index, shown.address.country));
  const phone = bestPhone(phones, shown.last)?.phone;
  const beside = textAt(frame.filter((index) => Math.abs(index - shown.last) < 15));
  const hours = parseHours(beside) ?? parseHours(page.mainLines.map(({ text }) => text).join('\n'));
  const about = [page.title, beside, ...page.mainLines.slice(0, 6).map(({ text }) => text)].join('\n');
  const isShop = !isNationalLine(phone ?? '') && (hours !== undefined || WALK_IN.test(about));
  if (!isShop && !isHome) return undefined;
  const own = combine([
    ...only.statements,
    { details: { name: siteName(page, shown), ...shown.address, phone, hours }, source: 'text' },
    { details: { url: page.url }, source: 'page' },
  ]);
  return { own, isDoubtful: true, isLastResort: !isShop };
}
