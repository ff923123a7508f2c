import { nameWords } from '../values/name.js';
import { isNationalLine } from '../values/phone.js';
import { CENTRAL_LINE, COMPANY_NAME, isStoreUrl } from '../vocabulary.js';
import { type Candidate, isHomePage } from './candidates.js';
import type { PageKind } from './page-kind.js';
import { branchWords, isHeadline, isPageOf, mention, rolesOf } from './rank.js';
import type { StorePage } from './store-page.js';

const hasCompanyName = ({ details }: Candidate): boolean => COMPANY_NAME.test(details.name ?? '');

/** Whether it is the company's office rather than a store. */
export function isOffice(candidate: Candidate, page: StorePage, { isStorePage }: PageKind): boolean {
  const { shown, statements, details } = candidate;
  const isInContent = shown[0]?.zone === 'main';
  const corporate = rolesOf(candidate).filter((role) => role === 'company' || role === 'office');
  if (statements.length > 0 && corporate.length === statements.length) {
    // Some sites call each of their stores an Organization.
    const isSubject = corporate.includes('company') && isHeadline(details.name, page);
    return !isStorePage || !(hasCompanyName(candidate) ? isSubject && isInContent : isSubject || isInContent);
  }
  if (isInContent || (isStorePage && isPageOf(candidate, page))) return false;
  const isNameless = !statements.some((statement) => statement.details.name);
  return shown.some(({ zone }) => zone === 'office') || (isNameless && corporate.length > 0);
}

export const isNearby = (candidate: Candidate, page: StorePage): boolean =>
  !isPageOf(candidate, page) &&
  (candidate.shown[0] ? candidate.shown[0].zone === 'nearby' : rolesOf(candidate).every((role) => role === 'nearby'));

function isPresentedInText(candidate: Candidate, page: StorePage, kind: PageKind): boolean {
  const { shown, details } = candidate;
  const isMentioned = mention(candidate, page) >= 1;
  if (kind.isProse || kind.deniesStore) return false;
  // What stands on every page of a site says nothing of this one, unless it names this one's branch.
  if (shown[0]?.zone !== 'main')
    return (
      isMentioned &&
      (kind.looksLikeStore || (isHeadline(details.name, page) && branchWords(candidate, page).length > 0))
    );
  const hasOwnPhone = Boolean(details.phone) && !isNationalLine(details.phone ?? '');
  const isCallCentre = Boolean(details.phone) && !hasOwnPhone && CENTRAL_LINE.test(details.name ?? '');
  if (kind.isStorePage) return !isCallCentre;
  if (!kind.isBrief) return kind.looksLikeStore && isMentioned && hasOwnPhone;
  return kind.looksLikeStore ? hasOwnPhone || !details.phone || isMentioned : hasOwnPhone && !kind.isAboutCompany;
}

export const linksToStores = ({ survey, resolve }: StorePage): boolean =>
  survey.anchors.some(
    ({ attributes }) =>
      /(s|en|locator|finder)\/?$/.test(attributes.href ?? '') && isStoreUrl(resolve(attributes.href) ?? ''),
  );

/** The home page of a single shop is that shop's. One that links to several is the company's. */
const isChainsHomePage = (page: StorePage): boolean => isHomePage(page.url) && linksToStores(page);

const MIN_LISTED = 3;
const OUR_PLACES = /\b(our|us|we|unsere|uns|nos|nous)\b/i;

/** Several addresses in the content, each with a local phone, are the site's stores if their names or the heading say so. */
export function listsStores(candidates: Candidate[], page: StorePage, { isProse }: PageKind): boolean {
  const phones = candidates.flatMap(({ shown, details }) => (shown[0]?.zone === 'main' && details.phone) || []);
  const starts = new Set(candidates.slice(0, MIN_LISTED).map(({ details }) => nameWords(details.name)[0]));
  const areOurs = (starts.size === 1 && !starts.has(undefined)) || OUR_PLACES.test(page.heading?.text ?? '');
  return areOurs && !isProse && new Set(phones).size >= MIN_LISTED && !phones.slice(0, MIN_LISTED).some(isNationalLine);
}

/** Whether it is a store that the page presents, rather than an address that the page happens to hold. */
export function isPresented(candidate: Candidate, page: StorePage, kind: PageKind, isOnlyStated: boolean): boolean {
  const { statements, shown, details } = candidate;
  if (statements.length === 0) return isPresentedInText(candidate, page, kind);
  const isBusiness = statements.some((statement) => statement.isBusiness);
  const isSubject = isHeadline(details.name, page);
  if (!details.street && !isSubject) return false;
  if (kind.isProse) return isBusiness && (isSubject || (isHomePage(page.url) && isPageOf(candidate, page)));
  const isJustTheBrand = hasCompanyName(candidate) || branchWords(candidate, page).length === 0;
  if (isJustTheBrand && shown[0]?.zone !== 'main' && isChainsHomePage(page)) return false;
  if (isSubject || isPageOf(candidate, page)) return true;
  const isMentioned = mention(candidate, page) >= 1;
  const isContact = hasCompanyName(candidate) || !(isBusiness || kind.looksLikeStore);
  if (shown[0]?.zone === 'main') return isMentioned || !(kind.deniesStore || (kind.isAboutCompany && isContact));
  if (isJustTheBrand && details.name && kind.isDirectory && isBusiness && isOnlyStated) return false;
  if (shown[0]?.zone === 'frame' || isHomePage(details.url)) return isMentioned && (kind.looksLikeStore || isBusiness);
  if (isMentioned) return true;
  if (hasCompanyName(candidate) || kind.deniesStore || (isJustTheBrand && kind.isAboutCompany)) return false;
  return (
    isBusiness ||
    kind.looksLikeStore ||
    (kind.isBrief && !isJustTheBrand && Boolean(details.phone)) ||
    rolesOf(candidate).includes('current')
  );
}
