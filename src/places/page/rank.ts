import { readJsonLd, typesOf } from '../../content/index.js';
import { countWords, isJsonObject, percentDecode } from '../../core/index.js';
import { parseHours } from '../values/hours.js';
import { nameWords } from '../values/name.js';
import { codeKey, urlKey } from '../values/same.js';
import { wordsOf } from '../values/words.js';
import { isOtherSection, isStoreUrl, STORE_WORDS } from '../vocabulary.js';
import { type Candidate, isHomePage } from './candidates.js';
import { metaContent, type StorePage } from './store-page.js';

const COMPANY_NAME =
  /\b(inc|llc|ltd|limited|plc|corp(oration)?|gmbh|ag|kg|sas|sarl|pty|group|holdings?|head ?(office|quarters)|hq|zentrale|siège)\b/i;
const ABOUT_THE_COMPANY =
  /\b(contact|kontakt|about|ueber-uns|über uns|a-propos|help|support|faq|customer|investors?|franchis\w+|head.?office|headquarters|not found|404)/i;
const CLOSED =
  /(permanently closed|(has|is) now closed( permanently|\.)|has (permanently )?closed|closed (permanently|for good|its doors)|dauerhaft geschlossen|définitivement fermé|fermé définitivement)/i;
/** A page with this many words in paragraphs is something to read, not a store's front. */
const LONG_READ_WORDS = 450;
/** On a page with fewer words than this, an address with a phone or hours is what the page is for. */
const BRIEF_WORDS = 150;

export const isPageOf = ({ details }: Candidate, { url }: StorePage): boolean =>
  Boolean(url && details.url) && urlKey(details.url) === urlKey(url) && !details.url?.includes('#/');

export function isHeadline(name: string | undefined, { heading, title }: StorePage): boolean {
  const key = nameWords(name).join('');
  return key !== '' && [heading?.text ?? title.split(/ [|–-] /)[0]].some((text) => nameWords(text).join('') === key);
}

const roles = ({ statements }: Candidate): string[] => statements.map(({ role }) => role);

/** Whether it is the company's office, or the address that every page of the site carries. */
export function isOffice(candidate: Candidate, page: StorePage): boolean {
  const { shown, statements } = candidate;
  const isInContent = shown[0]?.zone === 'main';
  const isOnlyCompany =
    statements.length > 0 && roles(candidate).every((role) => role === 'company' || role === 'office');
  const isStorePage = isStoreUrl(page.url ?? '');
  if (isOnlyCompany)
    return !(
      isStorePage &&
      (isInContent ||
        (roles(candidate).includes('company') &&
          isHeadline(candidate.details.name, page) &&
          !COMPANY_NAME.test(candidate.details.name ?? '')))
    );
  if (isInContent || (isStorePage && isPageOf(candidate, page))) return false;
  const isNameless = !statements.some(({ details }) => details.name);
  return (
    shown.some(({ zone }) => zone === 'office') ||
    (isNameless && roles(candidate).some((role) => role === 'company' || role === 'office'))
  );
}

export const isNearby = (candidate: Candidate, page: StorePage): boolean =>
  !isPageOf(candidate, page) &&
  (candidate.shown[0] ? candidate.shown[0].zone === 'nearby' : roles(candidate).every((role) => role === 'nearby'));

/** How much of what sets a store apart from its brand stands in the page's heading, title and URL: 0 to 4. */
function mention({ details, statements }: Candidate, page: StorePage): number {
  const path = percentDecode((page.url ?? '').replace(/^\w+:\/\/[^/]+/, ''));
  const about = new Set([page.heading?.text, page.title, path].flatMap(nameWords));
  const share = (words: string[]): number => words.filter((word) => about.has(word)).length / (words.length || 1);
  const isTakenFromHeading = statements.length === 0 && isHeadline(details.name, page);
  const isBrand = (word: string): boolean => page.brands.some((brand) => brand.includes(word));
  const branch = wordsOf(details.name)
    .filter((word) => !isBrand(word))
    .flatMap(nameWords);
  const street = nameWords(details.street).filter((word) => word.length > 3 && !/\d/.test(word));
  const hasCode =
    Boolean(details.code) && path.split(/[^\p{L}\d]+/u).some((word) => codeKey(word) === codeKey(details.code));
  return Math.min(
    4,
    (isTakenFromHeading ? 1 : share(branch) * 2) + share(nameWords(details.city)) + share(street) + (hasCode ? 3 : 0),
  );
}

