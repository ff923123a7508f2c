import { type Failure, spellFailure } from '../core/index.js';
import { Crawl, type CrawlReport, convertOptionsOf, settlePlan } from '../crawl/index.js';
import { Fetcher } from '../fetch/index.js';
import { collectedEvents } from './detached.js';
import { fillMarks } from './drafts/marks.js';
import { FurtherFetches } from './further-fetches.js';
import { holdBackSuspects } from './hold-back.js';
import { MirrorMedia } from './media.js';
import { type MirrorOptions, sourceOf, storedOptionsOf, wantsOwnMarkdown } from './options.js';
import { seemsDown, watchForOutage } from './outage.js';
import { OwnMarkdown } from './own-markdown/fetch.js';
import { PageIndex } from './page-index.js';
import type { Fate } from './page-store.js';
import { draftingHandler, planMirror } from './plan.js';
import { type Changes, publish } from './publish.js';
import { recordEvent } from './record.js';
import { inSession, type Session } from './session.js';
import { applyTemplate, relearnTemplate, withTemplate } from './site-template.js';
import { isSameText } from './suspect.js';
import { keepUnfetched, pagesToRefetch } from './update.js';

export interface MirrorResult {
  report: CrawlReport;
  /** Undefined when the site gave nothing that could be trusted, so that the folder was left as it was. */
  changes: Changes | undefined;
  failures: Failure[];
  /** How many pages are the site's own Markdown. */
  fromSiteMarkdown: number;
  /** Pages that were saved although they are thin, empty or the like. */
  doubtful: { file: string; issue: string }[];
  isResumed: boolean;
  /** How many media files the mirror holds, and how many could not be had, if they were asked for. */
  media?: { saved: number; failed: number };
}

/** Settles where every link leads, fetching again the unchanged pages whose files cannot tell. */
async function survey(
  fates: Map<string, Fate>,
  further: FurtherFetches,
  { readers }: MirrorOptions,
  session: Session,
): Promise<PageIndex> {
  const { store, source, before, options } = session;
  const draw = (): PageIndex => new PageIndex(store, fates, source, (url) => before.has(url));
  const index = draw();
  const wanted = new Set(pagesToRefetch(index, session));
  const again = [...wanted].filter((url) => fates.get(url)?.kind === 'unchanged');
  const requests = again.map((url) => ({ url, depth: before.get(url)?.depth }));
  for await (const event of further.run(requests, draftingHandler({ ...options, readers }, false))) {
    if (!('identities' in event) || !event.result) continue;
    const result = await withTemplate(event.url, event.result, session);
    // The site has just called the page unchanged, so any other text is the start of an outage.
    const now = result.draft.markdown;
    if (!now || !isSameText(fillMarks(store.markdown(event.task.url)), fillMarks(now))) continue;
    // A further fetch has no scope to judge a canonical URL by.
    recordEvent(
      { ...event, result, identities: [event.url, ...(before.get(event.task.url)?.identities ?? [])] },
      session,
    );
  }
  const settled = again.length > 0 ? draw() : index;
  // Without validators, the next update fetches what this one could not.
  for (const page of settled.pages)
    if (page.isKept && wanted.has(page.url)) Object.assign(page, { etag: undefined, lastModified: undefined });
  return settled;
}

async function mirror(options: MirrorOptions & { fetcher: Fetcher }, session: Session): Promise<MirrorResult> {
  const { store, source, isResumed } = session;
  const { collection } = options;
  const crawl = new Crawl(planMirror(options, session));
  const isDown = watchForOutage(session);
  let hasGivenUp = false;
  for await (const event of collection ? collectedEvents(collection, session) : crawl) {
    recordEvent(event, session);
    options.onEvent?.(event, (collection ?? crawl).progress);
    hasGivenUp = isDown(event);
    if (hasGivenUp) break;
  }
  // New pages are held against old ones, which the template has shaped.
  if (!hasGivenUp) await applyTemplate(session, session.options, options.onChrome);
  const fates = store.fates();
  const held = session.previous && !options.accept ? holdBackSuspects(fates, session) : 0;
  const { report: crawled } = collection ?? crawl;
  const report = { ...crawled, failed: crawled.failed + held };
  const failures = [...fates].flatMap(([url, fate]) => (fate.kind === 'failed' ? { url, error: fate.error } : []));
  const result = { report, failures, isResumed, changes: undefined, fromSiteMarkdown: 0, doubtful: [] };
  if (hasGivenUp || seemsDown(report, options.accept ? 0 : session.before.size, held)) return result;

  const isWhole =
    !session.previous || (failures.length === 0 && ![...fates.values()].some(({ kind }) => kind === 'unchanged'));
  if (isWhole) await relearnTemplate(session, session.options, options);
  const further = new FurtherFetches(options, source);
  if (wantsOwnMarkdown(session.options)) await new OwnMarkdown(store, further, report.scope).adopt();
  if (session.previous) keepUnfetched(fates, (url) => crawl.gate.objection(url) === undefined, session);
  const index = await survey(fates, further, options, session);
  const media = new MirrorMedia(session);
  if (session.options.media) await media.gather(index, options);
  const dead = [...fates].flatMap(([url, { kind }]) => (kind === 'dead' ? url : [])).sort();
  return {
    ...result,
    changes: await publish(
      index,
      { scope: report.scope, failed: failures.map((one) => spellFailure(one)), dead },
      session,
      media,
    ),
    ...(session.options.media && { media: { saved: media.saved, failed: media.failed } }),
    doubtful: index.pages.flatMap(({ file, issue, twinUrl }) => (issue && !twinUrl ? { file, issue } : [])),
    fromSiteMarkdown: index.pages.filter((page) => page.isMarkdown).length,
  };
}

/** Mirrors a site into a folder as Markdown. An unfinished mirror is resumed, and a finished one brought up to date. */
export async function mirrorSite(folder: string, options: MirrorOptions): Promise<MirrorResult> {
  const { dryRun, signal } = options;
  // What cannot work is refused before the folder is touched.
  settlePlan({ ...options, ...convertOptionsOf(options), handlers: {} });
  const fetcher = new Fetcher(options, options.start);
  try {
    const request = {
      source: sourceOf(options),
      options: storedOptionsOf(options),
      dryRun,
      signal,
      crawlId: options.collection?.id,
    };
    return await inSession(folder, request, (session) => mirror({ ...options, fetcher }, session));
  } finally {
    await fetcher.close();
  }
}
