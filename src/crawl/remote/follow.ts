import type { Fetcher } from '../../fetch/index.js';
import { type Entry, WAITING } from '../frontier/frontier.js';
import type { SqliteFrontier } from '../frontier/sqlite.js';
import { LANDING, type Landing, LISTED } from '../lists.js';
import type { CrawlEvent, Task } from '../messages.js';
import { orderingOf, readsLists, type SettledPlan } from '../plan.js';
import { expectedOf } from '../report.js';
import type { Gate } from '../rules/gate.js';
import { CrawlClient, type Received } from './client.js';
import type { Order, Posting, Settings } from './messages.js';
import { isLost } from './outage.js';
import { StoredCrawl } from './stored-crawl.js';

/** The frontier's note of the crawl in Redis that it is a copy of. */
const COPY_OF = 'redis crawl';

/** One step of a crawl that workers run. */
export interface News extends Posting {
  /** What was new to the crawl. */
  entries: Entry[];
  /** Who has the `claims`. */
  owner?: string;
  /** How many URLs it will have fetched in all, as far as is known. */
  total: number;
}

export function newsOf(crawl: StoredCrawl, { added = [], first, ...posting }: Received): News {
  const entries = added.map(([order, skip]) => ({ task: crawl.unseal<Order>(order).task as Task, skip }));
  const total = expectedOf(crawl.state?.counts ?? {}, crawl.state?.limit);
  const { event } = posting;
  if (!first) return { ...posting, entries, total, owner: event && `${event.task.id} ${event.url}` };
  const [id, sealed = ''] = first.split(' ');
  const of = crawl.unseal<string>(sealed);
  return { ...posting, entries, total, owner: `${id} ${of}`, event: { ...event, kind: 'duplicate', of } as CrawlEvent };
}

/** A crawl as it stands on the starter. */
interface Parts {
  plan: SettledPlan;
  fetcher: Fetcher;
  gate: Gate;
  frontier: SqliteFrontier;
  /** Corrects what a frontier's file says of credentials. */
  own<Found extends Landing | Task>(found: Found): Found;
}

async function copyToRedis({ plan, frontier, own }: Parts, client: CrawlClient): Promise<void> {
  const { crawl } = client;
  const notes = await frontier.notes();
  const landings = [...notes].flatMap(([name, text]) => {
    if (!name.startsWith(LANDING)) return [];
    const landing = own<Landing>(JSON.parse(text));
    return crawl.landingOf(landing, readsLists(plan) && !notes.has(LISTED + landing.folder));
  });
  const { [WAITING]: _, ...counts } = await frontier.counts();
  await client.change('restore', { landings, counts });
  for (const rows of frontier.claims()) {
    const claims = rows.map(({ key, owner }) => [key, owner.replace(/ (.*)/s, (_, url) => ` ${crawl.seal(url)}`)]);
    await client.change('restore', { claims });
  }
  for (const rows of frontier.urls()) {
    const seen = rows.flatMap(({ id, fate, task }) => (task ? [] : [[id, task === null ? fate : '']]));
    const entries = rows.flatMap(({ task }) => (task ? [crawl.rowOf({ task: own<Task>(JSON.parse(task)) })] : []));
    await Promise.all([client.change('restore', { seen }), client.change('add', { entries })]);
  }
  await client.change('add', { opens: true });
}

/** Has the workers go on with the crawl that a frontier holds. */
export async function handOver(parts: Parts, more?: Partial<Settings>, notes?: object): Promise<CrawlClient> {
  const { plan, fetcher, gate, frontier } = parts;
  const settings = { limit: plan.limit, ordered: orderingOf(plan), ...more };
  const client = await CrawlClient.start(plan, fetcher, settings, { folders: gate.scope.folders, notes });
  try {
    const killed = (await frontier.notes()).get(COPY_OF);
    if (killed) await client.guard(new StoredCrawl(client.crawl.connection, killed).cancelIfAttached());
    await frontier.note(COPY_OF, client.crawl.id);
    await copyToRedis(parts, client);
    return client;
  } catch (error) {
    await client.close(true);
    throw error;
  }
}

/**
 * Hands a crawl over, and yields what the workers do. The caller notes each step in the frontier before it asks for the
 * next. So whenever Redis loses any of the crawl, it can be made again from there.
 */
export async function* followWorkers(parts: Parts): AsyncGenerator<News> {
  for (;;) {
    let client: CrawlClient | undefined;
    try {
      client = await handOver(parts);
      for (;;) {
        const batch = await client.read();
        for (const received of batch) {
          if (received.isEnd) return;
          yield newsOf(client.crawl, received);
        }
        await client.acknowledge(batch);
      }
    } catch (error) {
      if (!isLost(error)) throw error;
    } finally {
      await client?.close(true);
    }
  }
}
