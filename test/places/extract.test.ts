import { expect, test } from 'vitest';
import { extractPlaces } from '../../src/places/index.js';
import { ODD_PAGES } from './odd-pages.js';
import { htmlOf, PAGES, urlOf } from './pages.js';
import { CHAIN_PAGES } from './pages-of-chains.js';

const FIELDS = ['name', 'street', 'city', 'region', 'postalCode', 'phone'];

test.each(Object.entries({ ...PAGES, ...CHAIN_PAGES, ...ODD_PAGES }))('%s', (_, page) => {
  const [place] = extractPlaces(htmlOf(page), { url: urlOf(page) });
  const read =
    place &&
    FIELDS.map((field) => place[field] ?? '')
      .join(' | ')
      .replaceAll('  ', ' ');
  expect(read ?? null).toBe(page.store);
  expect(place?.conflicts.map(({ field }) => field) ?? []).toEqual(page.conflicts ?? []);
});

test('gives every field with its source, and neighbours after the store', () => {
  const html = `<script type="application/ld+json">{"@type":"Store","name":"Tarnwick Kew","address":"27 Linden Road, Richmond TW9 3BQ"}</script>
    <h1>Tarnwick Kew</h1><p>Store #41. Tel 020 7946 0555</p><table><tr><td>Mon - Sat</td><td>9am - 6pm</td></tr></table>
    <a href="https://maps.example/maps/@51.4771,-0.2851,17z">Directions</a>
    <h2>Other shops nearby</h2><p><a href="/stores/soho">Tarnwick Soho</a><br>2 Dean Street, London W1D 3RB</p>`;
  const [own, ...others] = extractPlaces(html, { url: 'https://tarnwick.example/stores/kew' });
  expect(own).toMatchObject({
    country: 'GB',
    hours: 'Mo-Sa 09:00-18:00',
    geo: { latitude: 51.4771, longitude: -0.2851 },
    code: '41',
    url: 'https://tarnwick.example/stores/kew',
    sources: { name: 'json-ld', street: 'json-ld', phone: 'text', url: 'page' },
  });
  expect(others).toMatchObject([{ name: 'Tarnwick Soho', url: 'https://tarnwick.example/stores/soho' }]);
});

const LISTED = [
  ['Kew', '27 Linden Road, Richmond TW9 3BQ', '020 7946 0555'],
  ['Soho', '2 Dean Street, London W1D 3RB', '020 7946 0556'],
  ['Bow', '5 Roman Road, London E3 5LU', '020 7946 0557'],
];
test.each<[string, (cells: string[]) => string]>([
  ['cards', ([name, address, phone]) => `<div><h3>${name}</h3><p>${phone}</p><p>${address}</p></div>`],
  ['a flat run', ([name, address, phone]) => `<h3>${name}</h3><p>${address}</p><p>${phone}</p>`],
  ['rows', (cells) => `<table><tr><td>${cells.join('<td>')}</table>`],
  ['lines', (cells) => `<li>${cells.join(' – ')}</li>`],
  ['line breaks', (cells) => `${cells.join('<br>')}<br><br>`],
])('a list of stores as %s keeps each name and phone with its address', (_, write) => {
  const places = extractPlaces(`<h1>Our shops</h1>${LISTED.map(write).join('')}`, { url: 'https://a.example/shops' });
  expect(places.map(({ name, postalCode, phone }) => `${name} ${postalCode} ${phone}`)).toEqual([
    'Kew TW9 3BQ +442079460555',
    'Soho W1D 3RB +442079460556',
    'Bow E3 5LU +442079460557',
  ]);
});

const FOOTER = '<p>12 Oak Lane, Salem, OR 97301</p><p>(503) 555-0142</p>';
const shopPage = (title, { menu = '', footer = FOOTER } = {}) =>
  `<title>${title}</title><nav><a href="/menu">Menu</a>${menu}</nav><main><h1>Fresh every morning</h1></main><footer>${footer}</footer>`;
const HOME = { url: 'https://rosas.example/' };

test('a single shop may have its address only in the footer', () => {
  expect(extractPlaces(shopPage("Home | Rosa's Bakery"), HOME)).toMatchObject([
    { name: "Rosa's Bakery", street: '12 Oak Lane', postalCode: '97301', phone: '+15035550142' },
  ]);
  const withHours = shopPage("Rosa's", { footer: `${FOOTER}<p>Mon-Fri 7am-3pm</p>` });
  expect(extractPlaces(withHours, HOME)).toMatchObject([{ name: "Rosa's", hours: 'Mo-Fr 07:00-15:00' }]);
});

test.each([
  ['a chain', shopPage("Rosa's Bakery", { menu: '<a href="/find">Our locations</a>' })],
  ['a head office', shopPage("Rosa's Bakery", { footer: `<p>Head office:</p>${FOOTER}` })],
  ['a company without a shop', shopPage('Rosa Analytics')],
])('the footer of %s is no store', (_, html) => {
  expect(extractPlaces(html, HOME)).toEqual([]);
});

test('says which values only search engines are given', () => {
  const address = { streetAddress: '12 Oak Lane', addressLocality: 'Salem', postalCode: '97301', addressCountry: 'US' };
  const data = JSON.stringify({ '@type': 'Store', name: 'Rosa Salem', telephone: '503-555-0142', address });
  const unseenIn = (text) =>
    extractPlaces(`<script type="application/ld+json">${data}</script><h1>Rosa Salem</h1>${text}`)[0].unseen;
  expect(['', '<p>12 Oak Ln, Salem, OR 97301</p>', FOOTER].map(unseenIn)).toEqual([
    ['street', 'phone'],
    ['phone'],
    undefined,
  ]);
});
