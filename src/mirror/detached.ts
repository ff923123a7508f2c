import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { option, SitesiftError, toFailure, usageError } from '../core/index.js';
import { type Collection, Crawl, type CrawlEvent, CrawledPage, convertOptionsOf } from '../crawl/index.js';
import { ACCEPT_MARKDOWN } from '../net/index.js';
import { linkedFormats } from '../read/index.js';
import { writeAtomically } from '../store/index.js';
import type { DetachedPage } from './drafts/detached.worker.js';
import { type DraftedPage, handle } from './drafts/mirror.worker.js';
import { MANIFEST, optionsSchema } from './manifest.js';
import { type MirrorOptions, storedOptionsOf, wantsOwnMarkdown, wantsTemplate } from './options.js';
import { noteListings } from './plan.js';
import type { Session } from './session.js';

/** Leaves a crawl to the workers, for anyone to collect as JSON lines or as a mirror. Gives its id. */
export function detachCrawl(options: MirrorOptions & { maxUncollectedBytes: number }): Promise<string> {
  if (options.query)
    throw usageError(`${option('query')} weighs one page at a time, so it cannot go with ${option('detach')}.`);
  if (options.readers?.length)
    throw usageError(`Workers cannot run ${option('readers')}, so those cannot go with ${option('detach')}.`);
  const stored = storedOptionsOf(options);
  const headers = wantsOwnMarkdown(stored) ? { accept: ACCEPT_MARKDOWN } : undefined;
  return new Crawl({
    ...options,
    start: options.start.map((url) => ({ url, headers })),
    handlers: { detached: { module: 'detached', options: convertOptionsOf(options) } },
  }).detach(options.maxUncollectedBytes, { stored, delay: options.delay });
}

/** The options of the mirror that a detached crawl makes. */
export function collectedOptions(folder: string, collection: Collection) {
  if (existsSync(join(folder, MANIFEST)))
    throw new SitesiftError(
      'OTHER_MIRROR',
      `${folder} holds a mirror already. Collect into a new folder, and keep a mirror up to date with sitesift sync.`,
    );
  const { start, notes } = collection.brief;
  const { stored, delay } = notes as Pick<MirrorOptions, 'delay'> & { stored: unknown };
  return { ...optionsSchema.parse(stored), delay, start, collection, redis: undefined };
}

/** What has been taken is gone from Redis, so a mirror is whole only in the folder that has had all of it. */
async function destinationOf(collection: Collection, { work, folder }: Session): Promise<string> {
  const path = work.path('collection');
  const name = existsSync(path) ? await readFile(path, 'utf8') : randomUUID();
  const { collected, destination } = collection.earlier;
  if (collected > 0 && destination !== name)
    throw new SitesiftError(
      'CRAWL_BUSY',
      `${collected} of the pages of crawl ${collection.id} went elsewhere, so ${folder} would lack them. Go on there, or copy that folder here with its hidden files.`,
    );
  await writeAtomically(path, name);
  return name;
}

/** A detached crawl's events, as the mirror's own crawl would give them. */
export async function* collectedEvents(
  collection: Collection,
  session: Session,
): AsyncGenerator<CrawlEvent<DraftedPage>> {
  const { options, store } = session;
  const converting = { ...convertOptionsOf(options), sketches: wantsTemplate(options) };
  const formats = linkedFormats(options).map(({ name }) => name);
  const destination = await destinationOf(collection, session);
  for await (const event of collection.events<DetachedPage>(destination, (listings) => noteListings(listings, store))) {
    if (!('identities' in event)) {
      yield event;
      continue;
    }
    const { response, data } = event.result as DetachedPage;
    const page = new CrawledPage({ ...event.task, headers: undefined, data }, response, formats);
    yield await Promise.resolve(handle(page, converting)).then(
      ({ result }) => ({ ...event, result }),
      (error) => ({ kind: 'failed' as const, task: event.task, ...toFailure(event.url, error) }),
    );
  }
}
