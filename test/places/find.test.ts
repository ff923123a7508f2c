import { describe, expect, test } from 'vitest';
import { Findings, loadFinder } from '../../src/places/index.js';
import { reply, serve } from '../support/server.js';
import { json, links, sitemap, store, storePage, stores } from './chain.js';

async function search(routes, { path = '/', ...options }: Record<string, unknown> = {}) {
  const site = await serve(routes);
  const findings = new Findings();
  const platformUrl = (url) => (url.startsWith(site.url) ? url : `${site.url}/${url.replace('https://', '')}`);
  await (await loadFinder()).findStores([{ url: site.url + path }], findings, {
    tier: 'http',
    retries: 0,
    platformUrl,
    ...options,
  });
  const result = findings.finish();
  return {
    ...result,
    site,
    streets: result.places.map(({ street }) => street).sort(),
    fetched: site.requests.map(({ url }) => url),
  };
}

const streetsOf = (count) =>
  stores(count)
    .map(({ street }) => street)
    .sort();
const pagesAt = (paths) => Object.fromEntries(paths.map((path, n) => [path, storePage(store(n))]));
const many = (prefix, count) => Array.from({ length: count }, (_, n) => `${prefix}${n}`);
const HOME = '<h1>Tarnwick</h1>';

describe('a site', () => {
  test('a store sitemap is read, and the product sitemap is not', async () => {
    const { streets, fetched, foundBy } = await search({
      '/': HOME,
      '/sitemap.xml': sitemap(['/sitemap-products-1.xml', '/sitemap_stores.xml'], 'sitemap'),
      '/sitemap_stores.xml': sitemap(many('/x', 3)),
      ...pagesAt(many('/x', 3)),
    });
    expect(streets).toEqual(streetsOf(3));
    expect(fetched).not.toContain('/sitemap-products-1.xml');
    expect(foundBy).toEqual([{ via: 'the sitemap', pages: 3 }]);
  });

  test('pages of an unknown shape are found by sampling, and products only sampled', async () => {
    const { streets, fetched, unread } = await search({
      '/': HOME,
      '/sitemap.xml': sitemap([...many('/store/item-', 300), ...many('/ideas/', 300), ...many('/us/ma/', 12)]),
      ...pagesAt(many('/us/ma/', 12)),
      '*': '<h1>Kettle</h1><button>Add to cart</button>',
    });
    expect(streets).toEqual(streetsOf(12));
    expect(fetched.length).toBeLessThan(50);
    expect(unread).toEqual([]);
  });

  const DIRECTORY = {
    '/': `${HOME}<a href="/find">Find a store</a> ${links('/products/kettle', '/about')}`,
    '/find': links('/us/ma', '/us/nh'),
    '/us/ma': links('/us/ma/salem', '/find'),
    '/us/nh': links('/us/nh/dover'),
    '/us/ma/salem': links('/us/ma/salem/0', '/us/ma/salem/1'),
    '/us/nh/dover': links('/us/nh/dover/2'),
    ...pagesAt(['/us/ma/salem/0', '/us/ma/salem/1', '/us/nh/dover/2']),
  };

  test('a directory is followed down to its stores', async () => {
    const { streets, fetched, unread } = await search(DIRECTORY);
    expect(streets).toEqual(streetsOf(3));
    expect(fetched).not.toContain('/products/kettle');
    expect(unread).toEqual([]);
  });

  test('one part of a directory gives its own stores, and one store page gives one', async () => {
    expect((await search(DIRECTORY, { path: '/us/ma' })).streets).toEqual(streetsOf(2));
    const one = await search({ '/stores/0': storePage(store(0), links('/stores/1')) }, { path: '/stores/0' });
    expect(one.fetched).toEqual(['/robots.txt', '/stores/0']);
  });

  test("a list's entry, a second address and a counter's page are all one store", async () => {
    const card = (n, phone = store(n).phone) =>
      `<li><a href="/stores/${n}">${store(n).name}</a><p>${store(n).street}, Salem, MA 01970</p><p>${phone}</p></li>`;
    const { places, site } = await search({
      '/': links('/stores'),
      '/stores': `<h1>Our stores</h1><ul>${card(0)}${card(1, '978-555-0999')}${card(2)}</ul>`,
      '/sitemap.xml': sitemap(['/stores/alder', '/stores/0/pharmacy']),
      '/stores/alder': storePage(store(0)),
      '/stores/0/pharmacy': storePage({ ...store(0), name: 'Pharmacy', phone: '978-555-0888' }),
      ...pagesAt(many('/stores/', 2)),
    });
    expect(places.map(({ name, phone, conflicts }) => [name, phone, conflicts.map(({ values }) => values[1])])).toEqual(
      [
        ['Tarnwick Alder', '+19785550100', []],
        ['Tarnwick Birch', '+19785550101', [{ value: '+19785550999', source: `${site.url}/stores` }]],
        ['Tarnwick Cedar', '+19785550102', []],
      ],
    );
  });

  test('a store page that gives nothing is listed with the reason', async () => {
    const { unread, site } = await search({
      '/': HOME,
      '/robots.txt': reply('User-agent: *\nDisallow: /stores/4', { 'content-type': 'text/plain' }),
      '/sitemap.xml': sitemap(many('/stores/', 5)),
      '/stores/0': storePage(store(0)),
      '/stores/1': '<h1>Coming soon</h1>',
      '/stores/3': reply('', {}, 500),
    });
    expect(unread.map(({ url, reason }) => `${url.replace(site.url, '')} ${reason}`)).toEqual([
      '/stores/1 no store could be read from it',
      '/stores/2 it answered 404',
      expect.stringMatching(/^\/stores\/3 .*500/),
      expect.stringMatching(/^\/stores\/4 robots.txt/),
    ]);
  });

  test("the company's address, marked up on every page, is no store and hides none", async () => {
    const office = `<script type="application/ld+json">{"@type":"Store","name":"Tarnwick","address":"1 Corporate Dr, Boise, ID 83702"}</script>`;
    const routes = { ...DIRECTORY, '/sitemap.xml': sitemap(['/stores/soon']), '/stores/soon': '<h1>Soon</h1>' };
    const marked = Object.entries(routes).map(([path, page]) => [
      path,
      typeof page === 'string' ? office + page : page,
    ]);
    const { streets, unread } = await search(Object.fromEntries(marked));
    expect(streets).toEqual(streetsOf(3));
    expect(unread).toEqual([
      { url: expect.stringContaining('/stores/soon'), kind: 'empty', reason: expect.stringContaining('company') },
    ]);
  });

  test('a host for stores that the site links to is searched, its sitemap too', async () => {
    const hosts = {
      'http://localhost/': `${HOME}<a href="http://locations.localhost/">Near you</a><a href="http://store.localhost/">Buy</a>`,
      'http://locations.localhost/': links('/a'),
      'http://locations.localhost/sitemap.xml': sitemap(['/b']),
      ...pagesAt(['http://locations.localhost/a', 'http://locations.localhost/b']),
    };
    const proxy = await serve(hosts);
    const findings = new Findings();
    await (await loadFinder()).findStores([{ url: 'http://localhost/' }], findings, {
      tier: 'http',
      proxy: [proxy.url],
      allowPrivate: true,
    });
    expect(findings.finish().foundBy.map(({ via }) => via)).toEqual([
      'directory pages on locations.localhost',
      'the sitemap',
    ]);
    expect(proxy.requests.filter(({ url }) => url.includes('//store.'))).toEqual([]);
  });

  test('a limit is kept, and owned up to', async () => {
    const routes = { '/': HOME, '/sitemap.xml': sitemap(many('/stores/', 9)), ...pagesAt(many('/stores/', 9)) };
    const { places, warnings } = await search(routes, { limit: 4 });
    expect([places.length, warnings]).toEqual([3, [expect.stringContaining('`limit`')]]);
  });

  test('a JSON-LD feed', async () => {
    const item = ({ name, street }) => ({ '@type': 'Store', name, address: `${street}, Salem, MA 01970` });
    const { streets } = await search({
      '/': '<link rel="alternate" type="application/ld+json" href="/feed">',
      '/feed': json({ '@type': 'DataFeed', dataFeedElement: stores(3).map(item) }),
    });
    expect(streets).toEqual(streetsOf(3));
  });

  test('JSON is followed from page to page, and a short answer is called capped', async () => {
    const paged = await search(
      {
        '/api': json((query) => ({
          total: 4,
          items: stores(2, Number(query.get('from'))),
          next: query.has('from') ? null : '/api?from=2',
        })),
      },
      { path: '/api' },
    );
    expect([paged.streets, paged.warnings]).toEqual([streetsOf(4), []]);
    const short = await search({ '/api': json({ meta: { total: 90 }, items: stores(3) }) }, { path: '/api' });
    expect(short.warnings).toEqual([expect.stringMatching(/capped.*3 of 90/)]);
    expect((await search({ '/api': json(stores(25)) }, { path: '/api' })).warnings).toEqual([
      expect.stringContaining('round number'),
    ]);
  });

  const cards = (some) =>
    some.map((one) => `<li><h3>${one.name}</h3>${one.street}, Salem, MA 01970<br>${one.phone}</li>`).join('');
  const FINDER = `${HOME}<a href="/stores">Stores</a>`;
  const kml = ({ name, street, lat, lng }) =>
    `<Placemark><name>${name}</name><address><![CDATA[${street}, Salem, MA 01970]]></address><Point><coordinates>${lng},${lat},0</coordinates></Point></Placemark>`;
  const marker = ({ name, street }) => `<marker name="${name}" address="${street}" city="Salem" postal="01970"/>`;
  const file = (type, body) => (_request, response) => response.writeHead(200, { 'content-type': type }).end(body);

  test.each([
    [
      'a list in pages',
      {
        '/': FINDER,
        '/stores': ({ url }, response) =>
          file(
            'text/html',
            url.includes('seite=2') ? cards(stores(2, 2)) : `${cards(stores(2))}<a href="?seite=2">2</a>`,
          )(url, response),
      },
    ],
    [
      'a link that only invites a visit',
      {
        '/': `${HOME}<a href="/pages/hi">Visit us</a>`,
        '/pages/hi': links(...many('/pages/x', 4)),
        ...pagesAt(many('/pages/x', 4)),
      },
    ],
    [
      'a menu of options',
      {
        '/': FINDER,
        '/stores': `<select>${many('/stores/x', 4).map((path) => `<option value="${path}">x`)}</select>`,
        ...pagesAt(many('/stores/x', 4)),
      },
    ],
    [
      'a list among the pages about the company',
      { '/': `${HOME}<a href="/about/us">Where we are</a>`, '/about/us': cards(stores(4)) },
    ],
    [
      'pages that lie among others of their shape',
      {
        '/': HOME,
        '/sitemap.xml': sitemap([...many('/a', 3), ...many('/x', 4), ...many('/b', 30)]),
        ...pagesAt(many('/x', 4)),
        '*': '<h1>An idea</h1>',
      },
    ],
    [
      'a file of markers',
      {
        '/': FINDER,
        '/stores': '<script>load("/markers.xml")</script>',
        '/markers.xml': file('text/xml', `<markers>${stores(4).map(marker).join('')}</markers>`),
      },
    ],
    [
      'a KML file',
      {
        '/': FINDER,
        '/stores': '<script>load("/locations.kml")</script>',
        '/locations.kml': file(
          'application/vnd.google-earth.kml+xml',
          `<?xml version="1.0"?>\n<kml><Document>${stores(4).map(kml).join('')}</Document></kml>`,
        ),
      },
    ],
    [
      'a script of data',
      {
        '/': FINDER,
        '/stores': '<script src="/js/stores.js"></script>',
        '/js/stores.js': file('text/javascript', `var all = ${JSON.stringify(stores(4))};`),
      },
    ],
  ])('%s', async (_name, routes) => {
    const { streets, unread } = await search(routes);
    expect([streets, unread]).toEqual([streetsOf(4), []]);
  });

  test('the JSON that a finder loads in the browser', { tags: 'browser' }, async () => {
    const { streets, foundBy } = await search(
      {
        '/': `${HOME}<a href="/stores">Our stores</a>`,
        '/stores': `<h1>Find a store</h1><script>fetch('/q?' + 'all')</script>`,
        '/q': json({ hits: stores(3) }),
      },
      { tier: 'auto' },
    );
    expect([streets, foundBy]).toEqual([streetsOf(3), [{ via: 'the browser', pages: 1 }]]);
  });
});

