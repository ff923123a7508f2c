import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseHtml, selectAll, textContent } from '../../src/dom/index.js';
import { readTable } from '../../src/tabular/index.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { reply, serve } from '../support/server.js';
import { json, sitemap, store, storePage, stores } from './chain.js';

const LIST = `Store code;Business name;Address line 1;Locality;Administrative area;Postal code;Primary phone
100;Tarnwick;10 Mill Road;Salem;Massachusetts;1970;(978) 555-0100
101;Tarnwick;11 Mill Road;Salem;Massachusetts;1970;(978) 555-0199
109;Tarnwick;4 Quay Street;Dover;New Hampshire;3820;(603) 555-0109
Total: 3;;;;;;`;
const HOSTILE = '=1+1 <script>alert(1)</script>';
const SAVED = JSON.stringify([store(0), store(1), { ...store(2), name: HOSTILE, url: 'javascript:alert(1)' }]);

test('audits a site against a list, and a failed page makes the run partial', async () => {
  const routes = {
    '/': '<h1>Tarnwick</h1>',
    '/sitemap.xml': sitemap(['/stores/0', '/stores/1', '/stores/2', '/stores/3']),
  };
  const pages = Object.fromEntries(stores(3).map((each, n) => [`/stores/${n}`, storePage(each)]));
  const [cwd, site] = [folder({ 'list.csv': LIST }), await serve({ ...routes, ...pages })];
  const { stdout, stderr, code } = await sitesift(['places', site.url, '--compare', 'list.csv', '--json'], { cwd });
  expect(jsonLines(stdout).map(({ status, differences }) => [status, ...differences])).toEqual([
    ['match'],
    ['differs', { field: 'phone', list: '+19785550199', site: '+19785550101', kind: 'value' }],
    ['only-in-list'],
    ['only-on-site'],
  ]);
  expect(stderr).toContain(`Not read: ${site.url}/stores/3: it answered 404.`);
  expect(stderr).toContain('Found 3 stores through the sitemap (3 pages).');
  expect(code).toBe(0);

  const broken = await serve({ ...routes, ...pages, '/stores/3': reply('', {}, 500) });
  const partial = await sitesift(['places', broken.url, '--retries', '0', '--compare', 'list.csv', '--json'], { cwd });
  expect(partial.code).toBe(3);
  expect(jsonLines(partial.stdout)[2]).toMatchObject({
    status: 'not-checked',
    note: expect.stringContaining('/stores/3'),
  });
});

test.each(['csv', 'xlsx', 'ndjson', 'geojson'])(
  'a run saved as %s can be compared with the next',
  async (extension) => {
    const cwd = folder({
      'old.json': SAVED,
      'new.json': JSON.stringify([
        { ...store(0), street: '10 Mill Road' },
        { ...store(1), phone: '978-555-0199' },
        store(3),
      ]),
    });
    for (const name of ['old', 'new'])
      await sitesift(['places', `${name}.json`, '-o', `${name}.${extension}`], { cwd });
    const { stdout } = await sitesift(['diff', `old.${extension}`, `new.${extension}`, '--json'], { cwd });
    expect(
      jsonLines(stdout)
        .map(({ change, fields }) => [change, ...fields])
        .sort(),
    ).toEqual([['changed', { field: 'phone', old: '+19785550101', new: '+19785550199' }], ['closed'], ['opened']]);
  },
);

test("a page's text stays text in a workbook and in the report", async () => {
  const cwd = folder({ 'list.csv': LIST, 'saved.json': SAVED });
  for (const output of ['audit.xlsx', 'audit.html'])
    await sitesift(['places', 'saved.json', '--compare', 'list.csv', '-o', output], { cwd });
  const { rows } = await readTable(join(cwd, 'audit.xlsx'));
  expect(rows.map(({ status }) => status)).toEqual(['differs', 'only-in-list', 'only-on-site', 'match']);
  expect(rows[2]).toMatchObject({ 'site name': HOSTILE, 'site postalCode': '01970', 'site phone': '+19785550102' });
  const report = parseHtml(readFileSync(join(cwd, 'audit.html'), 'utf8'));
  expect(selectAll(report, 'script, [src], [href]:not([href^="#"])')).toEqual([]);
  expect(selectAll(report, 'mark').map(textContent)).toEqual(['(978) 555-0199', '(978) 555-0101']);
  expect(textContent(report)).toContain(HOSTILE);
});

test('fills an address template, and merges the stores that two answers share', async () => {
  const site = await serve({
    '/api': json((query) => ({ MA: stores(2), NH: stores(2, 1) })[query.get('state')] ?? []),
  });
  const { stdout, stderr } = await sitesift(['places', `${site.url}/api?state={state}`, '--each', 'state=us-states']);
  expect(stdout.split('\n').slice(0, 2)).toEqual([
    'name,street,city,region,postalCode,country,phone,hours,latitude,longitude,code,url,sources,conflicts',
    expect.stringContaining('Tarnwick Alder,10 Mill Rd,Salem,MA,01970,US,+19785550100,,42,-70.9,100,,'),
  ]);
  expect(stderr).toBe('Found 3 stores through what you named (2 pages).\n');
});

test("reads saved pages by the user's schema, and names the one that gives nothing", async () => {
  const fields = ['name', 'street', 'phone'].map((name, index) => ({
    name,
    selector: `i:nth-child(${index + 1})`,
    type: 'text',
  }));
  const cwd = folder({
    'pages/a.html': '<p><i>Tarnwick Oslo</i><i>Storgata 1</i><i>22 12 34 56</i></p>',
    'pages/b.html': '<h1>Soon</h1>',
    'schema.json': JSON.stringify({ baseSelector: 'p', fields }),
  });
  const { stdout, stderr } = await sitesift(
    ['places', 'pages', '--schema', 'schema.json', '--country', 'Norway', '--json'],
    { cwd },
  );
  expect(jsonLines(stdout)).toMatchObject([
    { street: 'Storgata 1', phone: '+4722123456', sources: { phone: 'schema' } },
  ]);
  expect(stderr).toContain(`Not read: ${join('pages', 'b.html')}`);
});

test.each([
  [['--compare', 'list.csv', '--fields', 'colour'], '--fields has no "colour"'],
  [['--compare', 'list.csv', '-o', 'list.csv'], 'would overwrite'],
  [['-o', 'audit.pdf'], 'Cannot tell a format'],
])('%j is refused before any request', async (flags, message) => {
  const site = await serve({});
  const { stderr, code } = await sitesift(['places', site.url, ...flags], { cwd: folder({ 'list.csv': LIST }) });
  expect([stderr, code, site.requests]).toEqual([expect.stringContaining(message), 2, []]);
});
