import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../../src/index.js';
import { toDocument } from '../../src/read/index.js';
import { lines, pdf } from '../support/pdf.js';
import { reply, serve } from '../support/server.js';

const documentOf = (bytes, options = {}) => toDocument({ bytes, name: 'paper' }, options);
const markdownOf = async (pages, options) => (await documentOf(pdf(pages), options)).markdown;

const LEFT = [
  'The moon pulls on the sea, and the water',
  'rises towards it on the near side of the earth,',
  'while on the far side it is left behind, so that',
];
const RIGHT = [
  'there are two high tides in a day, and two low',
  'ones between them, as every sailor has known',
  'for a very long time.',
];
const STORY = [...LEFT, ...RIGHT].join(' ');

test('is known by its bytes, and has headings, paragraphs, lists, code and tables', async () => {
  const page = [
    [72, 80, 'On Tides', { size: 20, font: 'bold' }],
    [72, 120, '1 Causes', { size: 14, font: 'bold' }],
    ...lines(72, 140, [
      'The well-known pull of the moon on the sea is a matter of gravi-',
      'tation, and twice a day it lifts the water, with results that are well-',
      'known.',
    ]),
    [72, 190, 'Kinds', { font: 'bold' }],
    ...lines(80, 210, ['• Spring tides']),
    ...lines(96, 222, ['• at new moon']),
    ...lines(80, 234, ['• Neap tides']),
    ...lines(72, 260, ['1. Look', '2. Wait']),
    ...lines(72, 300, ['if (tide)'], { font: 'mono' }),
    ...lines(84, 312, ['sail();'], { font: 'mono' }),
    ...[
      ['Port', 'Metres'],
      ['Dover', '6.7'],
      ['Brest', '7.1'],
    ].flatMap(([port, height], row) => [
      [72, 340 + row * 14, port],
      [200, 340 + row * 14, height],
    ]),
  ];
  const site = await serve({ '/download': reply(pdf([page]), { 'content-type': 'text/html' }) });
  const document = await read(`${site.url}/download`);
  expect(document.markdown.split('\n\n')).toEqual([
    '# On Tides',
    '## 1 Causes',
    'The well-known pull of the moon on the sea is a matter of gravitation, and twice a day it lifts the water, with results that are well-known.',
    '### Kinds',
    '- Spring tides\n  - at new moon\n- Neap tides',
    '1. Look\n2. Wait',
    '```\nif (tide)\n  sail();\n```',
    '| Port | Metres |\n| --- | --- |\n| Dover | 6.7 |\n| Brest | 7.1 |',
  ]);
  expect(document.metadata.title).toBe('On Tides');
});

const CELLS = [
  [
    [72, 100, 'Port'],
    [150, 100, 'Notes'],
    [400, 100, 'Dues'],
  ],
  [[72, 126, 'Dover'], ...lines(150, 120, ['Busy with ferries at all', 'hours of the day']), [410, 126, '12']],
  [...lines(72, 152, ['Saint', 'Malo']), [415, 158, '9']],
].flat();

test('a cell that wraps stays one cell, and a table goes on over the page under its repeated head', async () => {
  const rows = ['| Dover | Busy with ferries at all hours of the day | 12 |', '| Saint Malo |  | 9 |'];
  expect((await markdownOf([CELLS, CELLS], { full: true })).split('\n')).toEqual([
    ...['| Port | Notes | Dues |', '| --- | --- | --- |'],
    ...rows,
    ...rows,
  ]);
});

const [left, right] = [lines(72, 120, LEFT), lines(300, 120, RIGHT)];
test.each([
  ['one after the other', [...left, ...right]],
  ['the right one first', [...right, ...left]],
  ['row by row', left.flatMap((line, index) => [line, right[index]])],
])('two columns that were drawn %s are read in order', async (_name, columns) => {
  const above = [
    72,
    90,
    'A summary runs across the whole width of the page, above both of the columns that follow it.',
  ];
  const below = [72, 200, 'A closing note runs across the whole width of the page as well, below both of the columns.'];
  expect(await markdownOf([[above, ...columns, below]])).toBe([above[2], STORY, below[2]].join('\n\n'));
});

test('running headers and page numbers go, and a paragraph goes on across them', async () => {
  const sheet = (texts, number) => [
    [72, 40, 'Journal of the Sea'],
    ...lines(72, 100, texts),
    [300, 760, `Page ${number} of 2`],
  ];
  const pages = [sheet(LEFT, 1), sheet(RIGHT, 2)];
  expect(await markdownOf(pages)).toBe(STORY);
  expect(await markdownOf(pages, { full: true })).toContain('Journal of the Sea');
});

