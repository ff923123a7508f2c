import { describe, expect, test } from 'vitest';
import { parse } from '../../src/extract/index.js';
import { card, detail, list, PRODUCTS } from '../extract/shop.js';
import { FURTHER_NAMES, fixture, marked, NAMES, outcomes, redesign } from './redesigns.js';

const PAGES = NAMES.flatMap((name) => [`${name}-a`, `${name}-b`]);
const failures = (results) =>
  results.filter(({ outcome }) => outcome !== 'right').map(({ name, outcome }) => `${name} ${outcome}`);

describe('relocate', () => {
  test.each(PAGES)('finds every element of %s after classes, wrappers, order and values change', (name) => {
    const html = fixture(name);
    expect(failures(outcomes(html, redesign(html, ['hashed', 'wrapped', 'revalued'])))).toEqual([]);
    expect(failures(outcomes(html, redesign(html, ['reordered', 'renamed', 'revalued'])))).toEqual([]);
  });

  test.each(PAGES)('gives null for each element that is removed from %s', (name) => {
    const html = fixture(name);
    expect(
      failures(marked(html).names.flatMap((gone) => outcomes(html, redesign(html, ['revalued'], gone), gone))),
    ).toEqual([]);
  });

  test('is right on nine in ten elements of pages that were rewritten', () => {
    const results = [...NAMES, ...FURTHER_NAMES].flatMap((name) => [
      ...outcomes(fixture(`${name}-a`), fixture(`${name}-b`)),
      ...outcomes(fixture(`${name}-b`), fixture(`${name}-a`)),
    ]);
    const share = (outcome) => results.filter((result) => result.outcome === outcome).length / results.length;
    expect(share('right')).toBeGreaterThanOrEqual(0.9);
    expect(share('wrong')).toBeLessThan(0.05);
  });

  test('tells one of a thousand cards by its name', () => {
    const products = Array.from({ length: 1000 }, (_, index) => ({
      name: `Stool model ${index}`,
      slug: `s${index}`,
      price: 20,
    }));
    const fingerprint = parse(list(products)).css('.price')[700].fingerprint();
    const after = (kept) => parse(redesign(list(kept.toReversed()), ['hashed', 'wrapped'])).relocate(fingerprint);
    expect(after(products).element.parent.css('h2')[0].text).toBe('Stool model 700');
    expect(after(products.filter(({ slug }) => slug !== 's700'))).toBeNull();
  });

  test('tells rows of figures apart by their first', () => {
    const table = (rows) =>
      parse(`<table><tr><th>Year<th>Sales${rows.map((row) => `<tr><td>${row.join('<td>')}`).join('')}</table>`);
    const fingerprint = table([
      [2021, 40],
      [2022, 50],
      [2023, 60],
    ])
      .findByText('50')[0]
      .fingerprint();
    expect(
      table([
        [2024, 70],
        [2023, 50],
        [2022, 55],
        [2021, 40],
      ]).relocate(fingerprint).element.text,
    ).toBe('55');
  });

  test('gives null when two elements fit equally', () => {
    const fingerprint = parse('<div><span class="price">$5</span></div>').css('span')[0].fingerprint();
    expect(parse('<div><b>$6</b></div><div><b>$7</b></div>').relocate(fingerprint)).toBeNull();
  });

  test('refuses what is no fingerprint, or a newer one', () => {
    expect(() => parse('').relocate({ version: 1 })).toThrow(/not a fingerprint/);
    expect(() => parse('').relocate({ version: 2 })).toThrow(/newer sitesift/);
  });
});

describe('adaptive selectors', () => {
  const tile = ({ name, slug, price }) =>
    `<li class="tile"><a href="/i/${slug}"><h3>${name}</h3></a><b class="cost">£${price}</b><i>4.5</i></li>`;
  const others = ['Iron gate', 'Brass lamp', 'Steel rack', 'Tin box'].map((name, index) => ({
    name,
    slug: `m${index}`,
    price: 5 + index,
  }));

  function site() {
    const values = new Map();
    const adaptive = {
      get: (host, key) => values.get(`${host} ${key}`),
      set: (host, key, value) => values.set(`${host} ${key}`, value),
    };
    return (html, url = 'https://shop.example/') => parse(html, { url, adaptive });
  }

  test('heal a list whose design and items have all changed, and report it', () => {
    const open = site();
    open(list(PRODUCTS)).css('.price::text');
    const page = open(list(others, undefined, tile));
    expect(page.css('.price::text').getAll()).toEqual(['£5', '£6', '£7', '£8']);
    expect(page.healed).toEqual([{ selector: '.price::text', newSelector: 'b.cost::text', score: expect.any(Number) }]);
  });

  test('heal XPath, with its attribute', () => {
    const open = site();
    open(list(PRODUCTS)).xpath('//h2/a/@href');
    expect(
      open(list(PRODUCTS, undefined, tile))
        .xpath('//h2/a/@href')
        .get(),
    ).toBe('/i/oak-stool');
  });

  test('do not heal what is gone, on another site, or on another sort of page', () => {
    const open = site();
    open(list(PRODUCTS)).css('.price');
    open(detail(PRODUCTS[0]), 'https://shop.example/p/1').css('.product h1');
    expect(
      open(list(PRODUCTS, undefined, (product) => card(product).replace(/<span.*span>/, ''))).css('.price'),
    ).toHaveLength(0);
    expect(open(list(PRODUCTS, undefined, tile), 'https://other.example/').css('.price')).toHaveLength(0);
    expect(open(list(PRODUCTS)).css('.product h1')).toHaveLength(0);
  });

  test('are kept in SQLite by default, and only when asked', () => {
    const at = (html) => parse(html, { url: 'https://www.kept.example/' });
    at(detail(PRODUCTS[0])).css('.sku', { adaptive: true });
    const after = at(detail(PRODUCTS[0]).replace('"sku"', '"code"'));
    expect([after.css('.sku').length, after.css('.sku', { adaptive: true })[0].text]).toEqual([0, 'SKU oak-stool']);
  });
});
