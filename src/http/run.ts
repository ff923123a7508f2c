import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import { codeOf, messageOf, SitesiftError, usageError } from '../core/index.js';
import { JobQueue } from '../jobs/index.js';
import type { Context, Outcome } from '../operations/index.js';
import { Service } from '../service/index.js';
import { homePath } from '../store/index.js';
import { createApp } from './app.js';
import type { ServeInput } from './definition.js';
import { webhookSender } from './firecrawl/webhook.js';
import { isLoopback } from './guard.js';
import { jobRunner } from './job-runner.js';

/** Container runtimes wait ten seconds before they kill. */
const DRAIN_MS = 5000;
const LAST_ANSWERS_MS = 500;
const RECEIVE_MS = 60_000;
/** Longer than clients and proxies keep an idle connection, so that none is closed as they reuse it. */
const KEEP_ALIVE_MS = 75_000;
const UNREAD_LOG_BYTES = 1024 * 1024;

async function listen(server: Server, { host, port }: ServeInput): Promise<string> {
  try {
    await once(server.listen(port, host.replace(/^\[|\]$/g, '')), 'listening');
  } catch (error) {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new SitesiftError('LISTEN_FAILED', `Cannot listen on ${host}:${port}: ${cause}. Change --port or --host.`);
  }
  const { address, family, port: given } = server.address() as AddressInfo;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${given}`;
}

/** Resolves once no request is open, or after a time. */
async function drain(server: Server, closed: Promise<unknown>, limitMs: number): Promise<void> {
  const sweeper = setInterval(() => server.closeIdleConnections(), 50);
  await Promise.race([closed, sleep(limitMs, undefined, { ref: false })]);
  clearInterval(sweeper);
}

export async function run(input: ServeInput, context: Context<never>): Promise<Outcome> {
  if (!isLoopback(input.host) && !input.token)
    throw usageError(`Others can reach ${input.host}, so it needs a token. Pass --token, or set SITESIFT_TOKEN.`);
  const log = (message: string): void => {
    if (process.stderr.writableLength < UNREAD_LOG_BYTES) context.note(`${new Date().toISOString()} ${message}`);
  };
  const { maxRequests, maxJobs } = input;
  const service = await Service.start(
    input,
    { maxRequests, maxJobs, requestTimeoutMs: input.requestTimeout * 1000 },
    context.warn,
  );
  const jobs = await JobQueue.open({
    folder: homePath('jobs'),
    run: jobRunner(service, input.redis),
    notify: webhookSender(input),
    maxRunning: maxJobs,
    maxWaiting: input.maxQueue,
    timeoutMs: input.jobTimeout * 1000,
    keptMs: input.jobExpiry * 1000,
    log,
  });
  const app = await createApp({ service, jobs, input, log });
  const server = createServer(
    { requestTimeout: RECEIVE_MS, keepAliveTimeout: KEEP_ALIVE_MS },
    getRequestListener(app.fetch, { overrideGlobalObjects: false }),
  );
  const url = await listen(server, input);
  service.warm();
  // Whoever asked for any free port needs this line, so --quiet keeps it.
  process.stderr.write(`Listening on ${url}\n`);
  server.on('error', (error) => log(error.message));
  jobs.start();

  if (!context.signal.aborted) await once(context.signal, 'abort');
  const closed = new Promise((resolve) => server.close(resolve));
  jobs.stop();
  await drain(server, closed, DRAIN_MS);
  await service.close();
  await drain(server, closed, LAST_ANSWERS_MS);
  server.closeAllConnections();
  jobs.store.close();
  return { status: 'done', summary: 'Stopped.' };
}
