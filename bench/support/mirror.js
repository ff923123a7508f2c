import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measureProcess } from './process.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export const CONCURRENCY = 16;

/** The HTML file that a folder has for a request's path. */
export function pageIn(site, url) {
  const path = normalize(url.split('?')[0]).replace(/[\\/]$/, '/index.html');
  try {
    return path.endsWith('.html') ? readFileSync(join(site, path)) : undefined;
  } catch {
    return undefined;
  }
}

/** Serves on loopback the HTML that `pageAt` gives for each path. */
export async function serveSite(pageAt) {
  const server = createServer((request, response) => {
    const body = pageAt(request.url);
    response.writeHead(body ? 200 : 404, { 'content-type': 'text/html' }).end(body);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

/** Mirrors a site into a temporary folder with the built CLI. */
export async function measureMirror(url) {
  const folder = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
  try {
    const usage = await measureProcess([CLI, 'crawl', url, '-o', folder, '--concurrency', String(CONCURRENCY)]);
    return { ...usage, pages: JSON.parse(readFileSync(join(folder, 'sitesift.json'), 'utf8')).pages.length };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const toRow = ({ pages, wall, cpu, megabytes }) => ({
  pages,
  'wall s': wall.toFixed(1),
  'CPU s': cpu.toFixed(1),
  'peak MB': megabytes,
});
