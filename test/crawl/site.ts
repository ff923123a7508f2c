import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { crawl } from '../../src/index.js';
import { page, reply, serve } from '../support/server.js';

export const linksTo = (...targets) => targets.map((target) => `<a href="${target}">To ${target}</a>`).join(' ');

/** A page with a paragraph of its own, and links. */
export const linking = (title, ...targets) =>
  page(title, `<p>This page explains ${title} in one plain sentence. ${linksTo(...targets)}</p>`);

/** A tree of `count` pages, in which each links to its children and to the front page. */
export function tree(count, branching = 3) {
  const path = (index) => (index === 0 ? '/' : `/p/${index}`);
  const children = (index) =>
    Array.from({ length: branching }, (_, child) => index * branching + child + 1).filter((child) => child < count);
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      path(index),
      linking(`topic ${index}`, '/', ...children(index).map(path)),
    ]),
  );
}

/** Serves pages that a test may change, with ETags. `statuses` lists each answer for one of them. */
export async function editableSite(pages) {
  const statuses = [];
  const site = await serve({
    '*': (request, response) => {
      const body = pages[request.url] ?? reply('Not found', {}, 404);
      if (typeof body === 'function') return body(request, response);
      const etag = `"${createHash('sha1').update(body).digest('hex')}"`;
      const status = request.headers['if-none-match'] === etag ? 304 : 200;
      statuses.push(`${status} ${request.url}`);
      reply(status === 304 ? undefined : body, { etag }, status)(request, response);
    },
  });
  return Object.assign(site, { pages, statuses });
}

export async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}

/** The paths of the pages that a crawl yields, in order. */
export async function crawledPaths(site, start, options = {}) {
  const results = await collect(
    crawl(
      [start].flat().map((path) => site.url + path),
      { tier: 'http', ...options },
    ),
  );
  return results.filter((result) => 'markdown' in result).map(({ url }) => url.slice(site.url.length));
}

export const timesFetched = (site, path) => site.requests.filter(({ url }) => url === path).length;

/** Every file below a folder, with its text. */
export const snapshot = (root) =>
  Object.fromEntries(
    readdirSync(root, { recursive: true })
      .filter((name) => statSync(join(root, name)).isFile())
      .sort()
      .map((name) => [name.replaceAll('\\', '/'), readFileSync(join(root, name), 'utf8')]),
  );
