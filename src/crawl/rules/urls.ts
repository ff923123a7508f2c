import { isWebUrl, tryParseUrl } from '../../core/index.js';
import { sha256 } from '../../store/index.js';
import type { CrawlRequest } from '../messages.js';

const TRACKING =
  /^(utm_\w+|[gd]clid|[gw]braid|gclsrc|gad_\w+|srsltid|fbclid|msclkid|ttclid|twclid|yclid|igshid|mc_[ce]id|mkt_tok|_ga|_gl|_hs(enc|mi)|__hs\w+|hsctatracking|pk_(campaign|kwd)|mtm_\w+|ref_src|phpsessid|jsessionid|aspsessionid\w*)(=|$)/i;
const ROUTE = /#(?:!|\/)/;

/** Escapes that need not be are undone, and the rest are put in capitals. */
const evenEscapes = (text: string): string =>
  text.replace(/%[\da-f]{2}/gi, (escaped) => {
    const character = String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    return /[\w.~-]/.test(character) ? character : escaped.toUpperCase();
  });

const nameOf = (parameter: string): string => parameter.split('=', 1)[0] ?? '';

/** Parameters of one name keep their order, which may matter. */
const byName = (a: string, b: string): number => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b));

/** A URL cut into its page and the place on it. `#/route` and `#!route` name pages. */
export function splitFragment(url: string): [page: string, fragment: string] {
  const hash = url.indexOf('#');
  if (hash < 0) return [url, ''];
  if (!ROUTE.test(url.slice(hash, hash + 2))) return [url.slice(0, hash), url.slice(hash + 1)];
  // Hash routers put the place after a second #, or in an id parameter.
  const [, route = '', fragment = ''] = /^(#[^#]*?)(?:(?:#|\?id=)(.*))?$/s.exec(url.slice(hash)) ?? [];
  return [url.slice(0, hash) + (/^#!?\/?$/.test(route) ? '' : route), fragment];
}

/** The one spelling of a page's URL, without credentials or tracking. Undefined for what is not http or https. */
export function normaliseUrl(reference: string, base?: string): string | undefined {
  const absolute = base === undefined ? reference : (tryParseUrl(reference, base)?.href ?? '');
  const url = tryParseUrl(splitFragment(absolute)[0]);
  if (!url || !isWebUrl(url)) return undefined;
  const path = evenEscapes(url.pathname.replace(/;jsessionid=[^/]*/i, ''));
  const parameters = evenEscapes(url.search.slice(1))
    .split('&')
    .filter((parameter) => parameter && !TRACKING.test(parameter));
  return `${url.origin}${path}${parameters.length > 0 ? `?${parameters.sort(byName).join('&')}` : ''}${url.hash}`;
}

/** With its port. Cheaper than parsing, for a URL that is known to be whole. */
export const hostOf = (url: string): string => url.split('/', 3)[2] ?? '';

export const digest = (text: string): string => sha256(text).slice(0, 24);

export const idOf = ({ method = 'GET', url, body, session, handler, key }: CrawlRequest): string =>
  digest(JSON.stringify([method.toUpperCase(), url, body, session, handler, key]));

/** The pages of which a `.md` URL may be the Markdown copy. */
export function pagesBehind(url: string): string[] {
  const stem = /^([^?#]*)\.mdx?$/.exec(url)?.[1];
  if (stem === undefined) return [];
  const folder = stem.replace(/\/index(\.html)?$/, '');
  return [...new Set([stem, `${stem}.html`, `${folder}/`, folder])];
}
