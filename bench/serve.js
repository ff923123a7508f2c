// `npm run bench serve [seconds] [clients]`: loads `sitesift serve` on loopback, with large and stalling pages among the small.
// BENCH_CLI names another build's cli.js to load instead.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import { median, printTable } from './support/measure.js';

const [seconds = 120, clients = 64] = process.argv.slice(2).map(Number);
const CLI = process.env.BENCH_CLI ?? fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const SITE_PAGES = 8;
const PERIODS = 6;
/** What the run must show. Memory compares the last third of the run with the middle one. */
const MOST = { healthMs: 250, smallMs: 500, growth: 1.2 };

const section = (n) =>
  `<h2>Part ${n}</h2><p>The tide at <a href="#${n}">station ${n}</a> turns twice a day, and <b>the moon</b> sets its height.</p>` +
  `<ul><li>High water at ${n % 12}<li>Low water after six hours</ul><pre><code>tide(${n})</code></pre>`;
const pageOf = (title, sections, more = '') =>
  `<!doctype html><title>${title}</title><main><h1>${title}</h1>${Array.from({ length: sections }, (_, n) => section(n)).join('')}${more}</main>`;
const LARGE = pageOf('Large', 10_000);
const row = (n) => `<tr>${Array.from({ length: 8 }, (_, cell) => `<td>${n * cell}.5</td>`).join('')}</tr>`;
const TABLE = pageOf(
  'Table',
  1,
  `<table>${Array.from({ length: 37_000 }, (_, n) => row(n)).join('')}</table><p>The end</p>`,
);
const LINKS = Array.from({ length: SITE_PAGES - 1 }, (_, n) => `<a href="/site/${n}">Page ${n}</a>`).join(' ');

function answer({ url }, response) {
  if (!/^\/(small|large|table|stall|site\/\d*$)/.test(url)) return response.writeHead(404).end();
  response.writeHead(200, { 'content-type': 'text/html' });
  if (url.startsWith('/stall')) return response.write('<!doctype html><p>');
  response.end({ '/large': LARGE, '/table': TABLE }[url] ?? pageOf(`Page ${url}`, 60, LINKS));
}
// Callers share each host's pace, so pages that stall are on hosts of their own.
const targets = Array.from({ length: 12 }, () => createServer(answer).listen(0, '127.0.0.1'));
await Promise.all(targets.map((target) => once(target, 'listening')));
const sites = targets.map((target) => `http://127.0.0.1:${target.address().port}`);
const [site] = sites;
const stalling = (n) => `${sites[8 + (n % 4)]}/stall`;

const home = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
const server = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--allow-private', '--quiet'], {
  cwd: home,
  env: { ...process.env, SITESIFT_HOME: home },
});
const [api] = /http\S+/.exec(await once(server.stderr, 'data'));
server.stderr.pipe(process.stderr);

async function ask(path, body, headers) {
  const response = await fetch(api + path, { method: body ? 'POST' : 'GET', body: JSON.stringify(body), headers });
  return { status: response.status, text: await response.text() };
}

/** Waits for a job, and says whether it ended with each of its pages among the results or the errors, once. */
async function runJob(path, body, pages) {
  const { id } = JSON.parse((await ask(path, body)).text);
  for (const giveUpAt = Date.now() + 600_000; Date.now() < giveUpAt; await sleep(500)) {
    const { status, data } = JSON.parse((await ask(`${path}/${id}`)).text);
    if (status === 'scraping') continue;
    const { errors } = JSON.parse((await ask(`${path}/${id}/errors`)).text);
    for (const { url, error } of errors) if (!url.endsWith('/stall')) console.error(`${url}: ${error}`);
    const urls = [...data.map(({ metadata }) => metadata.sourceURL), ...errors.map(({ url }) => url)];
    return urls.length === pages && new Set(urls).size === pages;
  }
  return false;
}

const small = (n) => `${sites[Math.abs(n) % 8]}/small/${n}`;
const mcpRead = (url) => ({
  jsonrpc: '2.0',
  id: 1,
  method: 'tools/call',
  params: { name: 'read', arguments: { url } },
});
const MCP_HEADERS = { 'content-type': 'application/json', accept: 'application/json, text/event-stream' };
/** Each kind of client, with its share out of 32. It says whether the answer was the right one. */
const KINDS = [
  ['GET /<url>, 13 KB', 10, async (n) => (await ask(`/${small(n)}`)).text.includes('Part 59')],
  ['scrape, 13 KB', 8, async (n) => (await ask('/v2/scrape', { url: small(n) })).text.includes('Part 59')],
  ['MCP read, 13 KB', 3, async (n) => (await ask('/mcp', mcpRead(small(n)), MCP_HEADERS)).text.includes('Part 59')],
  ['scrape, 2.3 MB', 1, async () => (await ask('/v2/scrape', { url: `${site}/large` })).text.includes('Part 9999')],
  ['scrape, stalling', 6, async (n) => (await ask('/v2/scrape', { url: stalling(n), timeout: 3000 })).status === 408],
  ['crawl job', 2, () => runJob('/v2/crawl', { url: `${site}/site/` }, SITE_PAGES)],
  ['batch job', 2, (n) => runJob('/v2/batch/scrape', { urls: [small(n), small(-n), stalling(n)], timeout: 15_000 }, 3)],
].map(([name, share, run]) => ({ name, share, run, times: [], wrong: 0, clients: 0 }));

