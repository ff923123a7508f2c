import { type Failure, parseWebUrl } from '../core/index.js';
import {
  Access,
  Crawl,
  type CrawlEvent,
  type CrawlOptions,
  type CrawlPlan,
  type CrawlReport,
  convertOptionsOf,
  normaliseUrl,
  settlePlan,
} from '../crawl/index.js';
import { ACCEPT_MARKDOWN } from '../net/index.js';
import { Atlas } from './atlas.js';
import { type DraftedPage, handle } from './drafts/mirror.worker.js';
import { Errands } from './errands.js';
import { optionsSchema, type StoredOptions } from './manifest.js';
import { OwnMarkdown } from './own-markdown/fetch.js';
import { type Changes, publish } from './publish.js';
import { recordEvent } from './record.js';
import { GENERATOR, inSession, type Session } from './session.js';
import { keepPages, pagesToRefetch, recallFates, validatorsOf } from './update.js';
import type { Fate } from './workshop.js';

export interface MirrorOptions extends CrawlOptions, Pick<CrawlPlan, 'leaveOut'> {
  start: string[];
  /** Also write llms-full.txt. */
  singleFile?: boolean;
  /** `false` converts the HTML even where the site offers Markdown. */
  siteMarkdown?: boolean;
  /** Work out the changes, and make none. */
  dryRun?: boolean;
  onEvent?: (event: CrawlEvent<DraftedPage>, progress: { done: number; total: number }) => void;
}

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
}

const keepsWholePages = ({ select, remove, full, images, links }: StoredOptions): boolean =>
  !(select || remove || full || images === false || links === false);

const contentOf = (options: StoredOptions): string => JSON.stringify([convertOptionsOf(options), options.siteMarkdown]);

/** Options at their defaults are left out, so that equal choices are stored alike. */
function storedOptionsOf(options: MirrorOptions): StoredOptions {
  const isDefault = (name: string, value: unknown): boolean =>
    value === undefined || value === /^(sitemaps|images|links|siteMarkdown)$/.test(name);
  return Object.fromEntries(
    Object.entries(optionsSchema.parse(options)).filter(([name, value]) => !isDefault(name, value)),
  );
}

/** One run that makes a mirror or brings it up to date. */
class SiteMirror {
  readonly #spec;
  readonly #wantsOwnMarkdown: boolean;

  constructor(
    private readonly options: MirrorOptions & { access: Access },
    private readonly source: string[],
    private readonly stored: StoredOptions,
    private readonly session: Session,
  ) {
    this.#spec = { handle, module: 'mirror', options: convertOptionsOf(stored) };
    this.#wantsOwnMarkdown = stored.siteMarkdown !== false && keepsWholePages(stored);
  }

