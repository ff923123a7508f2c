import { describe, expect, test } from 'vitest';
import { applySchema, FillRates, learnSchema, parseSchema } from '../../src/extract/index.js';
import { parse } from '../../src/index.js';

const pageOf = (html) => parse(html, { url: 'https://books.example/shelf/' });
const rowsOf = (schema, html, rates?) => applySchema(parseSchema(schema), pageOf(html), rates).items;
const learn = (pages, examples) => learnSchema([pages].flat().map(pageOf), examples);

const book = (title, facts, more = '') =>
  `<nav><a href="/">Home</a> <a href="#">${title}</a></nav><main><h1>${title}</h1>${facts}${more}</main>`;

describe('a page', () => {
  test("is doubted when a learned price is not the product's on another page", () => {
    const offer = (name, price, compared) =>
      `<script type="application/ld+json">{"@type":"Product","name":"${name}","offers":{"price":"${price}"}}</script>
      <h1>${name}</h1><h2>Compare</h2><table><tr><th>Price</th><td>£${compared}</td></tr></table>`;
    const doubtsWith = (compared) =>
      learn([offer('Oak stool', '8.71', '8.71'), offer('Pine bench', '99.12', compared)], { price: '£8.71' }).doubts;
    const compared = offer('Oak stool', '8.71', '8.71').replace('<table>', '<table class="comparison">');
    expect(learn(compared, { price: '£8.71' }).doubts).toEqual([expect.stringContaining('from a comparison')]);
    expect(doubtsWith('99.12')).toEqual([]);
    expect(doubtsWith('98.65')).toEqual([expect.stringMatching(/"£98.65".*99\.12/)]);
  });

  // Each layout is shown with the value second, and read where other lines stand before it.
  const layouts = {
    table: (pairs) => `<table>${pairs.map(([k, v]) => `<tr><th>${k}</th><td>${v}</td></tr>`).join('')}</table>`,
    'definition list': (pairs) => `<dl>${pairs.map(([k, v]) => `<dt>${k}</dt><dd>${v}</dd>`).join('')}</dl>`,
    'bold label': (pairs) => `<ul>${pairs.map(([k, v]) => `<li><b>${k}:</b> ${v}</li>`).join('')}</ul>`,
    'plain lines': (pairs) => pairs.map(([k, v]) => `<p>${k}: ${v}</p>`).join(''),
    'line breaks': (pairs) => `<p>${pairs.map(([k, v]) => `${k}: ${v}`).join('<br>')}</p>`,
    'one line': (pairs) => `<p>${pairs.map(([k, v]) => `${k}: ${v}`).join(' | ')}</p>`,
    columns: (pairs) =>
      `<table><tr>${pairs.map(([k]) => `<th>${k}</th>`).join('')}</tr><tr>${pairs.map(([, v]) => `<td>${v}</td>`).join('')}</tr></table>`,
  };
  test.each(Object.entries(layouts))('is read by its labels: %s', (_, facts) => {
    const first = facts(Object.entries({ Pages: '320', ISBN: '9780000000002', Publisher: 'Quay Press' }));
    const examples = { title: 'Tide Tables', isbn: '9780000000002', publisher: 'Quay Press' };
    const { schema, doubts } = learn(book('Tide Tables', first), examples);
    const moved = facts(
      Object.entries({ Publisher: 'Oar and Sons', Weight: '200 g', Pages: '96', ISBN: '9780000000019' }),
    );
    expect(rowsOf(schema, book('Knots', moved))).toEqual([
      { title: 'Knots', isbn: '9780000000019', publisher: 'Oar and Sons' },
    ]);
    expect(rowsOf(schema, book('Sails', facts(Object.entries({ Pages: '12', Weight: '90 g' }))))).toEqual([
      { title: 'Sails' },
    ]);
    expect(doubts).toEqual([]);
  });

  test.each([
    ['<p class="by">by Ann Lee (Author)</p>', 'Ann Lee', '<p class="by">by Bo de Vries (Author)</p>', 'Bo de Vries'],
    ['<p class="n">4.5 stars, 320 reviews</p>', '320', '<p class="n">1,204 reviews</p>', '1,204'],
    ['<p class="cost">EUR 35.50</p>', '35.50', '<p class="cost">US $1,020.99</p>', '1,020.99'],
    ['<p class="say">It’s “new”</p>', 'It\'s "new"', '<p class="say">Old</p>', 'Old'],
    [
      '<img class="cover" src="a.jpg">',
      'https://books.example/shelf/a.jpg',
      '<img class="cover" src="/b.jpg">',
      'https://books.example/b.jpg',
    ],
    ['<p class="stars" data-score="4.5"></p>', '4.5', '<p class="stars" data-score="3"></p>', '3'],
  ])('gives the value alone from %s', (shown, value, other, expected) => {
    const { schema } = learn(book('Tide Tables', shown), { value });
    expect(rowsOf(schema, book('Knots', other))).toEqual([{ value: expected }]);
  });

  test('does not rest on an id that is made from its own title', () => {
    const page = (title, id) =>
      `<div id="${id}-notes"><b class="name">${title}</b></div><div><b class="name">Other</b></div>`;
    const { schema } = learn(page('Tide Tables', 'tidetables'), { title: 'Tide Tables' });
    expect(rowsOf(schema, page('Sea Knots', 'seaknots'))).toEqual([{ title: 'Sea Knots' }]);
  });

  test('says when two labels fit, and the value of a second page settles it', () => {
    const page = (title, author, editor) =>
      book(title, `<p><b>Written by:</b> ${author}</p><p><b>Edited by:</b> ${editor}</p>`);
    const pages = [page('Tide Tables', 'Ann Lee', 'Ann Lee'), page('Knots', 'Bo Vries', 'Cy Dunn')];
    expect(learn(pages[0], { person: 'Ann Lee' }).doubts).toEqual([expect.stringContaining('"Edited by:"')]);
    expect(learn(pages, { person: 'Ann Lee' }).doubts).toEqual([expect.stringContaining('"Cy Dunn"')]);
    const { schema, doubts } = learn(pages, { person: ['Ann Lee', 'Cy Dunn'] });
    expect([rowsOf(schema, page('Sails', 'Di Fox', 'Ed Gray')), doubts]).toEqual([[{ person: 'Ed Gray' }], []]);
  });

  test('gives all values of a field that it has several of', () => {
    const tags = (...names) =>
      `<p class="tags">${names.map((name) => `<a class="tag" href="/t">${name}</a>`).join(' ')}</p>`;
    const { schema } = learn(book('Tide Tables', tags('sea', 'charts', 'moon')), {
      title: 'Tide Tables',
      tags: ['sea', 'moon'],
    });
    expect(rowsOf(schema, book('Knots', tags('rope', 'boats')))).toEqual([{ title: 'Knots', tags: ['rope', 'boats'] }]);
  });

  test('that lacks a value names the nearest text', () => {
    const page = book('Tide Tables', '<p>ISBN: 978-0-00-000000-2</p>');
    expect(() => learn(page, { isbn: '9780000000002' })).toThrow(
      expect.objectContaining({
        code: 'EXAMPLE_NOT_FOUND',
        message: expect.stringContaining('nearest text is "978-0-00-000000-2"'),
      }),
    );
  });
});

