import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseHtml } from '../../src/dom/index.js';
import { microdataToJsonLd, readStructuredData } from '../../src/extract/index.js';

const read = (html) => readStructuredData(parseHtml(html), 'https://shop.example/a/');
const embedded = (source) => read(`<script>${source}</script>`).embedded;

describe('microdata', () => {
  test('reads nested items, references, and each kind of value', () => {
    const [item] = read(`<div itemscope itemtype="https://schema.org/Store" itemid="urn:7" itemref="more">
      <h1 itemprop="name">Mill <script>track()</script> Street</h1><a itemprop="url" href="../mill">site</a>
      <p itemprop="geo" itemscope><meta itemprop="latitude" content="51.5"></p>
      <time itemprop="hours" datetime="Mo 9-5">Monday</time></div>
      <p id="more"><data itemprop="hours" value="Tu 9-1">Tuesday</data></p>`).microdata;
    expect(microdataToJsonLd(item)).toEqual({
      '@type': 'https://schema.org/Store',
      '@id': 'urn:7',
      name: 'Mill Street',
      url: 'https://shop.example/mill',
      geo: { latitude: '51.5' },
      hours: ['Mo 9-5', 'Tu 9-1'],
    });
  });

  test('keeps an item that is a property of nothing, and one that has only text', () => {
    expect(read('<p itemprop="author" itemscope>Ada</p>').microdata).toEqual([{ value: 'Ada' }]);
  });

  test('ends on references that loop or multiply', () => {
    const level = (n) =>
      ['a', 'b'].map((id) => `<p id="${id}${n}" itemprop="p" itemscope itemref="a${n + 1} b${n + 1} a0">`);
    const html = `<div itemscope itemref="a0"></div>${Array.from({ length: 35 }, (_, n) => level(n).join('')).join('')}`;
    expect(read(html).microdata[0].properties.p).toBeDefined();
  });
});

test('RDFa nests subjects and expands types', () => {
  const { rdfa } =
    read(`<meta property="og:title" content="Ignored"><div vocab="https://schema.org/" typeof="Cafe" resource="#c">
    <b property="name">Fern</b><p property="address" typeof="PostalAddress"><i property="schema:postalCode">01234</i></p>
    <a property="url" href="/fern">site</a><i prefix="x: https://x.example/" property="x:rank" content="1"></i></div>`);
  expect(rdfa).toEqual([
    {
      '@type': 'https://schema.org/Cafe',
      '@id': 'https://shop.example/a/#c',
      name: 'Fern',
      address: { '@type': 'https://schema.org/PostalAddress', postalCode: '01234' },
      url: 'https://shop.example/fern',
      'https://x.example/rank': '1',
    },
  ]);
});

describe('microformats', () => {
  test('reads modern ones, with implied names, and passes over utility classes', () => {
    const { microformats } = read(`<div class="h-screen"><article class="h-entry"><h1 class="p-name p-4">Hello</h1>
      <time class="dt-published" datetime="2024-05-01">May</time><a class="p-author h-card" href="/ada">Ada</a></article></div>`);
    const author = { type: ['h-card'], properties: { name: ['Ada'], url: ['https://shop.example/ada'] }, value: 'Ada' };
    expect(microformats).toEqual([
      { type: ['h-entry'], properties: { name: ['Hello'], published: ['2024-05-01'], author: [author] } },
    ]);
  });

  test('reads hCard under modern names', () => {
    const [{ type, properties }] = read(`<div class="vcard"><b class="fn org">Fern</b><p class="adr">
      <abbr class="region" title="Ohio">OH</abbr></p><p class="tel">Shop: <span class="value">555 0100</span></p></div>`).microformats;
    expect(type).toEqual(['h-card']);
    expect(properties).toMatchObject({
      name: ['Fern'],
      tel: ['555 0100'],
      adr: [{ properties: { region: ['Ohio'] } }],
    });
  });
});

test('OpenGraph keeps repeated tags', () => {
  const html =
    '<meta property="og:image" content="a"><meta property="og:image" content="b"><meta name="robots" content="all">';
  expect(read(html).openGraph).toEqual({ 'og:image': ['a', 'b'] });
});

test('a broken JSON-LD block does not lose the others', () => {
  const block = (text) => `<script type="application/ld+json">${text}</script>`;
  expect(read(block('}{') + block('{"name": "A", // note\n}')).jsonLd).toEqual([{ name: 'A' }]);
});

describe('data in scripts', () => {
  test.each([
    [
      'window.state = {a: !0, b: -1, c: `x`, d: run(), "e": [1,,2]}; go()',
      'state',
      { a: true, b: -1, c: 'x', e: [1, null, 2] },
    ],
    ['$(function () { var shops = JSON.parse(\'[{"id":1}]\') })', 'shops', [{ id: 1 }]],
    ['window["cfg"] = window.cfg || {on: 1}', 'cfg', { on: 1 }],
    ['maps.init({zoom: 3})', 'maps.init', { zoom: 3 }],
    ['var rows = [{id: 1}]; <?php broken', 'rows', [{ id: 1 }]],
  ])('%s', (source, name, value) => expect(embedded(source)).toEqual([{ name, value }]));

  test('JSON scripts are named by their id', () => {
    const html = '<script id="__NEXT_DATA__" type="application/json">{"page":"/"}</script>';
    expect(read(html).embedded).toEqual([{ name: '__NEXT_DATA__', value: { page: '/' } }]);
  });

  test('a streamed payload is put together again', () => {
    const source = String.raw`self.__next_f.push([1,"1:I[5]\n2:{\"ci"]);self.__next_f.push([1,"ty\":\"Leeds\"}\n"])`;
    expect(embedded(source)).toEqual([{ name: '__next_f', value: [{ city: 'Leeds' }] }]);
  });

  test('nothing is run, and no prototype is changed', () => {
    const [{ value }] = embedded('var a = {x: (globalThis.wasRun = 1), y: 1, "__proto__": {z: 1}}');
    expect([globalThis.wasRun, value.z, value.y]).toEqual([undefined, undefined, 1]);
  });

  test('any JSON survives being written as a script', () => {
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 3 }), (inner) => {
        const text = JSON.stringify({ id: 1, inner });
        fc.pre(!text.includes('__proto__'));
        expect(embedded(`var data = ${text.replaceAll('<', '\\u003c')}`)[0].value).toEqual(JSON.parse(text));
      }),
    );
  });
});
