import type { Queue, QueueOptions } from 'bullmq';
import { isId, type Line } from './line.js';

type AnyLine = Pick<Line<never, never>, 'redis' | 'isListening'>;

/** The ids of the crawls that may have keys. */
const CRAWLS = 'sitesift:crawls';

/** Each crawl has a BullMQ queue of its own, named by its id. Nothing in it is needed for the crawl to go on. */
export const queueOptions = ({ redis }: AnyLine) => ({ connection: redis, prefix: 'sitesift' });

export async function openQueue(line: AnyLine, id: string, options?: Partial<QueueOptions>): Promise<Queue> {
  const { Queue } = await import('bullmq');
  // The event stream would keep a copy of each result.
  const queue = new Queue(id, { ...queueOptions(line), streams: { events: { maxLen: 0 } }, ...options });
  return queue.on('error', () => undefined);
}

/** Says again what Redis may have lost in a restart. */
export async function register({ redis }: AnyLine, queue: Queue): Promise<void> {
  await Promise.all([redis.sadd(CRAWLS, queue.name), redis.hset(queue.toKey('meta'), queue.metaValues)]);
}

export async function removeQueue(line: AnyLine, id: string): Promise<void> {
  const queue = await openQueue(line, id, { skipMetasUpdate: true });
  try {
    await queue.obliterate({ force: true });
    await line.redis.srem(CRAWLS, id);
  } finally {
    await queue.close();
  }
}

/** Removes what killed crawls have left. Whatever fails is left for the next sweep. */
export async function sweep(line: AnyLine): Promise<void> {
  for (const id of await line.redis.smembers(CRAWLS))
    if (isId(id) && !(await line.isListening(id))) await removeQueue(line, id).catch(() => undefined);
}
