// Maps a generated site whose sitemaps hold a million URLs, and reports the command's peak memory.
// Usage: npm run bench -- map [URLS]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { printTable } from './support/measure.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const PER_SITEMAP = 50_000;
const MAX_MEGABYTES = 300;
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

function serveSite(count) {
  return createServer((request, response) => {
    const origin = `http://${request.headers.host}`;
    const repeat = (length, entry) => Array.from({ length }, (_, index) => entry(index)).join('\n');
    const first = Number(/^\/part-(\d+)/.exec(request.url)?.[1]) * PER_SITEMAP;
    if (first >= 0) {
      const entry = (index) =>
        `<url><loc>${origin}/shop/aisle-${index % 97}/a-product-with-a-long-name-${first + index}</loc><lastmod>2026-01-02</lastmod></url>`;
      response.end(gzipSync(`<urlset>${repeat(Math.min(PER_SITEMAP, count - first), entry)}</urlset>`));
    } else if (request.url === '/sitemap.xml') {
      const entry = (index) => `<sitemap><loc>${origin}/part-${index}.xml.gz</loc></sitemap>`;
      response.end(`<sitemapindex>${repeat(Math.ceil(count / PER_SITEMAP), entry)}</sitemapindex>`);
    } else response.writeHead(request.url === '/' ? 200 : 404, { 'content-type': 'text/html' }).end('<h1>Shop</h1>');
  });
}

async function mapSite(count) {
  const server = serveSite(count);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const child = spawn(process.execPath, [
    '--import',
    REPORT_USAGE,
    CLI,
    'map',
    `http://127.0.0.1:${server.address().port}/`,
    '--json',
  ]);
  const errors = text(child.stderr);
  let lines = 0;
  for await (const chunk of child.stdout) lines += chunk.toString('latin1').split('\n').length - 1;
  server.close();
  // The start page is listed too.
  if (lines !== count + 1) throw new Error(`${lines} URLs came back, not ${count + 1}: ${await errors}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse((await errors).trim().split('\n').at(-1));
  return {
    URLs: count,
    'peak MB': Math.round((maxRSS * 1024) / 1e6),
    'CPU s': ((userCPUTime + systemCPUTime) / 1e6).toFixed(1),
  };
}

const count = Number(process.argv[2] ?? 1_000_000);
const rows = [await mapSite(Math.ceil(count / 10)), await mapSite(count)];
printTable(rows);
if (rows[1]['peak MB'] >= MAX_MEGABYTES) throw new Error(`The map took ${MAX_MEGABYTES} MB or more.`);
