import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  applySchema,
  builtInList,
  compileJsonPath,
  fillTemplates,
  parse,
  parseSchema,
  readTables,
} from '../../src/extract/index.js';
import { readNumber } from '../../src/extract/numbers.js';
import { treeOf } from '../../src/select/index.js';

const apply = (schema, html) => applySchema(parseSchema(schema), parse(html, { url: 'https://a.example/x/' })).items;

const STORIES = `<table><tr class="story" id="s7"><td><h2> Big <b>news</b> </h2><a href="../7?ref=AB12">Read</a>
  <ul><li><i>one</i><li><i>two</i></ul><time datetime="2024-05-03">Friday</time></tr>
  <tr class="more"><td><span class="score">1,204 points</span></tr><tr class="story"><td></tr></table>`;

describe("Crawl4AI's schemas", () => {
  test('with CSS', () => {
    const fields = [
      { name: 'title', selector: 'h2', type: 'text', transform: 'uppercase' },
      { name: 'html', selector: 'b', type: 'html' },
      {
        name: 'ref',
        selector: 'a',
        type: ['attribute', 'regex'],
        attribute: 'href',
        pattern: '(?i)REF=(?P<code>\\w+)\\Z',
      },
      { name: 'tags', selector: 'li', type: 'list', fields: [{ name: 'tag', type: 'text' }] },
      {
        name: 'first',
        selector: 'ul',
        type: 'nested',
        fields: [
          { name: 'all', selector: 'li', type: 'nested_list', fields: [{ name: 'i', selector: 'i', type: 'text' }] },
        ],
      },
      { name: 'score', source: '+ tr.more', selector: '.score', type: 'regex', pattern: '([\\d,]+)' },
      { name: 'sum', type: 'computed', expression: '1 + 1', default: 0 },
    ];
    expect(
      apply(
        {
          name: 'Stories',
          baseSelector: 'tr.story',
          baseFields: [{ name: 'id', type: 'attribute', attribute: 'id' }],
          fields,
        },
        STORIES,
      ),
    ).toEqual([
      {
        id: 's7',
        title: 'BIG NEWS',
        html: '<b>news</b>',
        ref: 'AB12',
        tags: [{ tag: 'one' }, { tag: 'two' }],
        first: { all: [{ i: 'one' }, { i: 'two' }] },
        score: '1,204',
        sum: 0,
      },
      { tags: [], first: {}, sum: 0 },
    ]);
  });

  test('with XPath, whose fields are relative however they are written', () => {
    const fields = ['//h2', './/h2', 'h2', 'td > h2', 'td/h2', 'h2[b]'].map((selector, index) => ({
      name: `f${index}`,
      selector,
      type: 'text',
    }));
    expect(apply({ baseSelector: '//tr[@class="story"]', fields }, STORIES).map(Object.values)).toEqual([
      Array(6).fill('Big news'),
    ]);
  });
});

test('the added types', () => {
  const fields = [
    { name: 'points', selector: '.score', type: 'number' },
    { name: 'date', selector: 'time', type: 'date' },
    { name: 'url', selector: 'a', type: 'url' },
    { name: 'tags', selector: 'li', multiple: true },
  ];
  expect(apply({ fields }, STORIES)).toEqual([
    { points: 1204, date: '2024-05-03', url: 'https://a.example/7?ref=AB12', tags: ['one', 'two'] },
  ]);
});

test.each([
  ['en-US', '2024-03-04'],
  ['en-GB', '2024-04-03'],
  ['en', undefined],
])('03/04/2024 in %s is %s', (language, date) => {
  expect(
    apply({ fields: [{ name: 'date', selector: 'p', type: 'date' }] }, `<html lang="${language}"><p>03/04/2024`)[0]
      ?.date,
  ).toBe(date);
});

test.each([
  [{}, /needs "fields"/],
  [{ fields: [{ selector: 'a' }] }, /field 1 of the schema needs a "name"/],
  [
    { fields: [{ name: 'a', type: 'list', fields: [{ name: 'b', type: 'regex', pattern: '(' }] }] },
    /"a\.b" has a bad pattern/,
  ],
  [{ fields: [{ name: 'a', selector: 'p >' }] }, /position 4/],
  [{ version: 2 }, /newer sitesift/],
])('refuses %j', (schema, message) => expect(() => parseSchema(schema)).toThrow(message));

describe('numbers', () => {
  test('a hyphen in a name is no minus', () =>
    expect(['SKU-12', 'down -3.5%', 'none'].map((text) => readNumber(text))).toEqual([12, -3.5, undefined]));

  test('any amount reads back as its language writes it', () => {
    fc.assert(
      fc.property(fc.nat(1e10), fc.constantFrom('en', 'de', 'fr', 'de-CH', 'en-IN'), (cents, language) => {
        expect(readNumber((cents / 100).toLocaleString(language), language)).toBe(cents / 100);
      }),
    );
  });
});

describe('JSON paths', () => {
  const data = { a: { list: [{ n: 1, on: true }, { n: 2, 'x.y': 'z' }, { n: 3 }] } };
  test.each([
    ['a.list[*].n', [1, 2, 3]],
    ['.a.list[].n', [1, 2, 3]],
    ['$..n', [1, 2, 3]],
    ['a.list.0.n', [1]],
    ['a.list[-1].n', [3]],
    ['a.list[1:].n', [2, 3]],
    ["$.a.list[1]['x.y']", ['z']],
    ['a.list[?(@.n >= 2)].n', [2, 3]],
    ['a.list[?(@.on)].n', [1]],
    ['a.constructor', []],
  ])('%s', (path, values) => expect(compileJsonPath(path)(data)).toEqual(values));

  test('a fault has a position', () => expect(() => compileJsonPath('a.list[x')).toThrow(/position 7/));
});

test('templates take every combination, and parts of a state', () => {
  const lists = new Map([
    ['state', builtInList('us-states')],
    ['page', builtInList('09..10')],
  ]);
  const urls = fillTemplates([{ url: '/{state.slug}/{state}?p={page}' }], lists).map(({ url }) => url);
  expect([urls.length, urls[0], urls.at(-3)]).toEqual([102, '/alabama/AL?p=09', '/wisconsin/WI?p=10']);
  expect(() => fillTemplates([{ url: '/{state}' }], lists)).toThrow(/`each` page has nothing to fill/);
});

test('tables spread spans, join stacked headers and pass over layout', () => {
  const html = `<table role="presentation"><tr><td>Menu<td><table><caption>Sales</caption>
    <tr><th rowspan=2>Town<th colspan=2>2024<tr><th>Q1<th>Q2<tr><td rowspan=2>Ely<td>1<td>2<tr><td colspan=2>none</table></table>`;
  expect(readTables(treeOf(parse(html)).root)).toEqual([
    {
      caption: 'Sales',
      columns: ['Town', '2024 / Q1', '2024 / Q2'],
      rows: [
        { Town: 'Ely', '2024 / Q1': '1', '2024 / Q2': '2' },
        { Town: 'Ely', '2024 / Q1': 'none', '2024 / Q2': 'none' },
      ],
    },
  ]);
});
