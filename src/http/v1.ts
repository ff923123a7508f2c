import { type Context, Hono } from 'hono';
import type { Job } from '../jobs/index.js';
import { type Call, causeOf } from '../service/index.js';
import { statusFor, wantsJson } from './errors.js';
import { isOlderClient, tellToUseV2 } from './firecrawl/older-clients.js';
import { answerWithResults, cancelJob, findJob } from './job-pages.js';
import { isCrawlFailure } from './job-work.js';
import { ownUrl, readBytes, readJson } from './request.js';
import type { Server } from './server.js';

/** The kind of a job is this and its operation's name. */
export const OPERATION_JOB = 'operation ';

const wantsText = (c: Context): boolean =>
  !wantsJson(c) && /\btext\/(plain|markdown|csv)\b/i.test(c.req.header('accept') ?? '');

export function v1Routes({ service, jobs, input }: Server): Hono {
  function describe({ id, kind, status, completed, expected, summary, error, createdAt, expiresAt }: Job) {
    return {
      ...{ id, operation: kind.slice(OPERATION_JOB.length), status, completed, expected, summary, error },
      createdAt: new Date(createdAt).toISOString(),
      expiresAt: new Date(expiresAt).toISOString(),
      failures: jobs.store.remarks(id, 'failure').map(({ url, error }) => ({ url, error })),
      warnings: jobs.store.remarks(id, 'warning'),
    };
  }

  async function runNow(c: Context, call: Call): Promise<Response> {
    const result = await service.collect(call, c.req.raw.signal);
    const { status, items, text, warnings, summary } = result;
    if (call.wantsText) {
      if (status === 'failed') throw causeOf(result);
      return c.text(text, 200, { 'x-sitesift-status': status });
    }
    const results = items.filter((item) => !isCrawlFailure(call, item));
    const all = [...result.failures, ...items.filter((item) => isCrawlFailure(call, item))];
    const failures = [...new Map(all.map((failure) => [failure.url, failure])).values()];
    const body = { status, results, failures, warnings, summary };
    if (status !== 'failed') return c.json(body);
    const { code, message } = causeOf(result);
    return c.json({ ...body, error: { code, message } }, statusFor(code));
  }

  return new Hono()
    .get('/jobs/:id', (c) => {
      const job = findJob(c, jobs, OPERATION_JOB);
      return answerWithResults(c, jobs, job, describe(job), 'results');
    })
    .delete('/jobs/:id', (c) => {
      cancelJob(jobs, findJob(c, jobs, OPERATION_JOB));
      return c.json(describe(findJob(c, jobs, OPERATION_JOB)));
    })
    .post('/convert', async (c) => {
      const { name = 'The file', ...options } = c.req.query();
      const upload = { name, bytes: await readBytes(c, input.maxBytes, '--max-bytes') };
      const args = { ...(!wantsText(c) && options.format === undefined && { json: true }), ...options, sources: ['-'] };
      return runNow(c, { operation: 'read', args, upload, wantsText: wantsText(c) });
    })
    .post('/:name{.+}', async (c) => {
      const operation = c.req.param('name').replace('/', ' ');
      const body = await readJson(c, input.maxBody);
      if (isOlderClient(c, body)) return tellToUseV2(c, body);
      // Asking for JSON gets a page's whole metadata, where Markdown alone might come from the site's own copy.
      const isJson = !wantsText(c) && body.format === undefined && body.output === undefined;
      const args = { ...(isJson && operation === 'read' && { json: true }), ...body };
      if (!/\brespond-async\b/i.test(c.req.header('prefer') ?? ''))
        return runNow(c, { operation, args, wantsText: wantsText(c) });
      service.prepare({ operation, args });
      const id = jobs.submit({ kind: OPERATION_JOB + operation, body: args, isPublicOnly: !input.allowPrivate });
      const url = ownUrl(c, `/v1/jobs/${id}`);
      return c.json({ id, url }, 202, { location: url });
    });
}
