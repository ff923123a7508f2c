import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { escapeCssName } from '../../src/dom/index.js';
import { parse } from '../../src/extract/index.js';
import { fetchPage } from '../../src/index.js';
import { reply, serve } from '../support/server.js';
import { fixture, NAMES } from './redesigns.js';

const page = parse(
  `<div id="list"><p class="item on" data-n="1">One <b>bold</b> end</p><p class="item" data-n="2">Two: £5 <a href="two?a=1&b">link</a></p></div>
  <table><tr><td>Cell</table><svg viewBox="0 0 1 1"></svg><script type="application/json">{"a": "<b>"}</script>`,
  { url: 'https://a.example/x/' },
);

describe('CSS', () => {
  test.each([
    ['p.on::text', ['One ', ' end']],
    ['p.on ::text', ['One ', 'bold', ' end']],
    ['p::attr(data-n)', ['1', '2']],
    ['#list ::attr(href), b::text', ['bold', 'two?a=1&b']],
    ['body > table > tbody > tr:nth-child(1) > td', ['<td>Cell</td>']],
    ['p:not(.on):has(> a[href^="two" i]) a', ['<a href="two?a=1&amp;b">link</a>']],
    ['p:nth-child(-n + 1) + p:contains("£5")::attr(data-n)', ['2']],
    ['svg[viewBox]::attr(viewBox)', ['0 0 1 1']],
  ])('%s', (selector, values) => expect(page.css(selector).getAll()).toEqual(values));

  test('runs from an element', () => {
    const [first, second] = page.css('p');
    expect([first.css('> b').get(), first.css('::attr(data-n)').get(), first.css('p').get('none')]).toEqual([
      '<b>bold</b>',
      '1',
      'none',
    ]);
    expect(first.css('+ p')[0]).toBe(second);
    expect(page.css('p').css('a::text').getAll()).toEqual(['link']);
  });

  test.each([
    ['div >', 6],
    ['a[href', 7],
    ['a[href="x]', 8],
    ['p:frist-child', 2],
    ['p:not(.)', 8],
    ['a,,b', 3],
    ['a::before', 2],
    ['p::text b', 9],
    ['a)', 2],
    ['', 1],
  ])('%j has a fault at %i', (selector, position) =>
    expect(() => page.css(selector)).toThrow(new RegExp(`at position ${position}\\b`)),
  );

  test('any text is a selector or a clear error, and any class can be named', () => {
    const junk = fc.string({ unit: fc.constantFrom(...'ab.#[]()="\':,>+~* \\|1-', '::text', ':not(', ':nth-child(') });
    fc.assert(
      fc.property(junk, (text) => {
        try {
          page.css(text);
        } catch (error) {
          expect(error.code).toBe('INVALID_SELECTOR');
        }
        const name = text.replace(/[\s"]/g, '') || 'a';
        expect(parse(`<p class="${name}">`).css(`.${escapeCssName(name)}`)).toHaveLength(1);
      }),
    );
  });
});

test.each([
  ['//p[', 5],
  ['//p[@a="x]', 8],
  ['//p[foo(.)]', 5],
  ['//p/sideways::a', 5],
  ['//p]', 4],
  ['contains(.)', 1],
])('XPath %j has a fault at %i', (expression, position) =>
  expect(() => page.xpath(expression)).toThrow(new RegExp(`at position ${position}\\b`)),
);

test('one node is one object, however it is reached', () => {
  const [first, second] = page.css('p');
  for (const other of [
    page.xpath('//b/..')[0],
    second.previous,
    second.siblings[0],
    page.css('b')[0].closest('.item'),
    first.parent.children[0],
    second.findSimilar()[0],
  ])
    expect(other).toBe(first);
  expect(first.ancestors.map(({ tag }) => tag)).toEqual(['div', 'body', 'html']);
});

test('searches by tag, attributes, text and pattern', () => {
  expect(page.findAll({ tag: 'p', attributes: { class: 'item', 'data-n': /[2-9]/ } }).map(({ text }) => text)).toEqual([
    'Two: £5 link',
  ]);
  expect(
    [page.findByText('BOLD'), page.findByText('one bold', { partial: true }), page.findByText(/£\d/g)].map(
      ([found]) => found.tag,
    ),
  ).toEqual(['b', 'p', 'p']);
  expect([page.css('p').re(/(\w+): £(\d)/), page.reFirst('£\\d'), page.find('script').json()]).toEqual([
    ['Two', '5'],
    '£5',
    { a: '<b>' },
  ]);
});

test('gives the Markdown of any element, and leaves the tree as it was', () => {
  const before = page.html;
  expect(page.css('p').map(({ markdown }) => markdown.trim())).toEqual([
    'One **bold** end',
    'Two: £5 [link](https://a.example/x/two?a=1&b)',
  ]);
  expect([page.find('td').markdown.trim(), page.html]).toEqual(['Cell', before]);
});

describe('generated selectors', () => {
  test('prefer lasting names', () => {
    const html = '<div id="ember482" class="mt-2 css-1x9a0p buy-box"><b class="active">1</b></div><div><b>2</b></div>';
    expect(parse(html).css('b')[0].selector).toBe('div.buy-box > b');
  });

  test.each(NAMES)('match only their element, throughout %s', (name) => {
    const whole = parse(fixture(`${name}-b`));
    for (const element of whole.css('*'))
      expect(whole.css(element.selector).map((found) => found === element)).toEqual([true]);
  });
});

test('fetchPage gives the status, headers and body of any answer', async () => {
  const { url } = await serve({
    '/gone': reply(
      Buffer.from('<h1>Caf\xe9</h1>', 'latin1'),
      { 'content-type': 'text/html; charset=latin1', 'x-id': '7' },
      404,
    ),
    '/api': (request, response) =>
      reply(`{"method": "${request.method}"}`, { 'content-type': 'application/json' })(request, response),
  });
  const gone = await fetchPage(`${url}/gone`);
  expect([gone.status, gone.headers['x-id'], gone.body, gone.css('h1::text').get()]).toEqual([
    404,
    '7',
    '<h1>Café</h1>',
    'Café',
  ]);
  expect((await fetchPage(`${url}/api`, { body: 'a=1' })).json()).toEqual({ method: 'POST' });
});
