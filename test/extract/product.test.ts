import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { extractProduct, parse, readPrice } from '../../src/extract/index.js';
import { folder, sitesift } from '../support/cli.js';
import { card, list, PRODUCTS, shop } from './shop.js';

const BUY = '<button>Add to cart</button>';
const data = (value) => `<script type="application/ld+json">${JSON.stringify(value)}</script>`;
const stated = (offer, more = {}) =>
  data({
    '@type': 'Product',
    name: 'Oak stool',
    offers: { '@type': 'Offer', priceCurrency: 'GBP', ...offer },
    ...more,
  });
const page = (body, head = '', name = 'Oak stool') =>
  `<html lang="en"><title>${name} | Woodshop</title>${head}<main><h1>${name}</h1>${body}</main>`;
const read = (html, url = 'https://shop.example/oak-stool') => extractProduct(html, { url });

describe('a product', () => {
  test('is free when its data says zero and the page agrees, and a zero alone is a conflict', () => {
    const extra = `<p class="price">£19.50</p>${BUY}`;
    const free = read(page(`<p class="price">Free</p><h2>Bundle</h2>${extra}`, stated({ price: '0,00' })));
    expect([free?.price, free?.currency, free?.conflicts]).toEqual([0, 'GBP', undefined]);
    expect(read(page(`${extra}<p class="shipping-price">Free</p>`, stated({ price: 0 })))).toMatchObject({
      price: 19.5,
      conflicts: [{ field: 'price', values: [{ value: 19.5 }, { value: 0 }] }],
    });
  });

  test('comes from the data and the page together, with the source of each field', () => {
    const head = stated(
      { price: '20.00', availability: 'https://schema.org/InStock' },
      { sku: 'OS-1', gtin13: '4006381333931', brand: { name: 'Ash &amp;amp; Elm' }, image: '/oak.jpg' },
    );
    expect(read(page(`<p class="price"><del>£25.00</del> £20.00</p>${BUY}`, head))).toMatchObject({
      name: 'Oak stool',
      price: 20,
      regularPrice: 25,
      currency: 'GBP',
      sku: 'OS-1',
      gtin: '4006381333931',
      brand: 'Ash & Elm',
      availability: 'InStock',
      images: ['https://shop.example/oak.jpg'],
      sources: { regularPrice: 'page', sku: 'json-ld', price: expect.stringMatching(/json-ld.*page|page.*json-ld/) },
    });
  });

  test('comes from the visible page alone, whatever is recommended beside it', () => {
    const body = `<p>Free delivery on orders over 50 €</p><div class="related">${PRODUCTS.slice(1).map(card).join('')}</div>
      <p class="price">1.299,00 €</p><p>Artikelnummer: 77-120</p><p class="stock">Ausverkauft</p>`;
    expect(read(page(body))).toMatchObject({ price: 1299, currency: 'EUR', sku: '77-120', availability: 'OutOfStock' });
  });

  test('comes from microdata', () => {
    const body = `<div itemscope itemtype="https://schema.org/Product"><meta itemprop="name" content="Oak stool">
      <meta itemprop="sku" content="M7"><p itemprop="offers" itemscope><meta itemprop="price" content="9.5"></div>`;
    expect(read(page(body))).toMatchObject({ price: 9.5, sku: 'M7', sources: { price: 'microdata' } });
  });

  test('comes from a script that counts in cents', () => {
    const script = '<script>var product = {"title":"Oak stool","price":2000,"sku":"S-9","available":true}</script>';
    expect(read(page(`<p class="price">$20.00</p>${BUY}`, script))).toMatchObject({ price: 20, sku: 'S-9' });
  });

  test('is its own among the others in the data', () => {
    const others = PRODUCTS.toReversed().map(({ name, price }) => ({ '@type': 'Product', name, offers: { price } }));
    expect(read(page(BUY, data(others)))?.price).toBe(20);
  });

  test('is the variant that the address asks for', () => {
    const offers = [1, 2].map((id) => ({ sku: `V${id}`, price: 10 * id, url: `/oak-stool?variant=${id}` }));
    const product = read(page(BUY, stated({}, { offers })), 'https://shop.example/oak-stool?variant=2');
    expect(product).toMatchObject({ sku: 'V2', price: 20, variants: [{ sku: 'V1' }, { sku: 'V2' }] });
  });

  test('costs what the page shows when its data still has the old price', () => {
    const html = page(`<p class="price"><s>£25.00</s> £20.00</p>${BUY}`, stated({ price: 25 }));
    expect(read(html)).toMatchObject({ price: 20, regularPrice: 25 });
  });

  test('lists a contradiction', () => {
    const html = page(`<p class="product-price">£20.00</p>${BUY}`, stated({ price: 18 }));
    expect(read(html)?.conflicts).toEqual([
      {
        field: 'price',
        values: [
          { value: 20, source: 'page' },
          { value: 18, source: 'json-ld' },
        ],
      },
    ]);
  });

  test.each([
    [`<p hidden>Sold out</p>${BUY}`, 'InStock'],
    ['<button disabled class="add-to-cart">Sold out</button>', 'OutOfStock'],
    ['<p>In stock: <b>No</b></p>', 'OutOfStock'],
    [`<label>Large, sold out</label>${BUY}`, 'InStock'],
    ['<button>Pre-order</button>', 'PreOrder'],
    ['', undefined],
  ])('with %s is %s', (body, availability) => {
    const product = read(page(`<p class="price">£20.00</p>${body}`, stated({ price: 20 })));
    expect([product?.price, product?.availability]).toEqual([20, availability]);
  });

  test('has no barcode whose check digit is wrong', () => {
    expect(read(page(BUY, stated({ price: 20 }, { gtin13: '4006381333932' })))).not.toHaveProperty('gtin');
  });

  test.each([
    ['a list of products', list(PRODUCTS)],
    ['a short list', list(PRODUCTS.slice(0, 3))],
    ['an article', page('<p>We paid £20.00 for the stool that we tested over the winter.</p>')],
    ['an empty page', ''],
  ])('is not found in %s', (_kind, html) => {
    expect(read(html)).toBeNull();
  });

  test('is read from any data without an error', () => {
    const keys = [
      'name',
      'offers',
      'price',
      'sku',
      'image',
      'brand',
      'hasVariant',
      'url',
      'aggregateRating',
      '@id',
      'variants',
    ];
    const { node } = fc.letrec((tie) => ({
      node: fc.dictionary(
        fc.constantFrom(...keys),
        fc.oneof({ maxDepth: 3 }, fc.jsonValue({ maxDepth: 1 }), tie('node'), fc.array(tie('node'), { maxLength: 2 })),
        { maxKeys: 5 },
      ),
    }));
    fc.assert(
      fc.property(node, (more) => {
        const price = read(page(BUY, data({ '@type': 'Product', name: 'Oak stool', ...more })))?.price;
        return price === undefined || (price > 0 && Number.isFinite(price));
      }),
    );
  });
});

