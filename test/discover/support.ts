import { discover } from '../../src/discover/index.js';
import { Fetcher } from '../../src/fetch/index.js';
import { reply, serve } from '../support/server.js';

/** Serves a body in which `@` stands for the server's own origin. */
export const file =
  (body, type = 'text/plain') =>
  (request, response) =>
    reply(body.replaceAll('@', `http://${request.headers.host}`), { 'content-type': type })(request, response);

const entries = (tag, locations) => locations.map((location) => `<${tag}><loc>${location}</loc></${tag}>`).join('');
export const urlset = (...locations) => `<?xml version="1.0"?><urlset>${entries('url', locations)}</urlset>`;
export const sitemapIndex = (...locations) => `<sitemapindex>${entries('sitemap', locations)}</sitemapindex>`;

/** Runs discovery on a site of these routes. URLs come back without the origin. */
export async function discoverOn(routes, { start = '/', timeout, ignoreRobots, ...options } = {}) {
  const site = await serve(routes);
  const [found, warnings] = [[], []];
  const warn = ({ error }) => warnings.push(error.message.replaceAll(site.url, ''));
  for await (const batch of discover(site.url + start, {
    fetcher: new Fetcher({ retries: 0, timeout, ignoreRobots }),
    warn,
    ...options,
  }))
    found.push(...batch);
  const listings = JSON.parse(JSON.stringify(found).replaceAll(site.url, ''));
  return { listings, urls: listings.map(({ url }) => url), warnings, requested: site.requests.map(({ url }) => url) };
}
