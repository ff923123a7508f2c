import { expect, test } from 'vitest';
import { sitesift } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';

test('read records the cache as an attempt, and takes --refresh and --offline', async () => {
  const html = page('Glaze', `<p>${'A glaze melts into a thin coat of glass as the kiln heats up. '.repeat(20)}</p>`);
  const site = await serve({ '/': reply(html, { 'cache-control': 'max-age=600' }) });
  async function tiers(...flags) {
    const { stdout, stderr } = await sitesift([site.url, '--json', ...flags]);
    return stdout ? JSON.parse(stdout).attempts.map(({ tier }) => tier) : stderr;
  }
  expect(await tiers('--offline')).toContain('is not in the cache');
  expect([await tiers(), await tiers(), await tiers('--refresh'), await tiers('--offline')]).toEqual([
    ['http'],
    ['cache'],
    ['http'],
    ['cache'],
  ]);
  expect(site.requests).toHaveLength(2);
});
