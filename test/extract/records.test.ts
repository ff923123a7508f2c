import { describe, expect, test } from 'vitest';
import { parse } from '../../src/extract/index.js';
import { card, list, PRODUCTS } from './shop.js';

const pageOf = (html) => parse(html, { url: 'https://a.example/x/' });
const records = (html) => pageOf(html).records();

describe('records', () => {
  test('are joined across the rows of a grid, and a long menu does not win', () => {
    const menu = Array.from(
      { length: 60 },
      (_, index) => `<li><a href="/c/${index}">Category number ${index}</a>`,
    ).join('');
    const rows = [0, 2, 4].map(
      (start) =>
        `<div class="row">${PRODUCTS.slice(start, start + 2)
          .map(card)
          .join('')}</div>`,
    );
    expect(records(`<ul class="mega-menu">${menu}</ul>${rows.join('')}`).map(({ title }) => title)).toEqual(
      PRODUCTS.map(({ name }) => name),
    );
  });

  test('are whole when each is set in two halves, and a notice among offers is none', () => {
    const halves = PRODUCTS.map(
      ({ name, slug }, rank) =>
        `<div class="row"><div><img src="/${slug}.png"><a href="/${slug}">${name}</a></div><div><b>${rank}.5</b><a href="/vs/${slug}">Compare</a></div></div>`,
    );
    expect(records(halves.join('')).map(({ title }) => title)).toEqual(PRODUCTS.map(({ name }) => name));
    const notice = '<li class="card"><p>Showing all of them</p></li>';
    expect(records(`<ul>${PRODUCTS.map(card).join('')}${notice}</ul>`)).toHaveLength(PRODUCTS.length);
  });

  test('keep a struck price apart from the one to pay', () => {
    const onSale = (product, index) =>
      index % 2 ? card(product) : card(product).replace('<span', '<del>£99.00</del><span');
    expect(
      records(list(PRODUCTS, undefined, onSale))
        .slice(0, 2)
        .map(({ price, regularPrice }) => [price.amount, regularPrice?.amount]),
    ).toEqual([
      [20, 99],
      [27.5, undefined],
    ]);
  });

  test("take their names from a table's header", () => {
    const rows = PRODUCTS.map(
      ({ name, slug }, index) => `<tr><td><a href="/${slug}">${name}</a><td>${index} left`,
    ).join('');
    expect(records(`<table><tr><th>Piece<th>In stock${rows}</table>`)[1]).toEqual({
      piece: 'Pine bench',
      url: 'https://a.example/pine-bench',
      in_stock: '1 left',
    });
  });

  test('take in the sibling that carries each one on', () => {
    const pairs = PRODUCTS.map(({ name, slug, price }) => `<dt><a href="/${slug}">${name}</a><dd><b>£${price}</b>`);
    expect(records(`<dl>${pairs.join('')}</dl>`)[0]).toEqual({
      title: 'Oak stool',
      price: { amount: 20, currency: 'GBP' },
      url: 'https://a.example/oak-stool',
    });
  });

  test.each([
    [
      'a link whose text is cut short',
      (name) => `<h3><a href="/b" title="${name} in full">${name.slice(0, 5)}…</a></h3>`,
      ' in full',
    ],
    [
      'headings in two styles',
      (name, index) => `<div class="${index % 2 ? 'wide' : 'tall'}"><h3>${name}</h3></div>`,
      '',
    ],
    [
      'a cell that also holds the author',
      (name, index) =>
        `<table><td><b class="title">${name}</b><div class="author"><a href="/ann${index}">Ann${index} Lee</a></div></table>`,
      '',
    ],
  ])('take their title from %s', (_kind, titled, rest) => {
    const items = PRODUCTS.map(
      ({ name, slug, price }, index) =>
        `<li><a href="/${slug}"><img src="/${slug}.png"></a>${titled(name, index)}<i>£${price}</i>`,
    );
    expect(records(`<ul>${items.join('')}</ul>`).map(({ title }) => title)).toEqual(
      PRODUCTS.map(({ name }) => name + rest),
    );
  });

  const links = (count, stem) =>
    Array.from({ length: count }, (_, index) => `<a href="/${stem}/${index}">All about ${stem} ${index}</a>`);

  test('are not the parts of the page', () => {
    const parts = ['<h1>Desks</h1>', '<h2>About us</h2>', '<h2>Delivery</h2>', '<h2>Returns</h2>'].map(
      (heading, index) =>
        `<section>${heading}<p>${`Words for part ${index}. `.repeat(9)}</p><a href="/${index}">More on ${index}</a></section>`,
    );
    expect(records(`<main>${parts.join('')}</main>`)).toEqual([]);
  });

  test('are not a menu, even where the page has no other list', () => {
    expect(records(`<ul class="menu"><li>${links(30, 'shop').join('<li>')}</ul><div id="app"></div>`)).toEqual([]);
  });

  test('are not the paragraphs of an article', () => {
    const paragraphs = Array.from(
      { length: 12 },
      (_, index) => `<p>Paragraph ${index}. ${'It goes on for a while. '.repeat(9)}</p>`,
    );
    expect(
      records(
        `<nav><a href="/a">Home</a><a href="/b">News</a><a href="/c">Shop</a></nav><article>${paragraphs.join('')}</article>`,
      ),
    ).toEqual([]);
  });
});