describe('readPrice', () => {
  test.each([
    [
      'Was $200, now $100',
      {},
      { price: { amount: 100, currency: 'USD' }, regularPrice: { amount: 200, currency: 'USD' } },
    ],
    ['$5', { currency: 'CAD' }, { price: { amount: 5, currency: 'CAD' } }],
    ['1.299', { language: 'de', currency: 'EUR' }, { price: { amount: 1299, currency: 'EUR' } }],
    ['List price: $18.99', {}, { price: { amount: 18.99, currency: 'USD' } }],
    ['Was $18.99', {}, { regularPrice: { amount: 18.99, currency: 'USD' } }],
    ['Pack of 12', {}, {}],
  ])('reads %s', (text, options, prices) => {
    expect(readPrice(text, options)).toStrictEqual(prices);
  });

  test.each([
    ['$100<sup>99</sup>', 100.99, undefined],
    ['<p>Chair, model 2</p><s>$1,517.00</s> <b>$775.00</b>', 775, 1517],
    ['<b>$120</b><i>10<!-- -->% off</i>', 120, undefined],
    ['<b class="compare-price">$89</b><b aria-label="Was $98">$98</b>', 89, 98],
    ['<del>39$</del><i>The price was 39$.</i><ins>29$</ins>', 29, 39],
  ])('reads the element %s in the currency of its page', (html, amount, former) => {
    const { price, regularPrice } = readPrice(
      parse(`<div>${html}</div>`, { url: 'https://shop.example.ca/' }).css('div')[0],
    );
    expect([price, regularPrice?.amount]).toEqual([{ amount, currency: 'CAD' }, former]);
  });

  test('names a wrong option', () => {
    expect(() => readPrice('5', { currency: 'euro' })).toThrow(/"currency" must be an ISO 4217 code/);
  });
});

describe('the command', () => {
  const detail = ({ name, slug, price }, extra = '') =>
    page(`<p class="price">£${price.toFixed(2)}</p><p>SKU: ${slug}-1</p>${BUY}${extra}`, '', name);

  test('turns a shop into a sheet, with each product once', async () => {
    const { url } = await shop({
      ...Object.fromEntries(PRODUCTS.map((one) => [`/p/${one.slug}`, detail(one, '<a href="/sale/oak">On sale</a>')])),
      '/sale/oak': detail(PRODUCTS[0], '<p>From the sale</p>'),
    });
    const file = join(await folder(), 'shop.csv');
    const { code, stderr } = await sitesift(['extract', url, '--product', '--crawl', '--tier', 'http', '-o', file]);
    const [header, ...rows] = readFileSync(file, 'utf8').trim().split(/\r?\n/);
    expect([code, header]).toEqual([0, expect.stringContaining('name,price,regularPrice,currency,sku,gtin')]);
    expect(rows.map((row) => row.split(',', 2).join()).sort()).toEqual(
      PRODUCTS.map(({ name, price }) => `${name},${price}`).sort(),
    );
    expect(stderr).toMatch(/price 6\/6.*\n1 page repeated a product/);
  });

  test('says what to do with a page that is no product', async () => {
    expect(await sitesift(['extract', '-', '--product'], { stdin: list(PRODUCTS) })).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('use --records'),
    });
  });

  test('warns of a doubtful list, and takes the one that is named', async () => {
    const old = PRODUCTS.slice(1).map(({ name, price }) => card({ name: `Old ${name}`, slug: `old-${price}`, price }));
    const stdin = `${list(PRODUCTS)}<section><div class="deals">${old.join('')}</div></section>`;
    expect((await sitesift(['extract', '-', '--records'], { stdin })).stderr).toMatch(
      /may not be the main list.*--list 2 takes 5 items/,
    );
    const { stdout, stderr } = await sitesift(['extract', '-', '--records', '--list', '2'], { stdin });
    expect([JSON.parse(stdout)[0].title, /warning/.test(stderr)]).toEqual(['Old Pine bench', false]);
  });
});