  async run(): Promise<MirrorResult> {
    const { workshop, isResumed, before } = this.session;
    const crawl = new Crawl(this.#plan());
    for await (const event of crawl) {
      recordEvent(event, workshop, this.stored.depth !== undefined);
      this.options.onEvent?.(event, crawl.progress);
    }
    const { report } = crawl;
    const fates = workshop.fates();
    const failures = [...fates.values()].flatMap((fate) =>
      fate.kind === 'failed' ? { url: fate.url, error: fate.error } : [],
    );
    const nothing = { report, failures, isResumed, changes: undefined, fromSiteMarkdown: 0, doubtful: [] };
    // A site that is down may also answer every URL with one notice, or send them all to its sign-in page.
    const isOneNotice =
      report.pages === 1 &&
      report.unchanged === 0 &&
      before.size > 2 &&
      report.duplicates + report.redirects >= before.size - 1;
    if (report.pages + report.unchanged === 0 || isOneNotice) return nothing;

    const atlas = await this.#complete(crawl, fates);
    const dead = [...fates].flatMap(([url, { kind }]) => (kind === 'dead' ? url : [])).sort();
    const scope = report.scope.length > 0 ? report.scope : this.source.map((url) => new URL('.', url).href);
    const head = { version: 1 as const, generator: GENERATOR, source: this.source, options: this.stored, scope };
    const changes = await publish(atlas, { ...head, failed: failures, dead }, this.session);
    const doubtful = atlas.pages.flatMap(({ file, issue, twinUrl }) => (issue && !twinUrl ? { file, issue } : []));
    return { ...nothing, changes, doubtful, fromSiteMarkdown: atlas.pages.filter((page) => page.isMarkdown).length };
  }

  #plan(): CrawlPlan<DraftedPage> {
    const { options, stored, session } = this;
    const { previous, before, workshop } = session;
    const isAlike = previous?.generator === GENERATOR && contentOf(previous.options) === contentOf(stored);
    const headersFor = (url: string) => (isAlike ? validatorsOf(before.get(url), session) : undefined);
    const isSameStart = previous?.source.join() === this.source.join();
    const scope = stored.scope ?? (isSameStart && !previous.options.scope ? previous.scope : undefined);
    function* known() {
      if (!previous || !scope) return;
      for (const { url, depth } of previous.pages)
        yield { url, depth, priority: Number.MAX_SAFE_INTEGER - 1, headers: headersFor(url) };
      const others = [
        ...previous.pages.flatMap((page) => page.aliases ?? []),
        ...previous.failed.map(({ url }) => url),
        ...previous.dead,
      ];
      for (const url of others) yield { url, depth: stored.depth };
    }
    return {
      ...options,
      // A query chose these pages once. An update keeps to them.
      ...(stored.query &&
        isSameStart &&
        previous.options.query === stored.query && { query: undefined, order: undefined, limit: before.size }),
      start: options.start.map((url, index) => ({
        url,
        priority: Number.MAX_SAFE_INTEGER,
        headers: {
          ...(this.#wantsOwnMarkdown && { accept: ACCEPT_MARKDOWN }),
          ...headersFor(this.source[index] as string),
        },
      })),
      scope,
      known: known(),
      handlers: { mirror: this.#spec },
      stateFile: session.work.path('frontier.db'),
      onListings: (listings) => {
        const ordered = listings.filter(({ source }) => source !== 'sitemap');
        workshop.together(() => {
          for (const listing of ordered)
            workshop.addListing({ ...listing, url: normaliseUrl(listing.url) ?? listing.url });
        });
      },
    };
  }

  /** Adds what the crawl did not fetch whole, and what the site has as Markdown. */
  async #complete({ gate, report }: Crawl<DraftedPage>, fates: Map<string, Fate>): Promise<Atlas> {
    const { session, options } = this;
    const { workshop, before } = session;
    const errands = new Errands(
      { access: options.access, signal: options.signal, concurrency: options.concurrency },
      this.source,
    );
    const survey = (): Atlas => new Atlas(workshop, fates, this.source, (url) => before.has(url));
    if (this.#wantsOwnMarkdown) await new OwnMarkdown(workshop, errands, report.scope).adopt();
    if (before.size === 0) return survey();

    const present = new Set(Array.from(workshop.pages(), ({ url }) => url));
    const kept = [...before.values()].filter(({ url }) => {
      const fate = fates.get(url);
      if (present.has(url) || fate?.kind === 'dead') return false;
      if (fate?.kind === 'alias') return !present.has(fate.to) && fates.get(fate.to)?.kind !== 'unchanged';
      return fate !== undefined || gate.objection(url) === undefined;
    });
    workshop.together(() => keepPages(kept, session));
    recallFates(fates, present, session);
    const atlas = survey();
    const again = pagesToRefetch(atlas, session).filter((url) => fates.get(url)?.kind === 'unchanged');
    const requests = again.map((url) => ({ url, depth: before.get(url)?.depth }));
    for await (const event of errands.run(requests, {
      ...this.#spec,
      options: { ...this.#spec.options, follows: false },
    }))
      if ('identities' in event)
        recordEvent(
          { ...event, identities: [event.url, ...(before.get(event.task.url)?.identities ?? [])] },
          workshop,
          this.stored.depth !== undefined,
        );
    return again.length > 0 ? survey() : atlas;
  }
}

/** Mirrors a site into a folder as Markdown. An unfinished mirror is resumed, and a finished one brought up to date. */
export async function mirrorSite(folder: string, options: MirrorOptions): Promise<MirrorResult> {
  const access = new Access(settlePlan({ ...options, ...convertOptionsOf(options), handlers: {} }));
  try {
    const source = options.start.map((url) => normaliseUrl(parseWebUrl(url).href) as string);
    const stored = storedOptionsOf(options);
    const commission = { source, options: stored, dryRun: options.dryRun, signal: options.signal };
    return await inSession(folder, commission, (session) =>
      new SiteMirror({ ...options, access }, source, stored, session).run(),
    );
  } finally {
    await access.reader.close();
  }
}