test('a store that its record calls closed for good is left out', async () => {
  const [open, shut] = stores(2);
  const { streets } = await search({ '/': json([open, { ...shut, permanently_closed: true }]) });
  expect(streets).toEqual([open.street]);
});

describe('store-finder platforms, against stand-ins', () => {
  const yext = ({ code, name, street, phone, lat, lng }) => ({
    meta: { id: code },
    name,
    address: { line1: street, city: 'Salem', region: 'MA', postalCode: '01970' },
    mainPhone: phone,
    yextDisplayCoordinate: { latitude: lat, longitude: lng },
    hours: { monday: { openIntervals: [{ start: '09:00', end: '17:00' }] }, tuesday: { isClosed: true } },
  });
  const slice = (all, from, size) => all.slice(Number(from), Number(from) + size);
  const feature = ({ lat, lng }, properties) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [lng, lat] },
    properties,
  });
  const lines = ({ code, name, street, phone, lat, lng }) => ({
    id: code,
    name,
    address_line_1: street,
    address_line_2: null,
    city: 'Salem',
    state: 'MA',
    postal_code: '01970',
    phone,
    latitude: `${lat}`,
    longitude: `${lng}`,
    hours: { mon: '9am - 5pm' },
  });
  const ALL = stores(53);
  const nearest = (latitude) =>
    ALL.toSorted((a, b) => Math.abs(a.lat - latitude) - Math.abs(b.lat - latitude)).slice(0, 25);

  test.each<[string, string, Record<string, unknown>]>([
    [
      'WP Store Locator',
      '<script>var wpslSettings={"ajaxurl":"\\/wp-admin\\/admin-ajax.php"}</script>',
      {
        '/wp-admin/admin-ajax.php': json((query) =>
          nearest(Number(query.get('lat'))).map(({ code, name, street, ...rest }) => ({
            ...rest,
            id: code,
            store: name.replace(' ', '&#32;'),
            address: street,
            address2: '',
            hours: '<table><tr><td>Monday</td><td><time>9:00 AM - 5:00 PM</time></td></tr></table>',
          })),
        ),
      },
    ],
    [
      'Yext',
      '<script>Yext.BaseUrl="/";var liveAPIKey="k1"</script>',
      {
        '/cdn.yextapis.com/v2/accounts/me/entities': json(
          (query) =>
            query.get('api_key') === 'k1' && {
              response: { count: 53, entities: slice(ALL, query.get('offset'), 50).map(yext) },
            },
        ),
      },
    ],
    [
      'Yext Answers',
      '<script>ANSWERS.init({apiKey:"k1",experienceKey:"e",search:{verticalKey:"v"}})</script>',
      {
        '/liveapi.yext.com/v2/accounts/me/answers/vertical/query': json((query) => ({
          response: {
            resultsCount: 53,
            results: slice(ALL, query.get('offset'), 50).map((each) => ({ data: yext(each) })),
          },
        })),
      },
    ],
    [
      'Uberall',
      '<div data-key="k1" id="store-finder-widget"></div>',
      {
        '/uberall.com/api/storefinders/k1/locations/all': json({
          status: 'SUCCESS',
          response: {
            locations: ALL.map(({ code, street, state, ...rest }) => ({
              ...rest,
              id: 7,
              identifier: code,
              streetAndNumber: street,
              province: state,
              openingHours: [
                { dayOfWeek: 1, from1: '09:00', to1: '17:00' },
                { dayOfWeek: 2, closed: true },
              ],
            })),
          },
        }),
      },
    ],
    [
      'Stockist',
      '<div data-stockist-widget-tag="u1"></div>',
      {
        '/stockist.co/api/v1/u1/locations/all': json(ALL.map(lines)),
      },
    ],
    [
      'Woosmap',
      '<script>load("woos-00000000-0000-0000-0000-000000000000")</script>',
      {
        '/api.woosmap.com/stores': json(
          (query, { headers }) =>
            headers.origin && {
              type: 'FeatureCollection',
              pagination: { page: Number(query.get('page')), pageCount: 2 },
              features: slice(ALL, (query.get('page') - 1) * 30, 30).map((each) =>
                feature(each, {
                  store_id: each.code,
                  name: each.name,
                  contact: { phone: each.phone },
                  address: { lines: [each.street], city: 'Salem', zipcode: '01970', country_code: 'US' },
                  opening_hours: { usual: { 1: [{ start: '09:00', end: '17:00' }] } },
                }),
              ),
            },
        ),
      },
    ],
    [
      'Storepoint',
      '<script>s.src="https://cdn.storepoint.co/api/v1/js/15a.js"</script>',
      {
        '/api.storepoint.co/v1/15a/locations': json({
          success: true,
          results: {
            locations: ALL.map(({ code, name, street, phone, lat, lng }) => ({
              id: code,
              name,
              phone,
              streetaddress: `${street}, Salem, MA 01970, US`,
              loc_lat: lat,
              loc_long: lng,
              monday: '9AM - 5PM',
            })),
          },
        }),
      },
    ],
    [
      'StoreRocket',
      '<div data-storerocket-id="r1"></div><script>s.src="//cdn.storerocket.io/widget.js"</script>',
      { '/storerocket.io/api/user/r1/locations': json({ success: true, results: { locations: ALL.map(lines) } }) },
    ],
    [
      'ArcGIS',
      '<script>new FeatureLayer({url:"/arcgis/rest/services/Shops/FeatureServer/2"})</script>',
      {
        '/arcgis/rest/services/Shops/FeatureServer/2': json({ maxRecordCount: 20 }),
        '/arcgis/rest/services/Shops/FeatureServer/2/query': json((query) => ({
          type: 'FeatureCollection',
          features: slice(ALL, query.get('resultOffset'), 20).map((each) =>
            feature(each, {
              OBJECTID: 1,
              STORE_NUM: each.code,
              SITE_NAME: each.name,
              F3: each.street,
              F4: 'Salem',
              F5: 'MA',
              F6: '01970',
              F7: each.phone,
              HOURS: 'Mon 9-5',
            }),
          ),
        })),
      },
    ],
  ])('%s', async (platform, mark, routes) => {
    const { streets, places, foundBy, warnings } = await search({ '/': links('/stores'), '/stores': mark, ...routes });
    expect(streets).toEqual(streetsOf(53));
    expect(places.find(({ code }) => code === '100')).toMatchObject({
      name: 'Tarnwick Alder',
      city: 'Salem',
      postalCode: '01970',
      phone: '+19785550100',
      hours: 'Mo 09:00-17:00',
      geo: { latitude: 42, longitude: -70.9 },
    });
    expect(foundBy.map(({ via }) => via)).toEqual([platform]);
    expect(warnings).toEqual(platform === 'WP Store Locator' ? [expect.stringContaining('capped')] : []);
  });
});
