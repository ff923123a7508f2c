import type { Json } from '../../core/index.js';
import type { CrawledPage, CrawlRequest, Handler, HandlerOutput } from '../../crawl/index.js';
import type { ElementNode } from '../../dom/index.js';
import { harvestData, parseData } from './data.js';
import { harvestPage, isProductPage, isShell } from './harvest.js';
import { feedsOf, isBeneath, isEntrance, isOnSite, isWanted, onwardLinks } from './links.js';
import { type Harvest, type HarvestOptions, type Lead, VIA } from './messages.js';
import { PLATFORMS } from './platforms.js';

export const requestFor = (url: string, data: Lead, more?: Partial<CrawlRequest>): CrawlRequest => ({
  url,
  data,
  anywhere: true,
  ...more,
});

function platformRequests({ text, url }: CrawledPage, root: string | undefined): CrawlRequest[] {
  const html = text.replaceAll('\\/', '/');
  return Object.entries(PLATFORMS).flatMap(([name, platform]) => {
    const endpoint = platform.start(html, url);
    const headers = platform.needsOrigin ? { origin: new URL(url).origin } : undefined;
    return endpoint ? requestFor(endpoint, { via: name, platform: name, root }, { headers, tier: 'http' }) : [];
  });
}

function handleData(page: CrawledPage, lead: Lead, options: HarvestOptions): HandlerOutput<Harvest> {
  const data = parseData(page.text);
  if (data === undefined) return { result: { listed: [], isData: true } };
  const { harvest, further } = harvestData(data, page.request.url, { ...options, platform: lead.platform });
  const { headers, tier } = page.request;
  const { root } = lead;
  const pages = harvest.listed.flatMap(({ url }) =>
    root && url && isOnSite(url, root) && !isEntrance(url) && isWanted(url, options) ? url : [],
  );
  const requests = [
    ...further.map((url) => requestFor(url, lead, { headers, tier })),
    ...pages.map((url) => requestFor(url, { via: lead.via, root })),
  ];
  return { result: harvest, requests };
}

function handlePage(
  fetched: CrawledPage,
  tree: ElementNode,
  lead: Lead,
  options: HarvestOptions,
): HandlerOutput<Harvest> {
  const { url, text, response } = fetched;
  const { page, ...stores } = harvestPage({ html: text, tree, url }, options);
  const loaded = (response.json ?? []).map((call) => harvestData(call.response as Json, call.url, options));
  const isStart = lead.via === VIA.given;
  const isProduct = !stores.own && isProductPage(page, text) && !isStart;
  const result: Harvest = { own: stores.own, listed: stores.others, isProduct, isShell: isShell(page) };
  if (!stores.own) {
    const [largest] = loaded.map(({ harvest }) => harvest).sort((a, b) => b.listed.length - a.listed.length);
    const listed = [...stores.others, ...loaded.flatMap(({ harvest }) => harvest.listed)];
    Object.assign(result, largest?.listed.length ? { ...largest, isData: false } : {}, { listed });
  }
  // A store's own page, when the user names it, is all that they want.
  if (!lead.root || isProduct || (isStart && stores.own && !isEntrance(url))) return { result };

  const root = isStart ? url : lead.root;
  const links = onwardLinks(page, stores, lead, isStart).filter((link) =>
    isWanted(link.url, isStart ? { exclude: options.exclude } : options),
  );
  const requests = links.map((link) => requestFor(link.url, link.lead, { priority: link.lead.isGuess ? -50 : 0 }));
  if (!stores.own || isStart) {
    const feeds = feedsOf(page, text).map((feed) =>
      requestFor(feed, { via: VIA.feed, root, isGuess: true }, { tier: 'http' }),
    );
    const further = loaded
      .flatMap((call) => call.further)
      .map((next) => requestFor(next, { via: VIA.browser, root }, { tier: 'http' }));
    requests.push(...platformRequests(fetched, root), ...feeds, ...further);
    result.isDirectory = requests.some((request) => isBeneath(request.url, url));
  }
  return { result, requests };
}

/** Reads the stores of a page or a JSON answer, and asks for whatever may lead to more. */
export const handle: Handler<Harvest, HarvestOptions> = (page, options) => {
  const lead = page.request.data as Lead;
  // Servers often send JSON as HTML.
  const tree = /^\s*[[{]/.test(page.text) ? undefined : page.tree;
  return tree ? handlePage(page, tree, lead, options) : handleData(page, lead, options);
};
