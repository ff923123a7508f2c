// Records what a release stores and offers, for later releases to be tested against:
//   node test/compat/record.js BUILT_RELEASE/dist test/compat/NAME
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { create } from 'tar';
import { ORIGIN, shop, startSite } from './site.js';
import { surfaceOf } from './surface.js';

const [dist, target] = process.argv.slice(2).map((path) => resolve(path));
const cwd = mkdtempSync(join(tmpdir(), 'stored-'));
const site = await startSite();

function start(command, args) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...site.env, SITESIFT_HOME: join(cwd, 'home') } });
  const run = { child, said: '', ended: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (run.said += text));
  return run;
}
const begin = (...args) => start(process.execPath, [join(dist, 'cli.js'), ...args]);
async function sitesift(...args) {
  const run = begin(...args);
  if ((await run.ended)[0] !== 0) throw new Error(`${args.join(' ')}: ${run.said}`);
}
async function until(holds) {
  while (!(await holds())) await sleep(50);
}
async function stop({ child, ended }, signal) {
  child.kill(signal);
  await ended;
}
async function killHalfway(...args) {
  site.stalled.add('/docs/buoys');
  site.requests.length = 0;
  const run = begin('crawl', `${ORIGIN}/docs/`, ...args);
  await until(() => site.requests.some(({ path }) => path === '/docs/anchors'));
  await sleep(3000);
  await stop(run, 'SIGKILL');
  site.stalled.clear();
}

await sitesift('crawl', `${ORIGIN}/docs/`, '-o', 'mirror', '--single-file', '--exclude', 'blog', '--remove', 'aside');
await killHalfway('-o', 'unfinished');
await sitesift('skill', `${ORIGIN}/docs/`, '-o', 'harbour');
await sitesift('search', 'knots', 'mirror');
await sitesift('read', `${ORIGIN}/docs/tides`, '--save', '--note', 'For the crew');
await sitesift('read', `${ORIGIN}/docs/knots`, '--save');
await sitesift('refs', 'promote', 'knots');
await sitesift('read', `${ORIGIN}/docs/charts`);
await sitesift('extract', `${ORIGIN}/shop`, '--records', '--save-schema', 'shop.json', '-o', 'shop-rows.json');
await sitesift('extract', `${ORIGIN}/shop`, '--css', '.item-price', '--adaptive');
const { parse } = await import(join(dist, 'index.js'));
writeFileSync(join(cwd, 'fingerprint.json'), JSON.stringify(parse(shop()).css('.item-price')[1].fingerprint()));
writeFileSync(join(cwd, 'steps.json'), '[{ "click": "button" }]');
await sitesift('login', `${site.url}/login`, '--session', 'member', '--actions', 'steps.json');

const spare = createServer();
await once(spare.listen(0, '127.0.0.1'), 'listening');
const port = String(spare.address().port);
await once(spare.close(), 'close');
const redis = start('redis-server', ['--port', port, '--bind', '127.0.0.1', '--save', '']);
await until(() => /Ready to accept/.test(redis.said));
const worker = begin('worker', '--redis', `redis://127.0.0.1:${port}`, '--allow-private');
await until(() => worker.said);
await killHalfway('--redis', `redis://127.0.0.1:${port}`);
await stop(worker, 'SIGKILL');
await stop(redis, 'SIGKILL');

const server = begin('serve', '--port', '0', '--allow-private');
await until(() => /Listening/.test(server.said));
const api = /http:\S+/.exec(server.said)[0];
async function submit(path, body) {
  const request = { method: 'POST', headers: { prefer: 'respond-async' }, body: JSON.stringify(body) };
  return (await (await fetch(api + path, request)).json()).id;
}
const jobs = {
  finished: await submit('/v1/crawl', { url: `${ORIGIN}/docs/` }),
  firecrawl: await submit('/v2/crawl', { url: `${ORIGIN}/docs/` }),
};
await until(async () => !Object.values((await (await fetch(`${api}/health`)).json()).jobs).some(Boolean));
site.stalled.add('/docs/buoys');
jobs.unfinished = await submit('/v1/crawl', { url: `${ORIGIN}/docs/`, forms: ['text'] });
await sleep(3000);
writeFileSync(join(cwd, 'jobs.json'), JSON.stringify({ ...jobs, at: Date.now() }));
mkdirSync(target, { recursive: true });
writeFileSync(join(target, 'surface.json'), `${JSON.stringify(await surfaceOf(dist, api), null, 2)}\n`);
await stop(server, 'SIGTERM');

await sitesift('config', 'set', 'timeout', '45');
await sitesift('config', 'set', 'siteTiers', 'harbour.example=http');
await sitesift('config', 'set', 'frontMatter', 'true', '--project');
// Out of the way of the other formats' tests.
renameSync(join(cwd, 'sitesift.config.json'), join(cwd, 'project-settings.json'));

await create({ gzip: { level: 9 }, portable: true, cwd, file: join(target, 'stored.tar.gz') }, readdirSync(cwd));
rmSync(cwd, { recursive: true });
site.close();