/** A grid of six products, each with what `inner` gives it after its title. */
const grid = (inner) =>
  `<ul>${PRODUCTS.map(({ name, slug }, index) => `<li class="tile"><img src="/${slug}.png"><h3><a href="/p/${slug}">${name}</a></h3>${inner(index)}`).join('')}</ul>`;

describe('prices in records', () => {
  const pricesOf = (html) => records(html).map(({ price, regularPrice }) => [price?.amount, regularPrice?.amount]);

  test('stay in one column however each card is marked up', () => {
    const cards = [
      '<span class="price">$10.00</span>',
      '<p class="sale"><del>$200</del><ins>$100</ins></p>',
      '<div><b>$2,898<sup>00</sup></b> <i>Save $50</i></div>',
      '<div>$0.50 / 100 g</div><div class="cost">$4.00</div>',
      '<div class="price"><span class="price--rrp">$655.00</span> <span>$403.00</span></div>',
      '<div hidden>$1.00</div><div>$7.00</div><div>$3.00 shipping</div>',
    ];
    const html = grid((index) => cards[index]);
    expect(pricesOf(html)).toEqual([
      [10, undefined],
      [100, 200],
      [2898, undefined],
      [4, undefined],
      [403, 655],
      [7, undefined],
    ]);
    expect(new Set(records(html).flatMap(Object.keys))).toEqual(
      new Set(['title', 'price', 'regularPrice', 'url', 'image']),
    );
  });

  test('are not the amounts in headlines', () => {
    const html = grid((index) => `<p>The firm has raised $${index + 2} million from its old backers this year</p>`);
    expect(pricesOf(html)).toEqual(Array(6).fill([undefined, undefined]));
  });

  test('are a column each where a table names them', () => {
    const rows = PRODUCTS.map(
      ({ name, slug, price }) => `<tr><td><a href="/${slug}">${name}</a><td>£${price}<td>£${price * 2}`,
    );
    expect(records(`<table><tr><th>Piece<th>Trade<th>Retail${rows.join('')}</table>`)[0]).toMatchObject({
      trade: { amount: 20 },
      retail: { amount: 40 },
    });
  });
});

describe('columns', () => {
  const priced = (inner) => records(grid((index) => `<b>£${index + 5}.00</b>${inner(index)}`));
  const extrasOf = ({ title, price, url, image, ...extras }) => extras;

  test.each([
    [(n) => `<span aria-label="Rated 4.${n} out of 5"></span><i>(1,20${n})</i>`, { rating: 4.1, reviews: 1201 }],
    [(n) => `<p>${n + 30} reviews with an average of 3.${n} out of 5 stars</p>`, { rating: 3.1, reviews: 31 }],
    [(n) => `<p>Item number: AB-${n}</p><p class="card__vendor">Maker ${n % 2}</p>`, { sku: 'AB-1', brand: 'Maker 1' }],
    [(n) => `<time datetime="2024-05-0${n + 1}">May</time>`, { date: '2024-05-02' }],
    [(n) => `${n % 2 ? '' : `<p>Depth: ${n} cm</p>`}<p>Weight: ${n} kg</p>`, { weight: '1 kg' }],
    [(n) => `<ul><li>Seats ${n}<li>Oiled ${n} times</ul>`, { features: ['Seats 1', 'Oiled 1 times'] }],
    [(n) => `<a href="/cart?add=${n}">${n ? 'Add to cart' : 'Choose options'}</a>`, {}],
  ])('are named and typed by their meaning: %#', (inner, extras) => {
    expect(extrasOf(priced(inner)[1])).toEqual(extras);
  });

  test('take no notice that a card only keeps ready', () => {
    const rows = priced((n) => `<p class="note ${n === 2 ? '' : 'hidden'}">Sold out</p>`);
    expect(rows.map(({ availability }) => availability)).toEqual([
      undefined,
      undefined,
      'Sold out',
      undefined,
      undefined,
      undefined,
    ]);
  });
});

describe('the choice of list', () => {
  const other = `<div class="deals">${PRODUCTS.slice(1)
    .map(({ name, price }) => card({ name: `Old ${name}`, slug: `old-${price}`, price }))
    .join('')}</div>`;
  const both = pageOf(list(PRODUCTS).replace('</main>', `<section>${other}</section></main>`));

  test('is sure on a plain grid', () => {
    expect(pageOf(list(PRODUCTS)).lists()).toEqual([
      { list: 1, items: 6, first: expect.stringContaining('Oak stool') },
    ]);
  });

  test('is doubtful between two grids, and either can be taken', () => {
    expect(both.lists()).toMatchObject([{ items: 6, doubt: 'another list is nearly as likely' }, { items: 5 }]);
    expect([both.records().length, both.records({ list: 2 })[0].title]).toEqual([6, 'Old Pine bench']);
  });

  test('is refused for a list that is not there', () => {
    expect(() => both.records({ list: 3 })).toThrow('The page has 2 lists, so there is no list 3.');
  });
});