/** How strongly the page is about this store rather than another. */
export function ownership(candidate: Candidate, page: StorePage): number {
  const { details, shown, statements } = candidate;
  const zone = shown[0]?.zone;
  const isElsewhere = Boolean(details.url && page.url) && !isPageOf(candidate, page);
  const headingAt = page.heading ? page.lines.indexOf(page.heading) : -1;
  const clues: [boolean, number][] = [
    [isPageOf(candidate, page), 4],
    [isElsewhere, isHomePage(details.url) ? -1 : -2],
    [statements.length > 0 && isHeadline(details.name, page), 3],
    [roles(candidate).includes('current'), 2],
    [statements.length > 0, 0.5],
    [zone === 'main', 2],
    [zone === 'main' && headingAt >= (shown[0]?.card[0] ?? 0) && headingAt < (shown[0]?.card[1] ?? 0), 2],
    [shown.some((each) => each.zone === 'frame') && zone !== 'main', -2],
    [COMPANY_NAME.test(details.name ?? '') && statements.length > 0, -1],
  ];
  return clues.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), mention(candidate, page));
}

function isReading({ survey, mainLines, url }: StorePage): boolean {
  if (isOtherSection(url ?? '')) return true;
  const words = mainLines.reduce((sum, { text }) => sum + (text.length > 120 ? countWords(text) : 0), 0);
  const nodes = readJsonLd(survey.scripts).flatMap((block) =>
    isJsonObject(block) ? [block, block['@graph']].flat() : [],
  );
  const isPost = nodes
    .filter(isJsonObject)
    .flatMap(typesOf)
    .some((type) => /^(NewsArticle|BlogPosting|JobPosting|Recipe)$/.test(type));
  const isArticle = metaContent(survey, 'og:type') === 'article';
  return isPost || words > LONG_READ_WORDS / (isArticle ? 3 : 1);
}

/** Makes the test of whether a candidate is a store that this page presents, rather than one that it mentions. */
export function presenter(page: StorePage): (candidate: Candidate) => boolean {
  const isStorePage = isStoreUrl(page.url ?? '');
  const isProse = !isStorePage && isReading(page);
  const mainText = page.mainLines.map(({ text }) => text).join('\n');
  const isBrief = countWords(mainText) < BRIEF_WORDS;
  const headline = `${page.heading?.text ?? ''} ${page.title}`;
  const isAboutCompany =
    !isStorePage && ABOUT_THE_COMPANY.test(`${page.url?.replace(/^\w+:\/\/[^/]+/, '')} ${page.heading?.text}`);
  const looksLikeStore =
    isStorePage || STORE_WORDS.test(headline) || (!isAboutCompany && parseHours(mainText) !== undefined);
  const hasClosed = page.mainLines
    .slice(0, 6)
    .some(({ text }) => CLOSED.test(text) && !/\b(on|until|today)\b.*day/i.test(text));

  return (candidate) => {
    const { statements, shown, details } = candidate;
    const zone = shown[0]?.zone;
    const isBusiness = statements.some((statement) => statement.isBusiness);
    const isSubject = statements.length > 0 && isHeadline(details.name, page);
    if (!details.street && !isSubject) return false;
    if (isProse) return isBusiness && (isSubject || (isHomePage(page.url) && isPageOf(candidate, page)));
    if (hasClosed && statements.length === 0) return false;
    const isMentioned = mention(candidate, page) >= 1;
    if (zone === 'main' && statements.length > 0) return true;
    if (zone === 'main')
      return (
        isStorePage ||
        (isBrief
          ? looksLikeStore || (!isAboutCompany && Boolean(details.phone))
          : looksLikeStore && isMentioned && Boolean(details.phone))
      );
    if (isSubject || isPageOf(candidate, page)) return true;
    // The same block on every page of a site says nothing of this one.
    if (zone === 'frame' || isHomePage(details.url)) return isMentioned && (looksLikeStore || isBusiness);
    return isBusiness ? isMentioned || !COMPANY_NAME.test(details.name ?? '') : looksLikeStore || isMentioned;
  };
}
