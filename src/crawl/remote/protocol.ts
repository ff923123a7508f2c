// What the process that starts a crawl and the workers say to each other. Whatever may hold credentials goes by
// publish and subscribe, which Redis never stores. A job is only a ticket, and its result the page.
import { deserialize, serialize } from 'node:v8';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { CookieRecord } from '../../net/index.js';
import type { RawPage } from '../../read/index.js';
import type { Examined, Job } from '../handlers/examine.js';
import type { Answer } from '../messages.js';
import type { Brief } from './brief.js';
import type { SessionNews } from './sessions.js';

/** How often a crawl calls for workers. They answer each call. */
export const BEAT_MS = 1000;
/** The channel on which all workers listen. Each crawl and each worker also has one, named by its id. */
export const WORKERS = 'workers';

export type ToWorkers = { kind: 'call'; version: string } | { kind: 'end' };

export type ToStarter =
  | { kind: 'present'; slots: number }
  | { kind: 'refused'; reason: string }
  | { kind: 'left' }
  | { kind: 'brief' }
  /** `versions` says, by session, which of its cookies the worker has. */
  | { kind: 'begin'; ticket: string; versions: Record<string, number> }
  | { kind: 'follows'; ticket: string; url: string }
  | { kind: 'cookies'; session: string; cookies: CookieRecord[] }
  | { kind: 'warning'; message: string }
  | { kind: 'done'; ticket: string };

/** A page that a worker may load now. */
export interface Order {
  job: Omit<Job, 'response' | 'spec'>;
  namedUrl: string;
  /** For a handler on the starter: whether a page that converts poorly goes on to a higher tier. */
  picksTier: boolean;
  news: SessionNews;
}

/** The answers to those messages that are questions. A ticket that is not wanted now gets null. */
export interface Replies {
  brief: Brief;
  begin: Order | null;
  follows: boolean;
  cookies: null;
  left: null;
}

export type Outcome =
  | { kind: 'handled'; page: Answer; result?: Examined<unknown> }
  /** For a handler that only the starter has. */
  | { kind: 'fetched'; page: RawPage; isPage: boolean }
  | { kind: 'failed'; code: string; message: string; status?: number };

/** Unlike JSON, this keeps bytes, dates and the like, so that a result is what a local run would give. */
export const pack = (outcome: Outcome): string => deflateRawSync(serialize(outcome), { level: 1 }).toString('base64');

export const unpack = (text: string): Outcome => deserialize(inflateRawSync(Buffer.from(text, 'base64')));