/** Times one caller's small pages, while `heavy` others convert 5 MB tables. */
async function besideTables(heavy, ms) {
  const until = Date.now() + ms;
  const [smalls, tables] = [[], []];
  let wrong = 0;
  async function keepAsking(times, urlOf, mark, pauseMs) {
    for (; Date.now() < until; await sleep(pauseMs))
      if (
        !(await timed(times, () => ask('/v2/scrape', { url: urlOf(times.length), timeout: 300_000 }))).text.includes(
          mark,
        )
      )
        wrong++;
  }
  await Promise.all([
    keepAsking(smalls, small, 'Part 59', 20),
    ...Array.from({ length: heavy }, () => keepAsking(tables, () => `${site}/table`, 'The end', 0)),
  ]);
  return { heavy, smalls, tables, wrong };
}
const fairness = [await besideTables(0, (seconds * 1000) / 12), await besideTables(6, (seconds * 1000) / 4)];

let started;
const period = () => Math.floor(((Date.now() - started) / 1000 / seconds) * PERIODS);
const periods = Array.from({ length: PERIODS }, () => ({ health: [], own: [], all: [] }));
async function repeat(step, pauseMs = 0) {
  for (let now = periods[period()]; now; now = periods[period()]) await Promise.all([step(now), sleep(pauseMs)]);
}
async function timed(times, work) {
  const before = performance.now();
  const result = await work();
  times.push(performance.now() - before);
  return result;
}

async function sampleMemory({ own, all }) {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const rows = stdout
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const megabytes = (test) => rows.filter(test).reduce((sum, [, , rss]) => sum + (rss * 1024) / 1e6, 0);
  own.push(megabytes(([pid]) => pid === server.pid));
  all.push(megabytes(([pid, parent]) => pid === server.pid || parent === server.pid));
}

// On a thread of its own, so that it times the server and not this process's other clients.
const prober = new Worker(new URL('support/prober.js', import.meta.url), { workerData: `${api}/health` });
await once(prober, 'message');
started = Date.now();
prober.on('message', (ms) => periods[period()]?.health.push(ms));

let serial = 0;
const seats = KINDS.flatMap((kind) => Array(kind.share).fill(kind));
await Promise.all([
  repeat(sampleMemory, 1000),
  ...Array.from({ length: clients }, (_, index) => {
    const kind = seats[index % seats.length];
    kind.clients++;
    return repeat(async () => {
      if (!(await timed(kind.times, () => kind.run(++serial).catch(() => false)))) kind.wrong++;
    });
  }),
]);
await prober.terminate();
const { requests, jobs } = JSON.parse((await ask('/health')).text);
server.kill('SIGTERM');
await once(server, 'exit');
for (const target of targets) target.close().closeAllConnections();
rmSync(home, { recursive: true });

const p99 = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length * 0.99)];
const rounded = (row) =>
  Object.fromEntries(Object.entries(row).map(([name, value]) => [name, value?.toFixed?.(0) ?? value]));
printTable(
  fairness.map(({ heavy, smalls, tables, wrong }) =>
    rounded({
      'callers with 5 MB tables': heavy,
      tables: tables.length,
      'table median ms': heavy && median(tables),
      'small pages': smalls.length,
      'small median ms': median(smalls),
      'small p99 ms': p99(smalls),
      wrong,
    }),
  ),
);
console.log();
printTable(
  KINDS.map(({ name, clients, times, wrong }) =>
    rounded({
      client: name,
      clients,
      answers: times.length,
      'wrong or lost': wrong,
      'median ms': median(times),
      'p99 ms': p99(times),
    }),
  ),
);
console.log();
printTable(
  periods.map(({ health, own, all }, index) =>
    rounded({
      'until s': ((index + 1) * seconds) / PERIODS,
      'server MB': median(own),
      'with workers MB': median(all),
      'health median ms': median(health),
      'health worst ms': Math.max(...health),
    }),
  ),
);

const memoryOf = (from, to) => median(periods.slice(from, to).flatMap(({ all }) => all));
const growth = memoryOf(4, 6) / memoryOf(2, 4);
const healthMs = p99(periods.flatMap(({ health }) => health));
const left = requests + jobs.running + jobs.queued;
console.log(
  `\nMemory, last third to middle third: ${growth.toFixed(2)}. Health p99: ${healthMs.toFixed(0)} ms. Left running: ${left}.`,
);
const smallTimes = [
  fairness[1].smalls,
  ...KINDS.filter(({ name }) => name.endsWith('13 KB')).map(({ times }) => times),
];
const isSlow = healthMs > MOST.healthMs || smallTimes.some((times) => p99(times) > MOST.smallMs);
if ([...KINDS, ...fairness].some(({ wrong }) => wrong > 0) || left > 0 || growth > MOST.growth || isSlow)
  process.exitCode = 1;
