import { percentDecode } from '../../core/index.js';
import { nameWords } from '../values/name.js';
import { codeKey, urlKey } from '../values/same.js';
import { wordsOf } from '../values/words.js';
import { COMPANY_NAME } from '../vocabulary.js';
import { type Candidate, isHomePage } from './candidates.js';
import type { StorePage } from './store-page.js';

export const isPageOf = ({ details }: Candidate, { url }: StorePage): boolean =>
  Boolean(url && details.url) && urlKey(details.url) === urlKey(url) && !details.url?.includes('#/');

export function isHeadline(name: string | undefined, { heading, title }: StorePage): boolean {
  const key = nameWords(name).join('');
  return key !== '' && key === nameWords(heading?.text ?? title.split(/ [|–-] /)[0]).join('');
}

export const rolesOf = ({ statements }: Candidate): string[] => statements.map(({ role }) => role);

/** The words of a store's name that are not its brand's. */
export function branchWords({ details }: Candidate, { brands, heading }: StorePage): string[] {
  const words = wordsOf(details.name);
  const own = words.filter((word) => !brands.some((brand) => brand.includes(word)));
  // Where the site does not show its brand, a name that the heading merely starts with is it.
  const isBrand =
    own.length === words.length &&
    wordsOf(heading?.text)
      .join(' ')
      .startsWith(`${words.join(' ')} `);
  return isBrand ? [] : own.flatMap(nameWords);
}

const pathOf = ({ url = '' }: StorePage): string => percentDecode(url.replace(/^\w+:\/\/[^/]+/, ''));

/** The share of some words that stands in the page's heading, title or URL. */
export function shareNamed(words: string[], page: StorePage): number {
  const about = new Set([page.heading?.text, page.title, pathOf(page)].flatMap(nameWords));
  return words.filter((word) => about.has(word)).length / (words.length || 1);
}

/** How much of what sets a store apart from its brand the page names: 0 to 4. */
export function mention(candidate: Candidate, page: StorePage): number {
  const { details, statements } = candidate;
  const isTakenFromHeading = statements.length === 0 && isHeadline(details.name, page);
  const branch = isTakenFromHeading ? 1 : shareNamed(branchWords(candidate, page), page) * 2;
  const street = nameWords(details.street).filter((word) => word.length > 3 && !/\d/.test(word));
  const inPath = [...pathOf(page).split(/[/?&=.]/), ...wordsOf(pathOf(page))].map(codeKey);
  const hasId = statements.some(({ ids }) => ids.some((id) => inPath.includes(id)));
  return Math.min(4, branch + shareNamed(nameWords(details.city), page) + shareNamed(street, page) + (hasId ? 3 : 0));
}

/** How strongly the page is about this store rather than another. */
export function ownership(candidate: Candidate, page: StorePage): number {
  const { details, shown, statements } = candidate;
  const isInContent = shown[0]?.zone === 'main';
  const isElsewhere = Boolean(details.url && page.url) && !isPageOf(candidate, page);
  const headingAt = page.heading ? page.lines.indexOf(page.heading) : -1;
  const [from, to] = shown[0]?.card ?? [0, 0];
  const clues: [boolean, number][] = [
    [isPageOf(candidate, page), 4],
    [isElsewhere, isHomePage(details.url) ? -1 : -2],
    [statements.length > 0 && isHeadline(details.name, page), 3],
    [rolesOf(candidate).includes('current'), 2],
    [statements.length > 0, 0.5],
    [isInContent, 2],
    [isInContent && headingAt >= from && headingAt < to, 2],
    [shown.some(({ zone }) => zone === 'frame') && !isInContent, -2],
    [COMPANY_NAME.test(details.name ?? '') && statements.length > 0, -1],
  ];
  return clues.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), mention(candidate, page));
}
