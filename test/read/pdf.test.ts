import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../../src/index.js';
import { toDocument } from '../../src/read/index.js';
import { lines, pdf, rule, SCAN } from '../support/pdf.js';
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
  ['scanned', pdf([[SCAN], [SCAN]]), /holds no text, so it is probably scanned/],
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
  const document = await documentOf(pdf([left, [SCAN], [SCAN], []]));
  expect(document.markdown).toMatch(/2 of 4 pages hold no text, and may be scanned: 2-3\./);
  expect(document.quality.issues).toContain('incomplete');
});

test('wherever words stand on a page, each is kept once', async () => {
  const style = fc.record({
    size: fc.constantFrom(7, 10, 10, 18),
    font: fc.constantFrom('plain', 'plain', 'bold', 'mono'),
  });
  const place = fc.tuple(fc.integer({ min: 0, max: 5 }), fc.integer({ min: 0, max: 14 }), style);
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(place, { minLength: 1, maxLength: 40, size: 'max', selector: ([x, y]) => `${x} ${y}` }),
      async (places) => {
        const items = places.map(([column, row, one], index) => [40 + column * 80, 100 + row * 12, `w${index}w`, one]);
        expect((await markdownOf([items])).match(/w\d+w/g).sort()).toEqual(items.map((item) => item[2]).sort());
      },
    ),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 40) },
  );
});

const BODY = [...lines(72, 120, LEFT), ...lines(72, 156, RIGHT)];

test('a single page loses its header, footer, stamp and watermark, and says so', async () => {
  const page = [
    [72, 40, 'Journal of the Sea 12 (2020) 101-110', { size: 8 }],
    'BT /bold 60 Tf .7 .7 -.7 .7 150 250 Tm (DRAFT) Tj ET',
    'BT /plain 8 Tf 0 1 -1 0 20 300 Tm (Downloaded from sea.example on 1 May) Tj ET',
    [72, 90, 'On Tides', { size: 20, font: 'bold' }],
    ...BODY,
    [72, 720, '1 Except in the Baltic, which has hardly any.', { size: 8 }],
    [300, 760, '101'],
  ];
  const warnings = [];
  const { markdown, metadata } = await documentOf(pdf([page]), { onWarning: (text) => warnings.push(text) });
  expect(markdown).toBe(`# On Tides\n\n${STORY}\n\n1 Except in the Baltic, which has hardly any.`);
  expect(metadata.title).toBe('On Tides');
  expect(warnings).toEqual([expect.stringContaining('Left out 1 line as a header or footer')]);
  expect(await markdownOf([page], { full: true })).toMatch(/Journal of the Sea[\s\S]*101[\s\S]*Downloaded/);
});

test('rules part tight columns, and a head over two columns stays in its table', async () => {
  const row = (y, ...cells) => cells.map((text, index) => [[74, 102, 119][index], y, text]);
  const page = [
    ...[100, 128, 142, 156].map((y) => rule(72, y, 136, y)),
    ...[72, 101, 136].map((x) => rule(x, 100, x, 156)),
    ...[rule(101, 114, 136, 114), rule(118, 114, 118, 156)],
    [103, 111, 'Metres'],
    ...row(125, 'Port', 'Hi', 'Lo'),
    ...row(139, 'Dover', '6.7', '0.8'),
    ...row(153, 'Brest', '7.1', '1.1'),
  ];
  expect((await markdownOf([page])).split('\n')).toEqual([
    ...['| Port | Metres | Metres |', '| --- | --- | --- |', '| Port | Hi | Lo |'],
    ...['| Dover | 6.7 | 0.8 |', '| Brest | 7.1 | 1.1 |'],
  ]);
});

