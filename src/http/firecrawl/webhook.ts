import { createHmac } from 'node:crypto';
import * as z from 'zod';
import { type JsonObject, parseWebUrl, SitesiftError, usageError } from '../../core/index.js';
import type { Notice, Notify } from '../../jobs/index.js';
import { HttpClient } from '../../net/index.js';
import { sha256 } from '../../store/index.js';

const EVENTS = ['started', 'page', 'completed', 'failed'] as const;
const TIMEOUT_MS = 10_000;

export const webhookSchema = z.preprocess(
  (webhook) => (typeof webhook === 'string' ? { url: webhook } : webhook),
  z.object({
    url: z.string(),
    headers: z.record(z.string(), z.string()).nullish(),
    metadata: z.record(z.string(), z.json()).nullish(),
    events: z.array(z.preprocess((name) => String(name).replace(/^\w+\./, ''), z.enum(EVENTS))).nullish(),
  }),
);

export type Webhook = z.output<typeof webhookSchema>;

const clientFor = ({ headers }: Webhook, isPublicOnly: boolean, signal?: AbortSignal): HttpClient =>
  new HttpClient({
    ...{ headers: headers ?? {}, publicOnly: isPublicOnly, signal },
    ...{ timeoutMs: TIMEOUT_MS, retries: 0, maxRedirects: 0 },
  });

/** Refuses now what could never be sent, and gives what a job keeps of its webhook. */
export function toHook(webhook: Webhook, isPublicOnly: boolean): JsonObject {
  if (Object.keys(webhook.headers ?? {}).some((name) => /^x-firecrawl-signature$/i.test(name)))
    throw usageError("`webhook.headers` may not set the signature. That comes from the server's --webhook-secret.");
  clientFor(webhook, isPublicOnly);
  return { ...(webhook as JsonObject), url: parseWebUrl(webhook.url).href, isPublicOnly };
}

function eventOf(notice: Notice): { name: (typeof EVENTS)[number]; error?: string } {
  if (notice.kind === 'started') return { name: 'started' };
  if (notice.kind === 'result') return { name: 'page' };
  if (notice.kind === 'failure') return { name: 'page', error: notice.failure.error.message };
  const { status, error } = notice.job;
  return status === 'completed'
    ? { name: status }
    : { name: 'failed', error: error?.message ?? 'The job was cancelled.' };
}

/** In the form of a UUID, and the same for each try, so that a receiver can tell what it has had. */
const idOf = ({ job, step }: Notice): string =>
  sha256(`${job.id} ${step}`).replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');

/** Sends a job's notices as Firecrawl's events. */
export const webhookSender =
  ({ webhookSecret, allowPrivate }: { webhookSecret?: string; allowPrivate: boolean }): Notify =>
  async (target, notice, signal) => {
    const webhook = webhookSchema.parse(target);
    const { name, error } = eventOf(notice);
    if (webhook.events?.length && !webhook.events.includes(name)) return;
    const { id, kind } = notice.job;
    const type = `${kind === 'batch' ? 'batch_scrape' : kind}.${name}`;
    const fields = {
      success: !error,
      type,
      id,
      webhookId: idOf(notice),
      error,
      metadata: webhook.metadata ?? undefined,
    };
    const body = `${JSON.stringify(fields).slice(0, -1)},"data":[${notice.kind === 'result' ? notice.json : ''}]}`;
    const signature = webhookSecret && `sha256=${createHmac('sha256', webhookSecret).update(body).digest('hex')}`;
    const headers = { 'content-type': 'application/json', ...(signature && { 'x-firecrawl-signature': signature }) };
    const { status } = await clientFor(webhook, !allowPrivate || target.isPublicOnly !== false, signal).fetch({
      ...{ url: webhook.url, method: 'POST', headers, body },
    });
    if (status >= 300) throw new SitesiftError('HTTP_ERROR', `It answered ${status}.`);
  };
