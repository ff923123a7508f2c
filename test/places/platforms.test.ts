import { expect, test } from 'vitest';
import { Findings, loadFinder } from '../../src/places/index.js';
import { reply, serve } from '../support/server.js';
import { json, stores } from './chain.js';

async function search(routes) {
  const site = await serve(routes);
  const findings = new Findings();
  const platformUrl = (url) => (url.startsWith(site.url) ? url : `${site.url}/${url.replace('https://', '')}`);
  await (await loadFinder()).findStores([{ url: `${site.url}/stores` }], findings, { tier: 'http', platformUrl });
  return { ...findings.finish(), searches: site.requests.filter(({ url }) => /lat(itude)?=/.test(url)).length };
}

const record = ({ code, street, zip, lat, lng, ...rest }) => ({
  ...rest,
  ...{ id: code, address_line_1: street, postal_code: zip, latitude: String(lat), longitude: String(lng) },
});
/** The stores lie on one meridian. */
const near = (all, latitude, km) =>
  all
    .filter(({ lat }) => Math.abs(lat - latitude) * 111.2 <= km)
    .sort((a, b) => Math.abs(a.lat - latitude) - Math.abs(b.lat - latitude));

function geohash({ lat, lng }) {
  const bitsOf = (value, reach) =>
    Math.floor(((value + reach) / (2 * reach)) * 2 ** 25)
      .toString(2)
      .padStart(25, '0');
  const bits = [...bitsOf(lng, 180)].map((bit, at) => bit + bitsOf(lat, 90)[at]).join('');
  return bits.slice(0, 45).replace(/.{5}/g, (five) => '0123456789bcdefghjkmnpqrstuvwxyz'[Number.parseInt(five, 2)]);
}

test("Stockist's map leads to every store when the whole list is off, within the owner's limits", async () => {
  expect(geohash({ lat: 57.64911, lng: 10.40744 })).toBe('u4pruydqq');
  const all = stores(60).map((store, n) => ({ ...store, lat: n < 40 ? 42 + n / 1000 : n }));
  const API = '/stockist.co/api/v1/u1';
  const { places, warnings, unread, searches } = await search({
    '/stores': '<div data-stockist-widget-tag="u1"></div>',
    [`${API}/locations/all`]: reply('{"error":"Method not allowed."}', { 'content-type': 'application/json' }, 400),
    [`${API}/widget.js`]: reply('/**/_stockistConfigCallback_u1({"tag":"u1","max_distance":50,"max_results":10});', {
      'content-type': 'text/javascript',
    }),
    [`${API}/locations/overview.js`]: json({ i: all.map((store) => `${geohash(store)}:`) }),
    [`${API}/locations/search`]: json((query) => ({
      locations: near(all, query.get('latitude'), Math.min(50, query.get('distance')))
        .slice(0, 10)
        .map(record),
    })),
  });
  expect([places.length, warnings, unread]).toEqual([60, [], []]);
  expect(searches).toBeLessThan(35);
});

test('StoreRocket is searched with a radius that its owner allows', async () => {
  const all = stores(14);
  const { places, warnings } = await search({
    '/stores': '<div data-storerocket-id="r1"></div><script src="//cdn.storerocket.io/widget.js"></script>',
    '/storerocket.io/api/user/r1/locations': json((query) => {
      if (!query.has('radius')) return { success: true, results: { locations: all.slice(0, 10).map(record) } };
      if (query.get('radius') !== '25') return { success: false };
      return { success: true, results: { locations: near(all, query.get('lat'), 25 * 1.6 + 5).map(record) } };
    }),
  });
  expect(places).toHaveLength(14);
  expect(warnings).toEqual([expect.stringContaining('looks capped')]);
});
