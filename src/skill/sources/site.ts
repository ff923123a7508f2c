import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { collectLinks, plainText, resolverOf, surveyPage } from '../../content/index.js';
import {
  codeOf,
  fromFailure,
  option,
  parseWebUrl,
  plural,
  redactUrl,
  SitesiftError,
  squash,
  tryParseUrl,
} from '../../core/index.js';
import { folderOf, SKIP } from '../../crawl/index.js';
import { parseLlmsTxt, statedDocsRoot } from '../../discover/index.js';
import { parseHtml, textContent, walk } from '../../dom/index.js';
import { cleanSiteMarkdown, MANIFEST, type MirrorResult, mirrorSite, rewriteLinks } from '../../mirror/index.js';
import { statusError } from '../../net/index.js';
import { isViewer, OpenedPage, sourceOf, VIEWER_TAGS } from '../../read/index.js';
import { homePath, shortHash } from '../../store/index.js';
import type { DocPage, Docs } from '../docs.js';
import type { Recipe } from '../manifest.js';
import { inParts } from './api-pages.js';
import { findBundledPages } from './bundle.js';
import { docsRootOf } from './docs-root.js';
import type { Job } from './job.js';
import { createLeaveOut } from './leave-out.js';
import { readMirror } from './mirrored.js';
import type { SiteFiles } from './site-files.js';

/** Files in which a one-page site describes itself to agents. */
const COMPANIONS = ['llm.txt', 'docs.md', 'README.md'];

/** Links that are skipped for these reasons never led to documentation. */
const NEVER_PAGES: string[] = [SKIP.scope, SKIP.asset, SKIP.twin];

/** Where a start URL leads. */
export interface Landing {
  url: string;
  status?: number;
  root: string;
  links: string[];
  title?: string;
  /** It is a document, such as an API's description, or a viewer of one. So it is all that there is to read. */
  isDocument?: boolean;
}

export async function land(source: string, site: SiteFiles): Promise<Landing> {
  const named = redactUrl(parseWebUrl(source).href).replace(
    /(?<=\/)(?:llms(?:-full)?\.txt|skill\.md|\.well-known\/.*)$/i,
    '',
  );
  // What is wrong with a page that cannot be had is for the crawl to say, which has more ways to get it.
  const { page, status } = await site.probe(named);
  const url = page?.url ?? named;
  const opened = page && new OpenedPage(sourceOf(page));
  const tree = opened?.tree ?? parseHtml('');
  let hasViewer = false;
  walk(tree, (element) => {
    hasViewer ||= VIEWER_TAGS.includes(element.name) && isViewer(element);
  });
  const survey = surveyPage(tree);
  const { anchors, title } = survey;
  const links = collectLinks(anchors, resolverOf(survey, url)).map((link) => link.url);
  return {
    url,
    status,
    links,
    isDocument: opened?.format
      ? opened.kind !== 'markdown'
      : hasViewer &&
        !links.some(
          (link) => link.startsWith(folderOf(url)) && !link.startsWith(`${url}#`) && !/\.(?:json|ya?ml)$/.test(link),
        ),
    title: title && squash(textContent(title)),
    root: docsRootOf(url, links, statedDocsRoot(tree, url)),
  };
}

/** Empty when there is no such file. Single-page apps answer any address with their HTML. */
async function readPlain(url: string, site: SiteFiles): Promise<string> {
  const { page } = await site.probe(url);
  if (!page || /html/.test(page.headers['content-type'] ?? '')) return '';
  const { kind, text } = new OpenedPage(sourceOf(page));
  return kind === 'markdown' || kind === 'text' ? text : '';
}

