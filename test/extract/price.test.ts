import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applySchema, parse, parseSchema } from '../../src/extract/index.js';
import { priceIn } from '../../src/extract/price/index.js';

function read(html, types, { url = 'https://shop.example/', head = '' } = {}) {
  const fields = types.map((type) => ({ name: type, selector: '#it', type }));
  return applySchema(parseSchema({ fields }), parse(`${head}<div id="it">${html}</div>`, { url })).items[0] ?? {};
}

describe('a price in text', () => {
  test.each([
    ['£1,299.50', 1299.5, 'GBP'],
    ['1.299,50 €', 1299.5, 'EUR'],
    ['€1.299', 1299, 'EUR'],
    ['1.299,- €', 1299, 'EUR'],
    ['19€99', 19.99, 'EUR'],
    ['1 299 zł', 1299, 'PLN'],
    ["CHF 1'250.–", 1250, 'CHF'],
    ['лв890,72', 890.72, 'BGN'],
    ['12 990 руб.', 12990, 'RUB'],
    ['Rp 150.000', 150000, 'IDR'],
    ['12,000원', 12000, 'KRW'],
    ['１，９８０円', 1980, 'JPY'],
    ['KWD 12.500', 12.5, 'KWD'],
    ['Rs. 1,499', 1499, 'INR'],
    ['2 for $5', 5, 'USD'],
    ['Pack of 2 $5.99', 5.99, 'USD'],
    ['$20 CAD', 20, 'CAD'],
    ['A$45k', 45000, 'AUD'],
    ['₹1,23,456', 123456, 'INR'],
    ['$10 - $20', 10, 'USD'],
    ['$10-$20', 10, 'USD'],
    ['100 € 80 €', 80, 'EUR'],
    ['Was $30, now $20', 20, 'USD'],
    ['Save $5 $20', 20, 'USD'],
    ['AMD 5600 for $120', 120, 'USD'],
    ['199 kr', 199, undefined],
    ['19.99', 19.99, undefined],
  ])('%s', (text, amount, currency) => expect(priceIn(text)).toEqual({ amount, currency }));

  test('any amount reads back as its country writes it', () => {
    const places = Object.entries({
      'en-US': 'USD',
      'de-DE': 'EUR',
      'fr-FR': 'EUR',
      'de-CH': 'CHF',
      'en-IN': 'INR',
      'pt-BR': 'BRL',
      'sv-SE': 'SEK',
      'pl-PL': 'PLN',
      'es-MX': 'MXN',
      'ru-RU': 'RUB',
      'tr-TR': 'TRY',
      'en-ZA': 'ZAR',
      'he-IL': 'ILS',
    });
    fc.assert(
      fc.property(fc.nat(1e9), fc.constantFrom(...places), (cents, [language, currency]) => {
        const text = (cents / 100).toLocaleString(language, { style: 'currency', currency });
        expect(priceIn(text, { language })).toEqual({ amount: cents / 100, currency });
      }),
    );
  });
});

describe('a price in markup', () => {
  test.each([
    ['$100<sup>99</sup>', 100.99],
    ['$2,898<sup>00</sup>', 2898],
    ['<b>$</b><b>29<i>.</i></b><b>95</b>', 29.95],
    ['<div>29</div> <div>,95 €</div>', 29.95],
    ['<span>1.299</span><span class="cents">50</span> €', 1299.5],
    ['19<sup>€99</sup>', 19.99],
    ['$<!-- -->12<!-- -->.50', 12.5],
    ['<span>$20</span><span>4.5</span>', 20],
    ['<span>$20</span> <span>120 reviews</span>', 20],
    ['<del>$200</del><ins>$100</ins>', 100, 200],
    ['<del>$200</del> <b>$100</b> <em>Save $100</em>', 100, 200],
    ['<span class="price price--rrp">$744.00</span> <span class="price">$249.00</span>', 249, 744],
    ['<span class="x1">$80</span><span class="x2">$60</span>', 60, 80],
    ['<p>UVP 59,99 €</p><p>39,99 €</p>', 39.99, 59.99],
    ['<p>Regular price <b>$15</b></p><p>Regular price <s>$20</s> Sale price <b>$15</b></p>', 15, 20],
    ['<p>Regular price <b>$15</b></p><p><s>$0.00</s> Sale price <b>$15</b></p>', 15],
    ['<p class="price price--compare"><i class="was">$9</i> <i>$7</i></p>', 7, 9],
    ['<p>£0.45/100g</p><p>£2.25</p>', 2.25],
    ['<p>(1 kg = 12,50 €)</p><p>2,50 €</p>', 2.5],
    ['<p>$4.99 / lb</p>', 4.99],
    ['<p>4 payments of $25</p><p>$100</p><p>+ $5 shipping</p>', 100],
    ['<p>£10.00 ex VAT</p><p>£12.00 inc VAT</p>', 12],
    ['<p>Free shipping</p><p>$30</p><p>Free delivery over $50</p>', 30],
    ['<h3>A gift card of $50 for any shop</h3><p>$45</p>', 45],
    ['<p><b>$10</b> – <b>$20</b></p>', 10],
    ['<p class="price"><i class="icon-rupee"></i>1,499</p>', 1499],
    ['<s>$20</s> See the price in your cart', undefined, 20],
    ['Sold out <b>$5 off</b>', undefined],
  ])('%s', (html, price, regular?) => {
    const found = read(html, ['current_price', 'regular_price']);
    expect([found.current_price?.amount, found.regular_price?.amount]).toEqual([price, regular]);
  });

  test.each([
    ['<del>$200</del><ins>$100</ins>', 100],
    ['<del>$200</del>', 200],
    ['Save $5', 5],
    ['£0.45/100g', 0.45],
  ])('the type "price" takes what it is pointed at: %s', (html, amount) =>
    expect(read(html, ['price']).price.amount).toBe(amount),
  );

  test.each([
    ['$5', { url: 'https://shop.ca/' }, 'CAD'],
    ['$5', { head: '<html lang="en-AU">' }, 'AUD'],
    ['$5', { head: '<meta property="og:price:currency" content="NZD">' }, 'NZD'],
    ['$5', { head: '<script>a = [{currency: "CAD"}, {currency: "USD"}]</script>' }, 'USD'],
    ['5 kr', { head: '<html lang="da">' }, 'DKK'],
    ['5 Ft', { url: 'https://shop.hu/' }, 'HUF'],
    ['5 Ft', { head: '<html lang="en">' }, undefined],
  ])('%s with %j is in %s', (html, page, currency) =>
    expect(read(html, ['price'], page).price).toEqual({ amount: 5, currency }),
  );
});
