// Audits a generated chain, hidden among ten times as many other URLs, against a list with planted differences.
// Usage: npm run bench -- places [STORES]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { measure, printTable } from './support/measure.js';
import { importSource } from './support/source.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';
const STATES = [
  ['MA', 'Massachusetts', 1000, 617],
  ['NJ', 'New Jersey', 7000, 973],
  ['TX', 'Texas', 75000, 214],
  ['WA', 'Washington', 98000, 206],
];
const TYPES = [
  ['St', 'Street'],
  ['Ave', 'Avenue'],
  ['Rd', 'Road'],
  ['Blvd', 'Boulevard'],
];
const SYLLABLES = [
  'al',
  'ber',
  'cor',
  'dun',
  'el',
  'fen',
  'gar',
  'hol',
  'ing',
  'kes',
  'lin',
  'mor',
  'nor',
  'pen',
  'ros',
  'tam',
  'vin',
  'wil',
];
const word = (n) =>
  [n, n / 18, n / 324]
    .map((part) => SYLLABLES[Math.floor(part) % 18])
    .join('')
    .replace(/^./, (first) => first.toUpperCase());

/** Several stores share each city, ZIP code and street, so that neighbours can be mistaken for one another. */
function storeNumber(n) {
  const town = Math.floor(n / 8);
  const [state, stateName, firstZip, area] = STATES[town % 4];
  const [type, longType] = TYPES[n % 4];
  const [house, road, suite] = [100 + ((n * 37) % 9000), n % 5 ? word(n % 12) : '45th', n % 3 ? 0 : 1 + (n % 40)];
  return {
    code: String(1000 + n),
    name: `Tarnwick ${word(n)} Corner`,
    street: `${house} NW ${road} ${type}${suite ? ` Ste ${suite}` : ''}`,
    longStreet: `${house} Northwest ${road} ${longType}${suite ? `, Suite ${suite}` : ''}`,
    city: `${word(town)}ton`,
    state,
    stateName,
    zip: String(firstZip + Math.floor(town / 4)).padStart(5, '0'),
    phone: `${area}-${555 + Math.floor(n / 10_000)}-${String(n % 10_000).padStart(4, '0')}`,
  };
}

function storePage(n) {
  const [{ name, street, city, state, zip, phone, code }, next] = [storeNumber(n), storeNumber(n ^ 1)];
  const address = { streetAddress: street, addressLocality: city, addressRegion: state, postalCode: zip };
  const shown = `<h1>${name}</h1><p>${street}<br>${city}, ${state} ${zip}</p><p>Phone: ${phone}</p>`;
  const forms = [
    `${shown}<script type="application/ld+json">${JSON.stringify({ '@type': 'Store', name, address, telephone: phone, branchCode: code })}</script>`,
    shown,
    `<script>window.state=${JSON.stringify({ store: { name, address1: street, city, state, zip, phone } })}</script>`,
    `<div itemscope itemtype="https://schema.org/Store"><h1 itemprop="name">${name}</h1><p itemprop="address">${street}, ${city}, ${state} ${zip}</p><p itemprop="telephone">${phone}</p></div>`,
  ];
  return `<main>${forms[(n >> 1) % 4]}<h2>Nearby stores</h2><p>${next.name}<br>${next.street}, ${next.city}, ${next.state} ${next.zip}<br>${next.phone}</p></main>
    <footer>Head office: 1 Corporate Dr, Boise, ID 83702. Call 1-800-555-0100.</footer>`;
}

const PLANTS = [
  ['phone', (store) => ({ phone: store.phone.replace(/-5\d\d-/, '-444-') })],
  ['street', (store) => ({ longStreet: store.longStreet.replace(/^\d+/, (house) => Number(house) + 2) })],
  ['street', (store) => ({ longStreet: `${store.longStreet.replace(/,.*/, '')}, Suite 900` })],
  ['postalCode', (store) => ({ zip: String(Number(store.zip) + 1).padStart(5, '0') })],
  ['name', (store) => ({ name: store.name.replace('Corner', 'Outlet') })],
  ['city', () => ({ city: 'Elsewhere' })],
];

