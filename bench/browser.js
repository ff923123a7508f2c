// `npm run bench browser [docsify|memory|escalation] [folder]`: a real client-rendered site, memory over many rendered
// pages, and how many saved pages would leave the HTTP tier.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { crawl, read } from '../dist/index.js';
import { printTable } from './support/measure.js';
import { pagesFromArguments, readPage } from './support/pages.js';
import { installPeers } from './support/peers.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const TYPES = { '.js': 'text/javascript', '.css': 'text/css', '.md': 'text/markdown' };
const RENDERED_PAGES = 300;

/** Serves what `bodyAt` gives for a path while `job` runs. */
async function withSite(bodyAt, job) {
  const server = createServer(({ url }, response) => {
    const path = url.split('?')[0];
    const body = bodyAt(path);
    const type = `${TYPES[extname(path)] ?? 'text/html'}; charset=utf-8`;
    response.writeHead(body === undefined ? 404 : 200, { 'content-type': type }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await job(`http://127.0.0.1:${server.address().port}/`);
  } finally {
    server.close().closeAllConnections();
  }
}

const wordsOf = (markdown) => markdown.replace(/\]\([^)]*\)/g, ']').match(/[\p{L}\d]+/gu) ?? [];

/** Mirrors these docs, served by Docsify, and compares each file with the Markdown that it was rendered from. */
async function docsify() {
  const library = join(installPeers({ docsify: '4.13.1' }).folder, 'node_modules/docsify/lib');
  const names = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const sources = new Map(names.map((name) => [`/${name}`, readFileSync(join(ROOT, 'docs', name), 'utf8')]));
  sources.set('/README.md', readFileSync(join(ROOT, 'CONTRIBUTING.md'), 'utf8'));
  const files = new Map([
    ...sources,
    ['/_sidebar.md', names.map((name) => `- [${name}](${name})`).join('\n')],
    ['/docsify.js', readFileSync(join(library, 'docsify.min.js'))],
    ['/theme.css', readFileSync(join(library, 'themes/pure.css'))],
    [
      '/',
      `<!doctype html><link rel="stylesheet" href="theme.css"><div id="app"></div>
      <script>window.$docsify = { name: 'Docs', loadSidebar: true, subMaxLevel: 2, noEmoji: true }</script><script src="docsify.js"></script>`,
    ],
  ]);
  const folder = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
  const run = (url) => promisify(execFile)(process.execPath, [join(ROOT, 'dist/cli.js'), 'crawl', url, '-o', folder]);
  console.log((await withSite((path) => files.get(path), run)).stderr);

  const { pages } = JSON.parse(readFileSync(join(folder, 'sitesift.json'), 'utf8'));
  const shares = [...sources].map(([path, source]) => {
    const route = path === '/README.md' ? '' : path.slice(0, -'.md'.length);
    const page = pages.find(({ url }) => new URL(url).hash.replace(/^#|\/$/g, '') === route);
    const kept = new Set(page ? wordsOf(readFileSync(join(folder, page.file), 'utf8')) : []);
    const words = wordsOf(source);
    return words.filter((word) => kept.has(word)).length / words.length;
  });
  rmSync(folder, { recursive: true });
  const mirrored = shares.filter((share) => share > 0).length;
  printTable([
    { pages: sources.size, mirrored, 'words kept, worst page': `${(Math.min(...shares) * 100).toFixed(1)}%` },
  ]);
  if (mirrored < sources.size) process.exitCode = 1;
}

/** The MiB that this process's descendants hold, with shared pages divided among them where the system can say. */
function browserMemory() {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const processes = rows.map((row) => row.trim().split(/\s+/).map(Number));
  const below = (parent) => processes.filter(([, ppid]) => ppid === parent).flatMap((one) => [one, ...below(one[0])]);
  const sizeOf = ([pid, , rss]) => {
    if (!existsSync('/proc')) return rss;
    try {
      return Number(/^Pss:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]);
    } catch {
      return 0; // It has just ended.
    }
  };
  return below(process.pid).reduce((sum, one) => sum + sizeOf(one), 0) / 1024;
}

async function memory() {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const app = `const number = Number(location.pathname.slice(1));
    fetch('/text.md').then((reply) => reply.text()).then((text) => {
      const links = [1, 2, 3, 4].map((step) => Math.min(${RENDERED_PAGES - 1}, number + step)).map((to) => '<a href="/' + to + '">' + to + '</a>');
      app.innerHTML = '<main><h1>Page ' + number + '</h1>' + ('<p>' + text + '</p>').repeat(200) + links.join(' ') + '</main>';
    });`;
  const files = { '/app.js': app, '/text.md': 'The moon pulls on the sea, and the sun helps a little.' };
  const bodyAt = (path) => (/^\/\d+$/.test(path) ? '<div id="app"></div><script src="/app.js"></script>' : files[path]);
  const rows = [];
  let [done, samples] = [0, []];
  await withSite(bodyAt, async (url) => {
    for await (const result of crawl(`${url}0`)) {
      if (result.error) throw new Error(result.error.message);
      if (++done % 10 === 5) samples.push(browserMemory());
      if (done % 50 !== 0) continue;
      collectGarbage();
      const { heapUsed, rss } = process.memoryUsage();
      const [heap, node, browser] = [heapUsed / 2 ** 20, rss / 2 ** 20, Math.max(...samples)].map(Math.round);
      rows.push({ pages: done, 'Node heap MiB': heap, 'Node RSS MiB': node, 'browser MiB, highest': browser });
      samples = [];
    }
  });
  printTable(rows);
}

/** Reads each saved page from a server, with no browser to be found, and counts those for which one was wanted. */
async function escalation() {
  const files = pagesFromArguments();
  const wanting = [];
  await withSite(
    // A thread's reader also asks for more comments, which were not saved.
    (path) => (/^\/\d+$/.test(path) ? readPage(files[Number(path.slice(1))]) : undefined),
    async (url) => {
      for (const [index, file] of files.entries()) {
        let isWanted = false;
        const onWarning = (message) => (isWanted ||= message.startsWith('The next tier could not be tried'));
        await read(url + index, { browserPath: join(ROOT, 'none'), cache: 'off', onWarning }).catch(({ code }) => {
          isWanted ||= code === 'NO_BROWSER' || code === 'CHALLENGE';
        });
        if (isWanted) wanting.push(file);
      }
    },
  );
  console.log(`${wanting.join('\n')}\n`);
  printTable([
    { pages: files.length, escalate: wanting.length, share: `${((wanting.length / files.length) * 100).toFixed(1)}%` },
  ]);
}

const PARTS = { docsify, memory, escalation };
const chosen = Object.hasOwn(PARTS, process.argv[2]) ? process.argv.splice(2, 1) : Object.keys(PARTS);
for (const name of chosen) await PARTS[name]();
