import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareRuns, parseRun } from '../../src/diff/index.js';
import { readTable, writeTable } from '../../src/tabular/index.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';

const SITE = 'https://example.com';
const tableOf = (content) =>
  parseRun(
    Buffer.from(typeof content === 'string' ? content.replaceAll('@', SITE) : JSON.stringify(content)),
    'run',
    1e6,
  );

async function diff(older, newer, key?) {
  const { changes } = await compareRuns(await tableOf(older), await tableOf(newer), key);
  return changes.map(({ change, key, fields }) =>
    [change, key.replace(SITE, ''), ...fields.map((one) => `${one.field}:${one.old}>${one.new}`)].join(' '),
  );
}

describe('numbers', () => {
  const run = (field, values) => `sku;${field}\n${values.map((value, index) => `a${index};${value}`).join('\n')}`;
  test.each([
    ['price', ['4,50', '1.299,00 €', '1.234'], ['4.50', '1,299.00 €', '1234'], []],
    ['price', ['4,50', '-7,00'], ['4.5', '-7'], []],
    ['price', ['4,50', '5,00 €'], ['45.0', '5.00 £'], ['changed a0 price:4,50>45.0', 'changed a1 price:5,00 €>5.00 £']],
    ['price', ['1,234'], ['1.234'], ['changed a0 price:1,234>1.234']],
    ['price', ['1,234', '2.5'], ['1,234', '3'], ['changed a1 price:2.5>3']],
    ['version', ['1.1'], ['1.10'], ['changed a0 version:1.1>1.10']],
    ['zip', ['01970'], ['1970'], ['changed a0 zip:01970>1970']],
  ])('%s %j against %j', async (field, older, newer, changes) => {
    expect(await diff(run(field, older), run(field, newer))).toEqual(changes);
  });
});

describe('maps', () => {
  const forms = (path) => [
    `\ufeff@/a?x=1&y=2,3\r\n@${path}\r\n`,
    `@/a?x=1&y=2,3\t200\n@${path}\t200\tnoindex\n`,
    `{"url":"@/a?x=1&y=2,3","sources":["sitemap","links"]}\n{"url":"@${path}","sources":["links"]}\n`,
    `url,sources,title,lastmod\n"@/a?x=1&y=2,3",sitemap; links,,\n@${path},links,,\n`,
    `<urlset><url><loc>@/a?x=1&amp;y=2,3</loc></url><url><loc>@${path}</loc></url></urlset>`,
    `- example.com/\n  - [a](@/a?x=1&y=2,3): See \\[x\\](@/no)\n  - [b](<@${path}>)\n`,
  ];

  test('any format compares with any other', async () => {
    for (const older of forms('/old_(1)'))
      for (const newer of forms('/new')) expect(await diff(older, newer)).toEqual(['added /new', 'removed /old_(1)']);
  });

  test('a status counts only when both runs were checked', async () => {
    const checked = 'url,sources,status,noindex\n@/a,links,200,false\n';
    expect(await diff(checked, '{"url":"@/a","sources":["links"],"status":404}')).toEqual([
      'changed /a status:200>404',
    ]);
    expect(await diff(checked, '{"url":"@/a","sources":["links"]}')).toEqual([]);
  });

  test('an empty run lacks every URL', async () => {
    expect(await diff('@/a', '')).toEqual(['removed /a']);
  });
});