describe('a list', () => {
  const card = ([name, price]) =>
    `<li class="card"><h3><a href="/${name}">${name}</a></h3><p>Price: ${price}</p>${['red', 'blue'].map((colour) => `<label class="option">Option: ${name}, ${colour}</label>`).join('')}</li>`;
  const shelf = (...books) => `<nav><a>Knots</a><a>Sails</a></nav><h1>Books</h1><ul>${books.map(card).join('')}</ul>`;
  const first = shelf(['Tides', '$12.50'], ['Knots', '$8.00'], ['Sails', '$30.00']);
  const second = shelf(['Oars', '$5.00'], ['Maps', '$1,200.00']);

  test('is learned from one of its items', () => {
    expect(rowsOf(learn(first, { name: 'Knots', price: '$8.00' }).schema, second)).toEqual([
      { name: 'Oars', price: '$5.00' },
      { name: 'Maps', price: '$1,200.00' },
    ]);
  });

  test('is learned from two, though a menu and the variants repeat them', () => {
    expect(rowsOf(learn(first, { name: ['Knots', 'Sails'] }).schema, second)).toEqual([
      { name: 'Oars' },
      { name: 'Maps' },
    ]);
  });
});

describe('a saved schema', () => {
  const fields = [
    { name: 'title', selector: 'h3', example: 'Tides' },
    { name: 'price', selector: 'b', example: '$12.50' },
    { name: 'note', selector: 'i', example: 'New', optional: true },
  ];
  function ratesOn(html) {
    const schema = parseSchema({ baseSelector: 'li', fields });
    const rates = new FillRates(schema);
    applySchema(schema, pageOf(html), rates);
    return rates;
  }
  const item = (title, price) => `<li><h3>${title}</h3>${price ? `<b>${price}</b>` : ''}</li>`;

  test('is quiet while its values are like its examples, and does not count an empty match', () => {
    const rates = ratesOn(
      `${item('1984', '€3')}${item('Knots', '1.200,00 €')}<li><h3>Oars</h3><b>$2</b><i>Used</i></li><li></li>`,
    );
    expect([rates.warnings, `${rates}`]).toEqual([[], 'title 3/3, price 3/3, note 1/3']);
  });

  test('warns of values that change kind or go missing', () => {
    expect(ratesOn(item('Knots', 'In stock') + item('Oars', '$20 $15') + item('Maps', '')).warnings).toEqual([
      expect.stringContaining('"price" was a price, such as "$12.50", but in 2 of 2 it is not, as in "In stock"'),
      expect.stringContaining('"price" is missing in 1 of 3'),
      expect.stringContaining('"note" is missing in 3 of 3'),
    ]);
  });
});

test('a heading of another rank, a repeated bar and a bracket do not lose a value', () => {
  const page = (rank, title, bar, include) =>
    `<div class="s${rank}"><p>${bar}</p><h${rank} class="t${rank}">${title}</h${rank}><pre class="code">${include}</pre></div><p>${bar}</p>`;
  const first = page(3, 'Tide Tables', 'Next: <a>Oars</a>, Up: <a>Charts</a>', '#include &lt;tide.h&gt;');
  const { schema } = learn(first, { title: 'Tide Tables', up: 'Charts', header: 'tide.h' });
  const other = page(4, 'Knots', 'Up: <a>Rope</a>', '#include &lt;knot.h&gt;\n#include &lt;rope.h&gt;');
  expect(rowsOf(schema, other)).toEqual([{ title: 'Knots', up: 'Rope', header: 'knot.h' }]);
});