test('italic and numbered subheadings are headings, and double spacing does not part a paragraph', async () => {
  const story = (y) => [...LEFT, ...RIGHT].map((text, index) => [72, y + index * 26, text]);
  const page = [[72, 130, '2.1 Causes'], ...story(170), [72, 350, 'Spring tides', { font: 'italic' }], ...story(376)];
  expect((await markdownOf([page])).replace(/^#+/gm, '#')).toBe(
    `# 2.1 Causes\n\n${STORY}\n\n# Spring tides\n\n${STORY}`,
  );
});

test('a filled form has its values beside their labels', async () => {
  const widget = (y, rest) => `<</Type/Annot/Subtype/Widget/Rect[120 ${y} 220 ${y + 12}]${rest}>>`;
  const bytes = pdf(
    [
      [
        [72, 100, 'Ship:'],
        [72, 130, 'Insured:'],
      ],
    ],
    {
      catalog: '/AcroForm<</Fields[6 0 R 7 0 R]>>',
      page: '/Annots[6 0 R 7 0 R]',
      more: [
        widget(689, '/FT/Tx/T(ship)/V(Mary Rose)'),
        widget(659, '/FT/Btn/T(ok)/V/Yes/AS/Yes/AP<</N<</Yes 5 0 R>>>>'),
      ],
    },
  );
  expect((await documentOf(bytes)).markdown).toBe('Ship: Mary Rose\n\nInsured: ☒');
});

test.each([
  ['Chinese in a standard character map', '潮汐每天两次', '潮汐每天两次'],
  ['Arabic in the shapes of its letters', '\ufeae\ufea4\ufe92\ufedf\ufe8d', 'البحر'],
  ['Hebrew with brackets', 'לודג (םי) םש', 'שם (ים) גדול'],
])('%s can be searched', async (_name, drawn, written) => {
  const hex = Buffer.from(drawn, 'utf16le').swap16().toString('hex');
  const isChinese = drawn === written;
  const map = [...new Set(hex.match(/.{4}/g))].map((code) => `<${code}> <${code}>`);
  const toUnicode = `begincmap ${map.length} beginbfchar ${map.join(' ')} endbfchar endcmap`;
  const system = `<</Registry(Adobe)/Ordering(${isChinese ? 'GB1' : 'Identity'})/Supplement 2>>`;
  const inner = `<</Type/Font/Subtype/CIDFontType0/BaseFont/STSong-Light/CIDSystemInfo${system}/DW 600/FontDescriptor<</Flags 4>>>>`;
  const encoding = isChinese ? 'UniGB-UCS2-H' : 'Identity-H/ToUnicode 6 0 R';
  const bytes = pdf([[`BT /own 10 Tf 72 600 Td <${hex}> Tj ET`]], {
    font: `/own<</Type/Font/Subtype/Type0/BaseFont/STSong-Light/Encoding/${encoding}/DescendantFonts[${inner}]>>`,
    more: [`<</Length ${toUnicode.length}>>\nstream\n${toUnicode}\nendstream`],
  });
  expect((await documentOf(bytes)).markdown).toBe(written);
});

test('pages can be chosen and marked', async () => {
  const pages = ['Dover', 'Brest', 'Cadiz', 'Genoa'].map((name) => [[72, 200, `${name} has a harbour.`]]);
  expect(await markdownOf(pages, { pages: '2,4-', pageMarkers: true })).toBe(
    '<!-- page 2 -->\n\nBrest has a harbour.\n\n<!-- page 4 -->\n\nGenoa has a harbour.',
  );
  await expect(markdownOf(pages, { pages: '9' })).rejects.toThrow('has 4 pages');
  await expect(markdownOf(pages, { pages: '3-1' })).rejects.toMatchObject({ code: 'USAGE' });
});

test('a password opens an encrypted one', async () => {
  const bytes = readFileSync(new URL('../fixtures/files/locked.pdf', import.meta.url));
  expect((await documentOf(bytes, { password: 'tide' })).markdown).toContain('| Dover | 6.7 |');
  await expect(documentOf(bytes, { password: 'ebb' })).rejects.toThrow('that password does not open it');
});
