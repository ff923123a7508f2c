import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { test as base } from 'vitest';
import { CLI, jsonLines } from '../support/cli.js';
import { reply } from '../support/server.js';

export async function until(holds, what = String(holds)) {
  for (const deadline = Date.now() + 45_000; !(await holds()); await sleep(20))
    if (Date.now() > deadline) throw new Error(`This never came to hold: ${what}`);
}

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A Redis, workers and sites that belong to one test. Unlike the shared helpers, it serves tests that run at once. */
export class Cluster {
  folder = mkdtempSync(join(tmpdir(), 'sitesift-test-'));
  #cleanUps = [];

  async close() {
    await Promise.all(this.#cleanUps.map((cleanUp) => cleanUp()));
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  #spawn(command, args, env = {}) {
    const child = spawn(command, args, { cwd: this.folder, env: { ...process.env, TMPDIR: this.folder, ...env } });
    const run = { child, stdout: '', stderr: '', code: undefined };
    for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (run[name] += text));
    run.ended = once(child, 'close').then(([code]) => Object.assign(run, { code }));
    run.kill = (signal = 'SIGKILL') => {
      child.kill(signal);
      return run.ended;
    };
    this.#cleanUps.push(run.kill);
    return run;
  }

  /** Starts Redis, or starts it again on the same port and files. */
  async redis({ password, args = [] } = {}) {
    this.port ??= await freePort();
    const flags = ['--port', `${this.port}`, '--bind', '127.0.0.1', '--save', '', '--dir', this.folder, ...args];
    const server = this.#spawn('redis-server', [...flags, ...(password ? ['--requirepass', password] : [])]);
    await Promise.race([server.ended, until(() => /Ready to accept/.test(server.stdout))]);
    if (server.code !== undefined) throw new Error(`Redis did not start: ${server.stdout}`);
    this.url = `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${this.port}`;
    return server;
  }

  async command(name, ...args) {
    const client = new Redis(this.url);
    return client.call(name, ...args).finally(() => client.disconnect());
  }

  keys() {
    return this.command('KEYS', '*');
  }

  sitesift(args, env) {
    return this.#spawn(process.execPath, [CLI, ...args], { SITESIFT_HOME: join(this.folder, 'home'), ...env });
  }

  /** Runs a command with --redis. */
  start(...args) {
    return this.sitesift([...args, '--redis', this.url, '--tier', 'http']);
  }

  async worker(args = ['--allow-private'], env = {}) {
    const worker = this.sitesift(['worker', '--redis', this.url, '-v', ...args], env);
    await until(() => /Ready/.test(worker.stderr) || worker.code !== undefined);
    if (worker.code !== undefined) throw new Error(`The worker did not start: ${worker.stderr}`);
    return Object.assign(worker, { pages: () => worker.stderr.match(/: 200$/gm)?.length ?? 0 });
  }

  workers(count, ...args) {
    return Promise.all(Array.from({ length: count }, () => this.worker(['--allow-private', ...args])));
  }

  /** `before` may hold back the answer for one of the pages. `peak` is the most of them that were open at once. */
  async site(pages, before = () => undefined) {
    const site = { requests: [], open: 0, peak: 0 };
    const server = createServer(async (request, response) => {
      const page = pages[request.url];
      site.requests.push({ url: request.url, headers: request.headers, at: performance.now() });
      if (page === undefined) return reply('', {}, 404)(request, response);
      site.peak = Math.max(site.peak, ++site.open);
      await before(request.url);
      site.open--;
      (typeof page === 'function' ? page : reply(page))(request, response);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    this.#cleanUps.push(() => server.close().closeAllConnections());
    return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}` });
  }
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern
  cluster: async ({}, use) => {
    const cluster = new Cluster();
    await use(cluster).finally(() => cluster.close());
  },
});

/** Holds back whoever waits for it, until it is opened. */
export function gate() {
  let open;
  const passed = new Promise((resolve) => (open = resolve));
  return { open, passed };
}

/** The paths of a crawl's whole lines, in order of name. */
export const pathsIn = ({ stdout }) =>
  jsonLines(stdout.slice(0, stdout.lastIndexOf('\n') + 1))
    .map(({ url }) => new URL(url).pathname)
    .sort();
