// Crawls many slow hosts with 1, 2 and 4 workers, and measures what each URL costs Redis and the starter.
// Usage: npm run bench -- scaling [speed|cost]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';
import { printTable } from './support/measure.js';
import { measureProcess } from './support/process.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const HOSTS = 24;
const SLOTS = 8;
const MIN_EFFICIENCY = 0.8;
/** Each worker adds as many pages, so that the runs take equally long if the workers scale. */
const SLOW = { answerMs: 1000, pagesPerHost: 8 };
const QUICK = { answerMs: 0, pagesPerHost: 200 };
const [part] = process.argv.slice(2);
let site = SLOW;

const folder = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
const env = { ...process.env, SITESIFT_HOME: folder };
const children = [];
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** About 6 kB of words that do not repeat, so that a result compresses no better than prose. */
function pageOf(index) {
  const word = (n) => (((n + index * 977) * 2654435761) % 60_013).toString(36);
  const paragraph = (p) => `<p>${Array.from({ length: 100 }, (_, n) => word(p * 100 + n)).join(' the ')}.</p>`;
  const links = Array.from({ length: 10 }, (_, n) => index * 10 + n + 1).filter((n) => n < site.pagesPerHost);
  return `<!doctype html><title>Topic ${index}</title><main><h1>Topic ${index}</h1>
    ${Array.from({ length: 8 }, (_, p) => paragraph(p)).join('')}
    ${links.map((n) => `<a href="/topics/${n}">Topic ${n}</a>`).join(' ')}</main>`;
}

async function listen(server) {
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return server.address().port;
}

async function startHost(name) {
  const port = await listen(
    createServer(async ({ url }, response) => {
      if (url === '/robots.txt') return response.writeHead(404).end();
      await sleep(site.answerMs);
      const page = pageOf(Number(url.slice('/topics/'.length))).replaceAll('Topic', `Topic of site ${name},`);
      response.writeHead(200, { 'content-type': 'text/html' }).end(page);
    }),
  );
  return `http://127.0.0.1:${port}/topics/0`;
}

function start(command, args, ready) {
  const child = spawn(command, args, { env });
  children.push(child);
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => ready.test(text) && resolve(child));
    child.on('error', reject).on('close', () => reject(new Error(`${command} ended before it was ready.`)));
  });
}

async function startRedis() {
  const probe = createServer();
  const port = await listen(probe);
  await once(probe.close(), 'close');
  const args = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--dir', folder];
  await start('redis-server', args, /Ready to accept/);
  return `redis://127.0.0.1:${port}`;
}

const url = await startRedis();
const redis = new Redis(url);
const starts = await Promise.all(Array.from({ length: HOSTS }, (_, name) => startHost(name)));

async function redisUsage() {
  const info = await redis.info();
  const read = (name) => Number(new RegExp(`^${name}:([\\d.]+)`, 'm').exec(info)[1]);
  return {
    commands: read('total_commands_processed'),
    traffic: read('total_net_input_bytes') + read('total_net_output_bytes'),
    cpu: read('used_cpu_sys') + read('used_cpu_user'),
    memory: read('used_memory'),
  };
}

/** The size of the frontier without its write-ahead log, which does not grow with the crawl. */
function frontierBytes() {
  const sizeOf = (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0;
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('frontier.db'));
  return Math.max(0, ...files.map(sizeOf));
}

async function crawlWith(count, chosen) {
  site = chosen;
  const expected = HOSTS * site.pagesPerHost;
  const flags = ['worker', '--redis', url, '--allow-private', '--concurrency', `${SLOTS}`];
  const workers = await Promise.all(
    Array.from({ length: count }, () => start(process.execPath, [CLI, ...flags], /Ready/)),
  );
  const before = await redisUsage();
  const peak = { memory: 0, frontier: 0 };
  const sampler = setInterval(async () => {
    peak.frontier = Math.max(peak.frontier, frontierBytes());
    peak.memory = Math.max(peak.memory, (await redisUsage()).memory);
  }, 250);
  const run = await measureProcess([CLI, 'crawl', ...starts, '--no-sitemaps', '--redis', url], { env });
  clearInterval(sampler);
  const after = await redisUsage();
  const pages = run.stdout.trim().split('\n').length;
  const keys = await redis.dbsize();
  if (pages !== expected || keys > 0) throw new Error(`${pages} of ${expected} pages came, and ${keys} keys are left.`);
  await Promise.all(workers.map((worker) => worker.kill() && once(worker, 'close')));
  const perUrl = (name) => (after[name] - before[name]) / pages;
  return { count, pages, run, perUrl, peak, memory: peak.memory - before.memory };
}

async function measureSpeed() {
  const runs = [];
  for (const count of [1, 2, 4])
    runs.push(await crawlWith(count, { ...SLOW, pagesPerHost: SLOW.pagesPerHost * count }));
  const rateOf = ({ pages, run }) => pages / run.wall;
  const efficiencyOf = (one) => rateOf(one) / rateOf(runs[0]) / one.count;
  console.log(`${HOSTS} hosts that answer in ${SLOW.answerMs} ms, ${SLOTS} pages at once for each worker.`);
  console.log(`${availableParallelism()} cores. Times include the starter's start-up.\n`);
  printTable(
    runs.map((one) => ({
      workers: one.count,
      pages: one.pages,
      seconds: one.run.wall.toFixed(1),
      'pages/s': rateOf(one).toFixed(1),
      'of linear': `${Math.round(efficiencyOf(one) * 100)}%`,
    })),
  );
  const slow = runs.find((one) => efficiencyOf(one) < MIN_EFFICIENCY);
  if (slow) console.error(`\n${slow.count} workers reached less than ${MIN_EFFICIENCY * 100}% of linear.`);
  if (slow) process.exitCode = 1;
}

async function measureCost() {
  const { pages, run, perUrl, peak, memory } = await crawlWith(2, QUICK);
  console.log(`\n${pages} pages from hosts that answer at once, on 2 workers.\n`);
  printTable([
    { measure: 'Redis commands per URL', value: perUrl('commands').toFixed(0) },
    { measure: 'Redis traffic per URL, kB', value: (perUrl('traffic') / 1000).toFixed(1) },
    { measure: 'Redis CPU per URL, ms', value: (perUrl('cpu') * 1000).toFixed(2) },
    { measure: 'Redis memory at the peak, kB above idle', value: Math.round(memory / 1000) },
    { measure: 'starter CPU per URL, ms', value: ((run.cpu * 1000) / pages).toFixed(1) },
    { measure: 'starter memory, MB', value: run.megabytes },
    { measure: 'frontier on disk per URL, bytes', value: Math.round(peak.frontier / pages) },
  ]);
}

if (part !== 'cost') await measureSpeed();
if (part !== 'speed') await measureCost();
// The servers would keep it alive.
process.exit();
