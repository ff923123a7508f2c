import { codeOf, type Failure, fromFailure, plural, tryParseUrl } from '../core/index.js';
import { type Job, land, readSite, SiteFiles } from '../skill/index.js';
import type { Collection } from './collection.js';
import type { Package } from './ecosystem.js';
import { isOnForge } from './repository.js';

const MOST_PAGES = 2000;
const LISTING = /^https?:\/\/(?:www\.)?(?:npmjs\.(?:com|org)|pypi\.(?:python\.)?org|crates\.io|github\.com)\//;
const MOVING = /\/(?:latest|stable|current|main|master|dev)\//;

/** Many packages give their repository as their home page. */
export const hasSite = ({ site = '' }: Package): boolean =>
  /^https?:\/\//.test(site) && tryParseUrl(site) !== undefined && !isOnForge(site) && !LISTING.test(site);

/** How sites name a version in an address, from the most exact down. */
function spellingsOf(version: string): string[] {
  const [major, minor = '0'] = version.split('.');
  const lines = [
    version,
    `${major}.${minor}`,
    `${major}.${minor}.x`,
    ...(major === '0' ? [] : [`${major}.x`, `${major}x`]),
  ];
  return [...lines.flatMap((line) => [line, `v${line}`]), ...(major === '0' ? [] : [`v${major}`])];
}

/** The docs of a version, at an address that the site links to or that follows its pattern. */
async function findVersioned(root: string, links: string[], version: string, site: SiteFiles) {
  const spellings = spellingsOf(version);
  const domain = new URL(root).hostname.split('.').slice(-2).join('.');
  const own = [root, ...links].filter(
    (link) =>
      `.${tryParseUrl(link)?.hostname}`.endsWith(`.${domain}`) && !/\/(?:blog|news|releases?|changelog)\//.test(link),
  );
  for (const spelling of spellings) {
    const link = own.find((one) => `${one}/`.includes(`/${spelling}/`) || one.includes(`//${spelling}.${domain}`));
    if (link) return link;
  }
  const at = (spelling: string): string =>
    MOVING.test(root) ? root.replace(MOVING, `/${spelling}/`) : `${root}${spelling}/`;
  const exists = async (spelling: string) => (await site.probe(at(spelling))).page?.url.includes(`/${spelling}`);
  // Some sites answer any address.
  if (await exists('v0.0.0.0')) return undefined;
  for (const spelling of spellings) if (await exists(spelling)) return at(spelling);
  return undefined;
}

/** Adds a package's site, for its version if the site keeps that. `isNewest` says whether no later one is released. */
export async function addSite(found: Package, collection: Collection, job: Job, isNewest: () => Promise<boolean>) {
  const home = found.site ?? '';
  const opened: SiteFiles[] = [];
  async function open(source: string) {
    const site = new SiteFiles(source, job.options);
    opened.push(site);
    return { source, site, landing: await land(source, site) };
  }
  try {
    let start = await open(home);
    const { origin, hostname } = new URL(start.landing.url);
    const isDocs = (url: string): boolean =>
      (url.startsWith(`${origin}/`) && /\/(?:docs?|documentation)(?:\/|$)/.test(url)) ||
      tryParseUrl(url)?.hostname === `docs.${hostname.replace(/^www\./, '')}`;
    const docsLink = isDocs(start.landing.url) ? undefined : start.landing.links.find(isDocs);
    if (docsLink) start = await open(docsLink);
    const versioned =
      start.landing.status && (await findVersioned(start.landing.root, start.landing.links, found.version, start.site));
    if (versioned && versioned !== start.landing.root) start = await open(versioned);
    const stated = /\b\d+\.\d+(?:\.\d+)?\b/.exec(start.landing.title ?? '')?.[0];
    const isForVersion =
      Boolean(versioned) || (stated ? spellingsOf(found.version).includes(stated) : await isNewest());
    const failures: Failure['error'][] = [];
    const counting: Job = { ...job, onEvent: (event) => event.kind === 'failed' && failures.push(event.error) };
    const docs = await readSite(
      { kind: 'site', source: start.source, limit: MOST_PAGES },
      start.landing,
      start.site,
      counting,
    ).catch((error) =>
      Promise.reject(failures[0] && codeOf(error) === 'NO_CONTENT' ? fromFailure(failures[0]) : error),
    );
    const failed = failures.length;
    const note =
      failed > 0
        ? `${plural(failed, 'page')} failed.`
        : docs.isIncomplete
          ? `Only its first ${MOST_PAGES} pages were read.`
          : undefined;
    collection.add({ kind: 'site', location: docs.source, isForVersion, note }, ['site', docs.pages]);
  } finally {
    await Promise.all(opened.map((site) => site.close()));
  }
}