/** The list, in other spellings than the site's, and what the audit must say of each store that does not match. */
function plant(count) {
  const expected = [];
  const lines = ['Store code;Business name;Address line 1;Locality;Administrative area;Postal code;Primary phone'];
  for (let n = 0; n < count * 1.01; n++) {
    const [field, change] = n % 17 === 0 && n < count ? PLANTS[(n / 17) % PLANTS.length] : [];
    const store = { ...storeNumber(n), ...(n % 2 && !field && { name: 'Tarnwick' }), ...change?.(storeNumber(n)) };
    if (n % 101 === 50 && n < count) {
      expected.push(`only-on-site +1${storeNumber(n).phone.replaceAll('-', '')}`);
      continue;
    }
    if (field || n >= count) expected.push(field ? `differs ${store.code} ${field}` : `only-in-list ${store.code}`);
    const zip = n % 7 ? Number(store.zip) : `${store.zip}-1234`;
    lines.push(
      [
        store.code,
        store.name,
        store.longStreet,
        store.city,
        store.stateName,
        zip,
        store.phone.replace(/^(\d+)-/, '($1) '),
      ].join(';'),
    );
  }
  return { list: lines.join('\r\n'), expected };
}

function serveChain(count, fetched) {
  return createServer(({ url, headers }, response) => {
    const send = (body, status = 200) => response.writeHead(status, { 'content-type': 'text/html' }).end(body);
    const first = Number(/^\/sitemap-(\d+)/.exec(url)?.[1]) * count;
    const pathOf = (n) => (n % 11 ? `/${['p', 'store', 'ideas'][n % 3]}/item-${n}` : `/locations/us/${n / 11}`);
    const entries = (tag, length, path) =>
      Array.from({ length }, (_, n) => `<${tag}><loc>http://${headers.host}${path(n)}</loc></${tag}>`).join('');
    if (url === '/sitemap.xml')
      send(`<sitemapindex>${entries('sitemap', 11, (n) => `/sitemap-${n}.xml`)}</sitemapindex>`);
    else if (first >= 0) send(`<urlset>${entries('url', count, (n) => pathOf(first + n))}</urlset>`);
    else if (url.startsWith('/locations/us/')) send(storePage(Number(url.split('/')[3])));
    else if (url.includes('/item-')) send(`<h1>Item ${++fetched.others}</h1><button>Add to cart</button>`);
    else send('<h1>Tarnwick</h1>', url === '/' ? 200 : 404);
  });
}

const count = Number(process.argv[2] ?? 5000);
const { list, expected } = plant(count);
const folder = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
writeFileSync(join(folder, 'list.csv'), list);
const fetched = { others: 0 };
const server = serveChain(count, fetched);
await once(server.listen(0, '127.0.0.1'), 'listening');
const args = ['places', `http://127.0.0.1:${server.address().port}/`, '--compare', join(folder, 'list.csv'), '--json'];
const child = spawn(process.execPath, ['--import', REPORT_USAGE, CLI, ...args]);
const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr)]);
server.close();
rmSync(folder, { recursive: true });
if (!output) throw new Error(errors);

const rows = output
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const reported = rows
  .filter(({ status }) => status !== 'match')
  .map(({ status, list, site, differences }) =>
    [status, list?.code ?? site.phone, ...differences.map(({ field }) => field)].join(' '),
  );
const missed = expected.filter((finding) => !reported.includes(finding));
const invented = reported.filter((finding) => !expected.includes(finding));
const { auditStores, DEFAULT_FIELDS } = await importSource('places');
const [listed, found] = ['list', 'site'].map((side) => rows.flatMap((row) => row[side] ?? []));
const matching = await measure(() => auditStores(listed, found, { fields: DEFAULT_FIELDS }));
const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(errors.trim().split('\n').at(-1));
printTable([
  {
    'stores found': found.length,
    'other URLs': count * 10,
    'of them fetched': fetched.others,
    planted: expected.length,
    missed: missed.length,
    false: invented.length,
    'matching CPU s': (matching.cpuMs / 1000).toFixed(1),
    'whole CPU s': ((userCPUTime + systemCPUTime) / 1e6).toFixed(1),
    'peak MB': Math.round((maxRSS * 1024) / 1e6),
  },
]);
if (missed.length + invented.length > 0)
  throw new Error(`Missed: ${missed.slice(0, 10)}. False: ${invented.slice(0, 10)}.`);