describe('records', () => {
  const [mug, jug] = [
    { name: 'Mug', sku: 'A', price: 4 },
    { name: 'Jug', sku: 'B', price: 9 },
  ];

  test.each([
    ['an id, in any order', [mug, jug], [jug, { ...mug, name: 'Cup' }], ['changed A name:Mug>Cup']],
    [
      'a name',
      [{ name: 'Mug', price: 4 }, { name: 'Jug' }],
      [{ name: 'Mug' }, { name: 'Pot' }],
      ['added Pot', 'removed Jug', 'changed Mug price:4>null'],
    ],
    [
      'page and name',
      [
        { _url: 'x', name: 'Mug', n: 1 },
        { _url: 'y', name: 'Mug', n: 1 },
        { _url: 'y', name: 'Jug' },
      ],
      [
        { _url: 'x', name: 'Mug', n: 1 },
        { _url: 'y', name: 'Mug', n: 2 },
        { _url: 'y', name: 'Jug' },
      ],
      ['changed y Mug n:1>2'],
    ],
    [
      'being alone',
      { title: 'Mug', offer: { price: 4 } },
      { title: 'Cup', offer: { price: 5 } },
      ['changed Cup title:Mug>Cup offer.price:4>5'],
    ],
    ['content, counting repeats', ['a', 'a', 'b'], ['b', 'a', 'c'], ['added c', 'removed a']],
  ])('are matched by %s', async (_, older, newer, changes) => {
    expect(await diff(older, newer)).toEqual(changes);
  });

  test('a key can be chosen, and must exist', async () => {
    expect(await diff([mug, jug], [{ ...mug, sku: 'C' }, jug], ['name'])).toEqual(['changed Mug sku:A>C']);
    await expect(diff([mug], [mug], ['colour'])).rejects.toThrow('one of: name, sku, price');
  });

  test('the case of a header and the form of an accent are no change', async () => {
    expect(await diff([{ sku: 'A', name: 'Caf\u00e9' }], 'SKU,Name\nA,Cafe\u0301\n')).toEqual([]);
  });

  test('bare values compare across JSON, lines of JSON and CSV', async () => {
    expect(await diff(['Mug', 'Jug'], '"Pot"\n"Jug"\n')).toEqual(['added Pot', 'removed Mug']);
    expect(await diff('value\nMug\n', '"Mug"\n')).toEqual([]);
  });

  test('runs of different commands are refused', async () => {
    await expect(diff([mug], '@/a')).rejects.toThrow('no field in common');
  });

  test('the same records are no change, in any order and format', async () => {
    const plain = fc.oneof(fc.constantFrom('', '007', '=1', 'a, "b"', 'é\nz', null), fc.integer(), fc.boolean());
    const value = fc.oneof(
      plain,
      fc.array(fc.constantFrom('x', 'y')),
      fc.record({ p: plain }),
      fc.array(fc.record({ q: plain })),
    );
    const rows = fc.array(fc.record({ id: fc.nat(3), a: value, b: value }), { minLength: 1 });
    const root = folder();
    await fc.assert(
      fc.asyncProperty(rows, fc.constantFrom('csv', 'tsv', 'xlsx', 'ndjson'), async (records, format) => {
        const path = join(root, `run.${format}`);
        await writeTable(path, records.toReversed());
        expect((await compareRuns(await tableOf(records), await readTable(path))).changes).toEqual([]);
      }),
      { numRuns: 60 },
    );
  });
});

test('stores open, close and change, whatever their spelling', async () => {
  const store = (street, phone, postalCode) => ({
    name: 'Kiln',
    street,
    city: 'Austin',
    postalCode,
    country: 'US',
    phone,
    url: SITE,
    sources: {},
    conflicts: [],
  });
  const older = [
    store('12 Oak Street', '+15124440101', '78701'),
    store('7 Elm Avenue', '+15124440102', '78702'),
    store('90 Mill Road', '+15124440103', '78703'),
  ];
  const newer = [
    store('7 Elm Avenue', '+15124440199', '78702'),
    store('12 Oak St', '+15124440101', '78701'),
    store('451 Lake Drive', '+15124440104', '78704'),
  ];
  expect(await diff(older, newer)).toEqual([
    expect.stringMatching(/^changed .*7 Elm Avenue.* phone:\+15124440102>\+15124440199$/),
    expect.stringMatching(/^opened .*451 Lake Drive/),
    expect.stringMatching(/^closed .*90 Mill Road/),
  ]);
});

test('the command writes text, JSON or a table', async () => {
  const cwd = folder({ 'old.csv': 'sku,price\nA,4\nB,9\n' });
  const run = (...args) =>
    sitesift(['diff', 'old.csv', '-', ...args], { cwd, stdin: '[{"sku":"A","price":5},{"sku":"C","price":1}]' });
  const [text, json] = await Promise.all([run(), run('--json'), run('-o', 'changes.csv')]);
  expect(text).toEqual({
    code: 0,
    stdout: '+ C\n- B\n~ A\n    price: 4 -> 5\n',
    stderr: '1 added, 1 removed, 1 changed. Records were matched by sku; --key chooses the field.\n',
  });
  expect(jsonLines(json.stdout)[2]).toMatchObject({
    change: 'changed',
    key: 'A',
    fields: [{ field: 'price', old: '4', new: 5 }],
  });
  expect(readFileSync(join(cwd, 'changes.csv'), 'utf8')).toContain('changed,A,price,4,5\r\n');
});
