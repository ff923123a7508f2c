import type { Failure } from '../core/index.js';
import { Access, Crawl, type CrawlReport, convertOptionsOf, settlePlan } from '../crawl/index.js';
import { Atlas } from './atlas.js';
import { Errands } from './errands.js';
import { MirrorMedia } from './media.js';
import { type MirrorOptions, sourceOf, storedOptionsOf, wantsOwnMarkdown } from './options.js';
import { seemsDown, watchForOutage } from './outage.js';
import { OwnMarkdown } from './own-markdown/fetch.js';
import { draftingHandler, planMirror } from './plan.js';
import { type Changes, publish } from './publish.js';
import { recordEvent } from './record.js';
import { inSession, type Session } from './session.js';
import { keepUnfetched, pagesToRefetch } from './update.js';
import type { Fate } from './workshop.js';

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
async function survey(fates: Map<string, Fate>, errands: Errands, session: Session): Promise<Atlas> {
  const { workshop, source, before, options } = session;
  const draw = (): Atlas => new Atlas(workshop, fates, source, (url) => before.has(url));
  const atlas = draw();
  const again = pagesToRefetch(atlas, session).filter((url) => fates.get(url)?.kind === 'unchanged');
  const requests = again.map((url) => ({ url, depth: before.get(url)?.depth }));
  for await (const event of errands.run(requests, draftingHandler(options, false))) {
    // An errand has no scope to judge a canonical URL by.
    const identities = [event.url, ...(before.get(event.task.url)?.identities ?? [])];
    if ('identities' in event) recordEvent({ ...event, identities }, session);
  }
  return again.length > 0 ? draw() : atlas;
}

async function mirror(options: MirrorOptions & { access: Access }, session: Session): Promise<MirrorResult> {
  const { workshop, source, isResumed } = session;
  const crawl = new Crawl(planMirror(options, session));
  const isDown = watchForOutage(session);
  let hasGivenUp = false;
  for await (const event of crawl) {
    recordEvent(event, session);
    options.onEvent?.(event, crawl.progress);
    hasGivenUp = isDown(event);
    if (hasGivenUp) break;
  }
  const { report } = crawl;
  const fates = workshop.fates();
  const failures = [...fates].flatMap(([url, fate]) => (fate.kind === 'failed' ? { url, error: fate.error } : []));
  const result = { report, failures, isResumed, changes: undefined, fromSiteMarkdown: 0, doubtful: [] };
  if (hasGivenUp || seemsDown(report, session.before.size)) return result;

  const errands = new Errands(options, source);
  if (wantsOwnMarkdown(session.options)) await new OwnMarkdown(workshop, errands, report.scope).adopt();
  if (session.previous) keepUnfetched(fates, (url) => crawl.gate.objection(url) === undefined, session);
  const atlas = await survey(fates, errands, session);
  const media = new MirrorMedia(session);
  if (session.options.media) await media.gather(atlas, options);
  const dead = [...fates].flatMap(([url, { kind }]) => (kind === 'dead' ? url : [])).sort();
  return {
    ...result,
    changes: await publish(atlas, { scope: report.scope, failed: failures, dead }, session, media),
    ...(session.options.media && { media: { saved: media.saved, failed: media.failed } }),
    doubtful: atlas.pages.flatMap(({ file, issue, twinUrl }) => (issue && !twinUrl ? { file, issue } : [])),
    fromSiteMarkdown: atlas.pages.filter((page) => page.isMarkdown).length,
  };
}

/** Mirrors a site into a folder as Markdown. An unfinished mirror is resumed, and a finished one brought up to date. */
export async function mirrorSite(folder: string, options: MirrorOptions): Promise<MirrorResult> {
  const { dryRun, signal } = options;
  const access = new Access(settlePlan({ ...options, ...convertOptionsOf(options), handlers: {} }));
  try {
    const commission = { source: sourceOf(options), options: storedOptionsOf(options), dryRun, signal };
    return await inSession(folder, commission, (session) => mirror({ ...options, access }, session));
  } finally {
    await access.reader.close();
  }
}
