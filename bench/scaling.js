// Crawls many slow hosts with 1, 2 and 4 workers, measures what each URL costs, and fills a frontier with a million.
// Usage: npm run bench -- scaling [speed|cost|frontier] [the dist/cli.js of another release, to compare costs with]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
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
const QUICK = { answerMs: 0, pagesPerHost: 100 };
const SITEMAPS = { count: 20, urls: 50_000 };
const [part, otherCli] = process.argv.slice(2);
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

function sitemapOf(path, host) {
  const list = (tag, item, length, pathOf) =>
    `<${tag}>${Array.from({ length }, (_, n) => `<${item}><loc>http://${host}${pathOf(n)}</loc></${item}>`).join('')}</${tag}>`;
  const [number] = /\d+/.exec(path) ?? [];
  if (!number) return list('sitemapindex', 'sitemap', SITEMAPS.count, (n) => `/sitemap-${n}.xml`);
  return list('urlset', 'url', SITEMAPS.urls, (n) => `/topics/${number * SITEMAPS.urls + n}`);
}

async function listen(server) {
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return server.address().port;
}

async function startHost(name) {
  const port = await listen(
    createServer(async ({ url, headers }, response) => {
      if (/^\/sitemap(-\d+)?\.xml$/.test(url) && site.hasSitemaps) return response.end(sitemapOf(url, headers.host));
      if (!/^\/topics\/\d+$/.test(url)) return response.writeHead(404).end();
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

/** Only Linux tells. */
function cpuOf({ pid }) {
  if (process.platform !== 'linux') return Number.NaN;
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return (Number(user) + Number(system)) / 100;
}

function startWorkers(count, cli) {
  const flags = ['worker', '--redis', url, '--allow-private', '--concurrency', `${SLOTS}`];
  return Promise.all(Array.from({ length: count }, () => start(process.execPath, [cli, ...flags], /Ready/)));
}

const stop = (workers) => Promise.all(workers.map((worker) => worker.kill() && once(worker, 'close')));

/** A detached crawl's figures for the starter are those of its collector. */
async function crawlWith(count, chosen, { cli = CLI, detaches = false } = {}) {
  site = chosen;
  const expected = HOSTS * site.pagesPerHost;
  const workers = await startWorkers(count, cli);
  const usage = async () => ({ ...(await redisUsage()), workers: workers.reduce((sum, one) => sum + cpuOf(one), 0) });
  const before = await usage();
  let peak = 0;
  const sampler = setInterval(async () => {
    peak = Math.max(peak, (await redisUsage()).memory);
  }, 250);
  const command = (...args) => measureProcess([cli, ...args, '--redis', url], { env });
  let run = await command('crawl', ...starts, '--no-sitemaps', ...(detaches ? ['--detach'] : []));
  if (detaches) run = await command('jobs', 'collect', run.stdout.trim());
  clearInterval(sampler);
  const after = await usage();
  const pages = run.stdout.trim().split('\n').length;
  await stop(workers);
  const keys = await redis.dbsize();
  if (pages !== expected || keys > 0) throw new Error(`${pages} of ${expected} pages came, and ${keys} keys are left.`);
  return { count, pages, run, perUrl: (name) => (after[name] - before[name]) / pages, memory: peak - before.memory };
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
  const kinds = { ...(otherCli && { other: { cli: otherCli } }), attached: {}, detached: { detaches: true } };
  const rows = [];
  for (const [crawl, how] of Object.entries(kinds)) {
    const { pages, run, perUrl, memory } = await crawlWith(2, QUICK, how);
    rows.push({
      crawl,
      commands: perUrl('commands').toFixed(0),
      'traffic, kB': (perUrl('traffic') / 1000).toFixed(1),
      'Redis, ms': (perUrl('cpu') * 1000).toFixed(2),
      'starter, ms': ((run.cpu * 1000) / pages).toFixed(2),
      'workers, ms': (perUrl('workers') * 1000).toFixed(2),
      'Redis peak, kB': Math.round(memory / 1000),
      'starter, MB': run.megabytes,
    });
  }
  console.log(`\nFor each of ${HOSTS * QUICK.pagesPerHost} pages from hosts that answer at once, on 2 workers.\n`);
  printTable(rows);
}

/** The hosts' sitemaps fill the frontier. Their pages then come, until the crawl pauses for want of a collector. */
async function measureFrontier() {
  site = { answerMs: 0, pagesPerHost: 1, hasSitemaps: true };
  const workers = await startWorkers(2, CLI);
  const before = await redisUsage();
  const began = performance.now();
  const command = async (...args) => (await measureProcess([CLI, ...args, '--redis', url], { env })).stdout.trim();
  const id = await command('crawl', starts[0], '--detach', '--max-uncollected-bytes', '30000000');
  const until = async (holds) => {
    for (; ; await sleep(100)) {
      const state = JSON.parse(await redis.get(`sitesift:{${id}}:state`));
      if (holds(state)) return { ...state, ...(await redisUsage()), at: performance.now() };
    }
  };
  const full = await until(({ counts, isListing }) => counts.waiting > 1 && !isListing);
  const paused = await until(({ bytes, maxBytes }) => bytes >= maxBytes);
  await command('jobs', 'cancel', id);
  await stop(workers);
  const urls = full.counts.waiting + full.counts.page;
  const pages = paused.counts.page - full.counts.page;
  console.log('\nA detached crawl with a large frontier.\n');
  printTable([
    { measure: 'URLs', value: urls },
    { measure: 'seconds to read and queue them', value: ((full.at - began) / 1000).toFixed(0) },
    { measure: 'Redis memory per URL, bytes', value: Math.round((full.memory - before.memory) / urls) },
    { measure: 'Redis CPU per queued URL, ms', value: (((full.cpu - before.cpu) * 1000) / urls).toFixed(3) },
    { measure: 'pages read before the pause', value: pages },
    { measure: 'Redis CPU per page, ms', value: (((paused.cpu - full.cpu) * 1000) / pages).toFixed(2) },
    { measure: 'keys left after cancelling', value: await redis.dbsize() },
  ]);
}

const PARTS = { speed: measureSpeed, cost: measureCost, frontier: measureFrontier };
for (const name of part ? [part] : ['speed', 'cost']) await PARTS[name]();
// The servers would keep it alive.
process.exit();
