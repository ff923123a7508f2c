import { payloadLinks } from '../../content/index.js';
import type { Link } from '../../core/index.js';
import { type ElementNode, findAll, named } from '../../dom/index.js';
import { refreshesIn } from '../../read/index.js';
import type { CrawledPage } from './page.js';

const LEADS_TO_PAGE = /(^|\s)(next|prev|previous|up|first|last|index|contents|toc|glossary|search)(\s|$)/i;

/** A `search` link with a type is a description for the browser's search bar. */
const relatedPage = ({ attributes: { rel = '', type = 'html', href } }: ElementNode): string | undefined =>
  LEADS_TO_PAGE.test(rel) && /html/i.test(type) ? href : undefined;

/**
 * The pages that a page leads to without a link to click. A stub, which says little itself, also leads to what it frames
 * and to where it refreshes after a long wait.
 */
export function unseenLinks(page: CrawledPage, isStub: boolean): Link[] {
  const { survey, resolve } = page;
  if (!survey) return [];
  const references = [
    ...survey.relations.map(relatedPage),
    ...(isStub ? findAll(survey.document, named('iframe')).map(({ attributes }) => attributes.src) : []),
    ...(isStub ? refreshesIn(page).map(({ target }) => target) : []),
  ];
  const related = references.flatMap((reference) => resolve(reference) ?? []).map((url) => ({ url, text: '' }));
  return [...related, ...payloadLinks(survey, resolve, page.url)];
}