test('the first lines of pages are no headers, though they stand at one height', async () => {
  const names = ['Dover', 'Brest', 'Cadiz', 'Bergen', 'Genoa', 'Split'];
  const markdown = await markdownOf(
    names.map((name, index) => [
      [72, 60, `Step ${index + 1}: sail to ${name}`, { font: 'bold' }],
      ...lines(72, 100, [`${name} has a harbour.`]),
    ]),
  );
  for (const name of names) expect(markdown).toMatch(new RegExp(`sail to ${name}\n\n${name} has a harbour`));
});

test('a page of one or two lines keeps them', async () => {
  expect(
    await markdownOf([
      [
        [72, 80, 'Tides', { size: 20 }],
        [72, 120, 'Twice a day.'],
      ],
    ]),
  ).toBe('# Tides\n\nTwice a day.');
  expect(await markdownOf([1, 2].map((number) => [[72, 80, `Ticket ${number}`]]))).toBe('Ticket 1\n\nTicket 2');
});

test('a page that a browser printed has its list, whose bullets are no text', async () => {
  const { markdown, metadata } = await documentOf(
    readFileSync(new URL('../fixtures/pdf/printed.pdf', import.meta.url)),
  );
  expect(markdown.split('\n\n')).toEqual([
    '# Stores',
    expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
    'Take these on board before the tide turns, and stow them well.',
    '- Water, enough for a week at sea and for a few days more than that\n- Rope\n  - Hemp',
    expect.stringMatching(/^Then wait .* by noon\.$/),
  ]);
  expect(metadata.title).toBe('Stores');
});

test('a tightly set table is known by its tags', async () => {
  const { markdown } = await documentOf(readFileSync(new URL('../fixtures/pdf/table.pdf', import.meta.url)));
  expect(markdown.split('\n\n').at(-1)).toBe(
    '| Port | Height | Time |\n| --- | --- | --- |\n| Dover | 6.7 | 10:15 |\n| Brest |  | 11:40 |',
  );
});

test('a link keeps its address, unless that could run code', async () => {
  const link = (address, y) => `<</Subtype/Link/Rect[91 ${y - 2} 119 ${y + 9}]/A<</S/URI/URI(${address})>>>>`;
  const page = `/Annots[${link('https://sea.example/', 692)}${link('javascript:alert', 642)}]`;
  const { markdown } = await documentOf(
    pdf(
      [
        [
          [72, 100, 'See tables for more.'],
          [72, 150, 'See script for less.'],
        ],
      ],
      { page },
    ),
  );
  expect(markdown).toBe('See [tables](https://sea.example/) for more.\n\nSee script for less.');
});

test.each([
  ['scanned', pdf([[], []]), /holds no text, so it is probably scanned/],
  [
    'encrypted',
    pdf([left], {
      trailer: `/ID[<01><01>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<${'ab'.repeat(32)}>/U<${'cd'.repeat(32)}>>>`,
    }),
    /is encrypted, and needs a password/,
  ],
  ['cut short', pdf([left]).subarray(0, 60), /damaged or incomplete/],
])('one that is %s is refused with the cause', (_name, bytes, message) =>
  expect(documentOf(bytes)).rejects.toMatchObject({ code: 'UNREADABLE_PDF', message: expect.stringMatching(message) }),
);

test('pages without text are named', async () => {
  const document = await documentOf(pdf([left, [], []]));
  expect(document.markdown).toMatch(/2 of 3 pages hold no text, and may be scanned: 2, 3\.$/);
  expect(document.quality.issues).toContain('incomplete');
});

test('wherever words stand on a page, each is kept once', async () => {
  const style = fc.record({
    size: fc.constantFrom(7, 10, 10, 18),
    font: fc.constantFrom('plain', 'plain', 'bold', 'mono'),
  });
  const place = fc.tuple(fc.integer({ min: 0, max: 5 }), fc.integer({ min: 0, max: 14 }), style);
  await fc.assert(
    fc.asyncProperty(fc.array(place, { minLength: 1, maxLength: 40, size: 'max' }), async (places) => {
      const items = places.map(([column, row, one], index) => [40 + column * 80, 100 + row * 12, `w${index}w`, one]);
      expect((await markdownOf([items])).match(/w\d+w/g).sort()).toEqual(items.map((item) => item[2]).sort());
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 40) },
  );
});
