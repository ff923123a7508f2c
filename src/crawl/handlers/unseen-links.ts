import type { Link } from '../../core/index.js';
import { type ElementNode, findAll } from '../../dom/index.js';
import type { CrawledPage } from './page.js';

const LEADS_TO_PAGE = /(^|\s)(next|prev|previous|up|first|last|index|contents|toc|glossary|search)(\s|$)/i;
const REFRESH = /^[\d.\s]*[;,]\s*(?:url\s*=\s*)?['"]?([^'"]+)/i;

/** A `search` link with a type is a description for the browser's search bar. */
const relatedPage = ({ attributes: { rel = '', type = 'html', href } }: ElementNode): string | undefined =>
  LEADS_TO_PAGE.test(rel) && /html/i.test(type) ? href : undefined;

function stubTarget({ name, attributes }: ElementNode): string | undefined {
  if (name === 'iframe') return attributes.src;
  return attributes['http-equiv']?.toLowerCase() === 'refresh'
    ? REFRESH.exec(attributes.content ?? '')?.[1]
    : undefined;
}

/**
 * The pages that a page leads to without a link to click. A stub, which says little itself, also leads to what it frames
 * and to where it refreshes, as a moved page does on a static host.
 */
export function unseenLinks({ survey, resolve }: CrawledPage, isStub: boolean): Link[] {
  if (!survey) return [];
  const references = [
    ...survey.relations.map(relatedPage),
    ...(isStub ? findAll(survey.document, ({ name }) => name === 'meta' || name === 'iframe').map(stubTarget) : []),
  ];
  return references.flatMap((reference) => resolve(reference) ?? []).map((target) => ({ url: target, text: '' }));
}
