import type { Json } from '../../core/index.js';
import type { CrawledPage, CrawlRequest, Handler, HandlerOutput } from '../../crawl/index.js';
import type { ElementNode } from '../../dom/index.js';
import { harvestData } from './data.js';
import { isData, parseData } from './formats.js';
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
  const { page, own, isDoubtful, others, nearby } = harvestPage({ html: text, tree, url }, options);
  const sure = isDoubtful ? undefined : own;
  const loaded = sure ? [] : (response.json ?? []).map((call) => harvestData(call.response as Json, call.url, options));
  const [{ total, isRound } = {}] = loaded
    .map(({ harvest }) => harvest)
    .sort((a, b) => b.listed.length - a.listed.length) as Partial<Harvest>[];
  const listed = [...others, ...loaded.flatMap(({ harvest }) => harvest.listed)];
  const isStart = lead.via === VIA.given;
  const isProduct = !sure && !isStart && isProductPage(page, text);
  const result: Harvest = { own, isDoubtful, listed, total, isRound, isProduct, isShell: isShell(page) };
  // A store's own page, when the user names it, is all that they want.
  if (!lead.root || isProduct || (isStart && own && !isEntrance(url))) return { result };

  const root = isStart ? url : lead.root;
  const links = onwardLinks(page, { own: sure, others: listed, nearby }, lead, isStart);
  const requests = links
    .filter((link) => isWanted(link.url, isStart ? { exclude: options.exclude } : options))
    .map((link) => requestFor(link.url, link.lead, { priority: link.lead.isGuess ? -1 : 0 }));
  if (sure && !isStart) return { result, requests };

  const feeds = feedsOf(page, text).map((feed) =>
    requestFor(feed, { via: VIA.feed, root, isGuess: true }, { tier: 'http' }),
  );
  const further = loaded
    .flatMap((call) => call.further)
    .map((next) => requestFor(next, { via: VIA.browser, root }, { tier: 'http' }));
  return {
    result: { ...result, isDirectory: requests.some((request) => isBeneath(request.url, url)) },
    requests: [...requests, ...platformRequests(fetched, root), ...feeds, ...further],
  };
}

/** Reads the stores of a page or a JSON answer, and asks for whatever may lead to more. */
export const handle: Handler<Harvest, HarvestOptions> = (page, options) => {
  const lead = page.request.data as Lead;
  const tree = isData(page.text) ? undefined : page.tree;
  return tree ? handlePage(page, tree, lead, options) : handleData(page, lead, options);
};