async function findCompanion(url: string, taken: DocPage[], site: SiteFiles): Promise<DocPage | undefined> {
  const folders = new Set([...(/\/[^/.?#]+$/.test(url) ? [`${url}/`] : []), folderOf(url)]);
  for (const address of [...folders].flatMap((folder) => COMPANIONS.map((name) => folder + name))) {
    const text = address === url ? '' : cleanSiteMarkdown(await readPlain(address, site));
    if (!text) continue;
    const name = address.slice(folderOf(address).length);
    const file = `${taken.some(({ file }) => file.toLowerCase() === name.toLowerCase()) ? '_' : ''}${name.replace('.txt', '.md')}`;
    const markdown = rewriteLinks(text, (target) => tryParseUrl(target, address)?.href);
    return { file, url: address, title: /^# +(.+)/m.exec(text)?.[1] ?? name, markdown };
  }
  return undefined;
}

/** What the site's llms.txt says the subject is. The crawl reads its pages. */
async function findLlmsTxt(root: string, site: SiteFiles): Promise<Pick<Docs, 'title' | 'summary'> | undefined> {
  for (const url of new Set([`${root}llms.txt`, new URL('/llms.txt', root).href])) {
    const text = await readPlain(url, site);
    const { title, pages, nested } = parseLlmsTxt(text, url);
    const summary = /^# .*\s+((?:>.*\n?)+)/.exec(text.trimStart())?.[1]?.replace(/^>/gm, '');
    if (pages.length + nested.length > 0) return { title, summary: summary && plainText(squash(summary)) };
  }
  return undefined;
}

/** The crawl begins at the root where that is a page, since its links give the order. */
async function startsOf({ url, root }: Landing, source: string, site: SiteFiles): Promise<string[]> {
  const { username, password, origin } = parseWebUrl(source);
  const starts = url.replace(/index\.html?$/, '') !== root && (await site.probe(root)).page ? [root, url] : [url];
  return starts.map((start) =>
    start.startsWith(`${origin}/`) ? Object.assign(new URL(start), { username, password }).href : start,
  );
}

/** The crawl's start, scope and what it leaves out. */
async function boundsOf({ kind, source, all, scope }: Recipe, landing: Landing, site: SiteFiles, job: Job) {
  const widens = kind === 'site' && !scope;
  const root = widens ? landing.root : folderOf(landing.url);
  const below = (url: string): string => (url.startsWith(root) ? url.slice(root.length).replace(/[?#].*/s, '') : '');
  // A mistyped page must not widen to a whole site. A folder may have an llms.txt and no page.
  if (widens && landing.status === 404 && below(landing.url)) throw statusError(landing.url, landing.status);
  const reasonFor = createLeaveOut(below(landing.url), landing.links.map(below).filter(Boolean));
  if (widens && below(landing.url).replace(/^index\.html?$/, ''))
    job.note(`Widened to ${root}, the root of the docs; ${option('scope')} or ${option('page')} keeps to a part.`);
  return {
    start: await startsOf({ ...landing, root: widens ? root : landing.url }, source, site),
    leaveOut: all ? undefined : (url: string) => reasonFor(below(url)),
    ...(widens && { scope: [root] }),
    ...(kind === 'page' && { depth: 0 }),
  };
}

function describeOrigin({ fromSiteMarkdown }: MirrorResult, hasLlmsTxt: boolean): string {
  const text =
    fromSiteMarkdown > 0 ? `the site's own Markdown for ${plural(fromSiteMarkdown, 'page')}` : 'a crawl of its HTML';
  return `Used ${hasLlmsTxt ? 'llms.txt, and ' : ''}${text}.`;
}

async function readDocument({ source }: Recipe, { url }: Landing, site: SiteFiles, job: Job): Promise<Docs> {
  const { markdown, metadata, quality } = await site.reader.read(site.named({ url: source }));
  const { title = '', description } = metadata;
  job.note(`Used the document at ${url}.`);
  const pages = inParts({ file: '', url, title, markdown });
  return {
    source: url,
    title,
    summary: description,
    pages,
    leftOut: {},
    isIncomplete: quality.issues.includes('incomplete'),
  };
}

/** Mirrors a site's documentation, or one page, in the user's folder. An update then fetches only what changed. */
export async function readSite(recipe: Recipe, landing: Landing, site: SiteFiles, job: Job): Promise<Docs> {
  if (landing.isDocument) return readDocument(recipe, landing, site, job);
  const { kind, source, all, ...rules } = recipe;
  const options = { ...job.options, ...rules, ...(await boundsOf(recipe, landing, site, job)), onEvent: job.onEvent };
  const folder = homePath('skills', shortHash(JSON.stringify([kind, redactUrl(source), all, rules])));
  // An update learns nothing from the pages that did not change, so it could not say what they leave out.
  if (!job.isUpdate && existsSync(join(folder, MANIFEST))) await rm(folder, { recursive: true, force: true });
  const mirror = await mirrorSite(folder, options).catch(async (error) => {
    // The start leads elsewhere than it did, as it may have done on a bad day.
    if (codeOf(error) !== 'OTHER_MIRROR') throw error;
    await rm(folder, { recursive: true, force: true });
    return mirrorSite(folder, options);
  });
  // A notice would also give the skill its title and summary, so none of the skill changes.
  const suspect = mirror.failures.find(({ error }) => error.code === 'SUSPECT_CHANGE');
  if (suspect) throw fromFailure(suspect.error, { url: suspect.url });
  const { skipped, failed, waiting } = mirror.report;
  // Without changes the site is down, and what an earlier run left says nothing about today.
  const pages = mirror.changes ? await readMirror(folder) : [];
  if (waiting > 0)
    job.note(`${option('limit')} left at least ${plural(waiting, 'page')} unread, and those may link to more.`);
  const llms = kind === 'site' ? await findLlmsTxt(landing.root, site) : undefined;
  if (pages.length > 0) job.note(describeOrigin(mirror, llms !== undefined));
  const takesAll = kind === 'site' && waiting === 0 && failed === 0 && rules.depth === undefined && !rules.scope;
  const isWanted = (page: string): boolean => !options.leaveOut?.(page);
  const bundled = takesAll
    ? await findBundledPages(landing.root, pages, recipe, isWanted, (url) => readPlain(url, site))
    : [];
  if (bundled.length > 0)
    job.note(`Used llms-full.txt for ${plural(bundled.length, 'page')} that the site does not serve apart.`);
  pages.push(...bundled);
  const companion = pages.length <= 1 && failed === 0 && (await findCompanion(landing.url, pages, site));
  if (companion) job.note(`Used ${companion.url}, found beside the page.`);
  if (pages.length === 0 && !companion) {
    const reason = skipped[SKIP.robots]
      ? ` robots.txt forbids it; for a site of your own, pass ${option('ignoreRobots')}.`
      : '';
    throw new SitesiftError('NO_CONTENT', `No page of ${redactUrl(source)} could be read.${reason}`);
  }
  return {
    ...(kind === 'page' ? { title: pages[0]?.title } : llms),
    windowTitle: landing.title,
    source: kind === 'site' ? (options.scope?.[0] ?? landing.root) : landing.url,
    pages: companion ? [...pages, companion] : pages,
    leftOut: Object.fromEntries(
      Object.entries(skipped).filter(([reason]) => kind === 'site' && !NEVER_PAGES.includes(reason)),
    ),
    isIncomplete:
      pages.length === rules.limit || mirror.failures.some(({ url }) => !pages.some((page) => page.url === url)),
  };
}
