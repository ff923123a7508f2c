import { tryParseUrl } from '../../core/index.js';
import { matchesAny, normaliseUrl } from '../../crawl/index.js';
import { type ElementNode, findAll, readableText } from '../../dom/index.js';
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
/** What a site's link to its finder says, when it has no word for stores. */
const FINDER_INVITATION =
  /^(find (a|an|my|your|the nearest) |visit( us)?$|(come (and )?)?see us$|where (we are|are we)|locate |nous rendre visite|trouver une? )|\b(near (you|me)|in (ihrer|deiner) nähe|vor ort)$/i;
const NEXT_TEXT = /^(\d{1,4}|[›»>→]+|(next|more|load more|show more|weiter|nächste|suivante?)\b.{0,12})$/i;
const ASSET = /\.(?!html?$|php$|aspx?$|jsp$|cfm$|json(ld)?$|geojson$)[a-z]\w{1,4}$/i;
/** Query keys that pick a store or a part of a directory. The rest sort, filter or track. */
const PICKING_KEY =
  /^(p|q?page\w*|offset|start|letter|\w*(id|no|num|number|code)|store|shop|branch|loc(ation)?|filiale?|state|city|country|region|province|slug|lang(uage)?|locale)$/i;
const FEED_IN_SCRIPT =
  /["']([\w:/.-]{0,200}(?:store|location|branch|filial|magasin|dealer|marker)[\w/.-]{0,100}\.(?:(?:geo)?json(?:ld)?|[kx]ml|js))["'?]/gi;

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

const MAX_SCRIPTS = 4;

/** The data files of stores that a page names. */
export function feedsOf({ survey, resolve, url = '' }: StorePage, html: string): string[] {
  const linked = survey.relations.filter(({ attributes }) => /(ld|geo)\+json/.test(attributes.type ?? ''));
  const references = [
    ...linked.map(({ attributes }) => attributes.href),
    ...[...html.matchAll(FEED_IN_SCRIPT)].map((match) => match[1]),
  ];
  const feeds = references.flatMap((reference) => resolve(reference) ?? []).filter((feed) => isOnSite(feed, url));
  // A page has many scripts, so only the name of the file itself counts.
  const scripts = feeds.filter((feed) => feed.endsWith('.js') && STORE_WORDS.test(feed.replace(/.*\//, '')));
  return [...feeds.filter((feed) => !feed.endsWith('.js') && !/sitemap/i.test(feed)), ...scripts.slice(0, MAX_SCRIPTS)];
}

/** Where an element leads: as a link or a frame, or as an option or a card that a script opens. */
function targetOf({ name, attributes }: ElementNode): string | undefined {
  if (name === 'option') return /^(https?:)?\//.test(attributes.value ?? '') ? attributes.value : undefined;
  if (/^(a|area|i?frame)$/.test(name)) return attributes.href ?? attributes.src;
  return attributes['data-href'] ?? /location(?:\.href)? ?= ?['"]([^'"]+)['"];?$/.exec(attributes.onclick ?? '')?.[1];
}

/** Whether a link turns the page of a list, whatever its query is called. */
const turnsPage = (link: ElementNode, url: string, here: string): boolean =>
  /\bnext\b/.test(link.attributes.rel ?? '') ||
  (folderOf(url) === folderOf(here) && NEXT_TEXT.test(readableText(link)));

/** The links of a page that may lead to stores. */
export function onwardLinks(
  page: StorePage,
  { own, others, nearby }: PageStores,
  from: Lead,
  isStart: boolean,
): Onward[] {
  const { url: here = '', tree, resolve, zones } = page;
  const root = isStart ? here : (from.root ?? here);
  const misses = own || others.length > 0 ? 0 : (from.misses ?? 0) + 1;
  if (misses > MAX_MISSES) return [];
  const isHub = !own && (isStoreUrl(here) || !isStart || !isEntrance(here));
  const found = new Map<string, Lead>();
  function add(reference: string | undefined, judge: (url: string) => 'finder' | 'sure' | 'guess' | false): void {
    const url = reference && normaliseUrl(reference);
    // A search that began in one part of a directory does not climb out of it.
    const isOutside = (url: string): boolean =>
      depthOf(url) < depthOf(root) + Number(!isStart && folderOf(url) !== folderOf(root));
    if (!url || (!isEntrance(root) && isOutside(url))) return;
    const verdict = judge(url);
    const { host } = new URL(url);
    const via = STORE_HOST.test(host) && host !== new URL(root).host ? `${VIA.directory} on ${host}` : VIA.directory;
    if (verdict && !(found.has(url) && verdict === 'guess'))
      found.set(url, { via, root, misses, isGuess: verdict === 'guess', isFinder: verdict === 'finder' });
  }
  for (const anchor of findAll(tree, (element) => targetOf(element) !== undefined)) {
    add(resolve(targetOf(anchor)), (url) => {
      if (others.length > 0 && isOnSite(url, here) && turnsPage(anchor, url, here)) return 'sure';
      if (
        !isPage(url) ||
        (own && !isStart && (isBeneath(url, here) || folderOf(url) === folderOf(here)) && !/\d$/.test(url))
      )
        return false;
      const text = readableText(anchor);
      const saysStores = isStart && text.length < 40 && (STORE_WORDS.test(text) || FINDER_INVITATION.test(text));
      if (!isOnSite(url, here))
        return isStart && FINDER_TEXT.test(text) && STORE_HOST.test(new URL(url).host) && 'sure';
      if (saysStores) return 'finder';
      if (isStoreUrl(url) || (isHub && !from.isGuess && !isEntrance(here) && isBeneath(url, here))) return 'sure';
      return (
        isHub &&
        zones.ofElement(anchor) === 'main' &&
        (!isEntrance(url) || /\?./.test(url)) &&
        (!from.isGuess || depthOf(url) > depthOf(here)) &&
        'guess'
      );
    });
  }
  for (const { url } of [own ?? [], others, nearby].flat()) add(url, (target) => isOnSite(target, here) && 'sure');
  return [...found].map(([url, lead]) => ({ url, lead }));
}
