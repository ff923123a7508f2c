import { tryParseUrl } from '../../core/index.js';
import { matchesAny, normaliseUrl } from '../../crawl/index.js';
import { readableText } from '../../dom/index.js';
import type { PageStores } from '../page/extract.js';
import type { StorePage } from '../page/store-page.js';
import { isOtherSection, isStoreUrl, STORE_HOST, STORE_WORDS } from '../vocabulary.js';
import { type HarvestOptions, type Lead, VIA } from './messages.js';

export interface Onward {
  url: string;
  lead: Lead;
}

/** Home, finder, country, state, city: so many pages may stand before the first store. */
const MAX_MISSES = 6;
/** On a link to another domain, a mere "store" may be a marketplace's. */
const FINDER_TEXT = /find|locat|near|stores|branches|filial|standort|magasins/i;
const ASSET = /\.(?!html?$|php$|aspx?$|jsp$|cfm$|json(ld)?$|geojson$)[a-z]\w{1,4}$/i;
/** Query keys that pick a store or a part of a directory. The rest sort, filter or track. */
const PICKING_KEY =
  /^(p|q?page\w*|offset|start|letter|(store|shop|branch|loc(ation)?|filiale?)?_?(id|no|number|code)?|state|city|country|region|province|slug)$/i;
const FEED_IN_SCRIPT =
  /["']([\w:/.-]{0,200}(?:store|location|branch|filial|magasin|dealer)[\w/.-]{0,100}\.(?:geo)?json(?:ld)?)["'?]/gi;

const folderOf = (url: string): string => url.replace(/[?#].*/, '').replace(/(\/index)?(\.\w+)?\/?$/, '/');
const depthOf = (url: string): number => folderOf(url).split('/').length;

export const isBeneath = (url: string, above: string): boolean =>
  depthOf(url) > depthOf(above) && url.startsWith(new URL(above).pathname === '/' ? above : folderOf(above));

const domainOf = ({ hostname }: URL): string => hostname.replace(/^www\./, '').replace(STORE_HOST, '');

/** Whether a URL is on the site, or on its host for stores. */
export function isOnSite(url: string, site: string): boolean {
  const [target, home] = [tryParseUrl(url), tryParseUrl(site)];
  return Boolean(
    target &&
      home &&
      domainOf(target) === domainOf(home) &&
      (target.port === home.port || target.hostname !== home.hostname),
  );
}

export const isWanted = (url: string, { include, exclude = [] }: HarvestOptions): boolean =>
  !matchesAny(url, exclude) && (!include?.length || matchesAny(url, include));

/** Whether a page is a site's front door or the top of its directory, from which the whole site is searched. */
export function isEntrance(url: string): boolean {
  const last = new URL(folderOf(url)).pathname.split('/').at(-2) ?? '';
  return (
    /^([a-z]{2}[-_][a-z]{2})?$/i.test(last) ||
    (last.length === 2 && depthOf(url) === 5 && !STORE_HOST.test(new URL(url).host)) ||
    (STORE_WORDS.test(last) && !/\d/.test(last + new URL(url).search))
  );
}

function isPage(url: string): boolean {
  const { pathname, searchParams } = new URL(url);
  return (
    !ASSET.test(pathname) && !isOtherSection(url) && [...searchParams.keys()].every((key) => PICKING_KEY.test(key))
  );
}

/** The JSON files of stores that a page names. */
export function feedsOf({ survey, resolve, url = '' }: StorePage, html: string): string[] {
  const linked = survey.relations.filter(({ attributes }) => /(ld|geo)\+json/.test(attributes.type ?? ''));
  const references = [
    ...linked.map(({ attributes }) => attributes.href),
    ...[...html.matchAll(FEED_IN_SCRIPT)].map((match) => match[1]),
  ];
  return references.flatMap((reference) => resolve(reference) ?? []).filter((feed) => isOnSite(feed, url));
}

/** The links of a page that may lead to stores. */
export function onwardLinks(
  page: StorePage,
  { own, others, nearby }: PageStores,
  from: Lead,
  isStart: boolean,
): Onward[] {
  const { url: here = '', survey, resolve, zones } = page;
  const root = isStart ? here : (from.root ?? here);
  const misses = own || others.length > 0 ? 0 : (from.misses ?? 0) + 1;
  if (misses > MAX_MISSES) return [];
  const isHub = !own && (isStoreUrl(here) || !isStart || !isEntrance(here));
  const found = new Map<string, Lead>();
  function add(reference: string | undefined, judge: (url: string) => 'sure' | 'guess' | false): void {
    const url = reference && normaliseUrl(reference);
    // A search that began in one part of a directory does not climb out of it.
    const isOutside = (url: string): boolean =>
      depthOf(url) < depthOf(root) + Number(!isStart && folderOf(url) !== folderOf(root));
    if (!url || (!isEntrance(root) && isOutside(url))) return;
    const verdict = judge(url);
    const { host } = new URL(url);
    const via = STORE_HOST.test(host) && host !== new URL(root).host ? `${VIA.directory} on ${host}` : VIA.directory;
    if (verdict && !(found.has(url) && verdict === 'guess'))
      found.set(url, { via, root, misses, isGuess: verdict === 'guess' });
  }
  for (const anchor of survey.anchors) {
    add(resolve(anchor.attributes.href ?? anchor.attributes.src), (url) => {
      if (
        !isPage(url) ||
        (own && !isStart && (isBeneath(url, here) || folderOf(url) === folderOf(here)) && !/\d$/.test(url))
      )
        return false;
      const text = readableText(anchor);
      const saysStores = isStart && text.length < 40 && STORE_WORDS.test(text);
      if (!isOnSite(url, here))
        return isStart && FINDER_TEXT.test(text) && STORE_HOST.test(new URL(url).host) && 'sure';
      if (isStoreUrl(url) || saysStores || (isHub && !from.isGuess && !isEntrance(here) && isBeneath(url, here)))
        return 'sure';
      return (
        isHub &&
        zones.ofElement(anchor) === 'main' &&
        !isEntrance(url) &&
        (!from.isGuess || depthOf(url) > depthOf(here)) &&
        'guess'
      );
    });
  }
  for (const { url } of [own ?? [], others, nearby].flat()) add(url, (target) => isOnSite(target, here) && 'sure');
  return [...found].map(([url, lead]) => ({ url, lead }));
}
