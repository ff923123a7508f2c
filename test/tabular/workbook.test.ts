import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parseTable, toXlsx } from '../../src/tabular/index.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { serve } from '../support/server.js';

const sheet = (name, ...rows) => ({ name, columns: Object.keys(rows[0]), rows });

async function workbook(sheets, edits = {}) {
  const files = unzipSync(await toXlsx(sheets));
  for (const [path, edit] of Object.entries<(xml: string) => string>(edits))
    files[path] = strToU8(edit(strFromU8(files[path])));
  return zipSync(files);
}

async function read(bytes, options = {}) {
  const warnings: string[] = [];
  return {
    ...(await parseTable(bytes, 'a.xlsx', { warn: (message) => warnings.push(message), ...options })),
    warnings,
  };
}

const OLD = sheet('Old', { Name: 'Gone', Zip: '1' });
const WEST = sheet('West', { Name: 'A', Zip: '2' });
const HIDE_OLD = { 'xl/workbook.xml': (xml) => xml.replace('name="Old"', '$& state="hidden"') };
const withRow = (row) => (xml) => xml.replace('</sheetData>', `${row}$&`);
const FAR = withRow('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>');

test('a hidden sheet is named and left out, unless it is asked for', async () => {
  const bytes = await workbook([OLD, WEST], HIDE_OLD);
  expect(await read(bytes)).toMatchObject({ rows: WEST.rows, warnings: [expect.stringContaining('"Old"')] });
  expect(await read(bytes, { sheets: ['old'] })).toMatchObject({ rows: OLD.rows, warnings: [] });
  await expect(read(bytes, { sheets: ['North'] })).rejects.toThrow('no sheet "North". It has "Old", "West"');
});

test('sheets with the same columns are one table, and others are named', async () => {
  const bytes = await workbook([WEST, sheet('East', { ZIP: '3', name: 'B' }), sheet('Staff', { Name: 'C', Age: '4' })]);
  expect(await read(bytes)).toMatchObject({
    rows: [...WEST.rows, { Name: 'B', Zip: '3' }],
    lines: [2, 2],
    sheets: ['West', 'East'],
    warnings: [expect.stringContaining('not "Staff"'), expect.stringContaining('"West" (1 row), "East" (1 row)')],
  });
});

test('a cell far from the table is refused by name, unless it is only formatted or its sheet is not read', async () => {
  const path = 'xl/worksheets/sheet1.xml';
  await expect(read(await workbook([WEST], { [path]: FAR }))).rejects.toThrow('reaches to the cell XFD1048576');
  const formatted = withRow('<row r="9000"><c r="XFD9000" s="0"/></row>');
  expect((await read(await workbook([WEST], { [path]: formatted }))).rows).toEqual(WEST.rows);
  expect((await read(await workbook([OLD, WEST], { ...HIDE_OLD, [path]: FAR }))).rows).toEqual(WEST.rows);
});

test('the commands read every visible sheet of a list, and say what they left out', async () => {
  const site = await serve({ '/a,b': '<h1>One</h1>', '/c': '<h1>Two</h1>' });
  const store = (name, street) => ({ Name: name, Street: street, Zip: '97301' });
  const cwd = folder({
    'site.json': JSON.stringify([{ name: 'East', street: '2 Oak St', city: 'Salem', zip: '97301' }]),
  });
  const urls = [OLD, sheet('A', { [`${site.url}/a,b`]: 'ask Bo' }), sheet('B', { Name: 'Two', Link: `${site.url}/c` })];
  const stores = [
    sheet('Old', store('Gone', '9 Elm St')),
    sheet('West', store('West', '1 Oak St')),
    sheet('East', store('East', '2 Oak St')),
  ];
  writeFileSync(join(cwd, 'urls.xlsx'), await workbook(urls, HIDE_OLD));
  writeFileSync(join(cwd, 'stores.xlsx'), await workbook(stores, HIDE_OLD));

  const read = await sitesift(['extract', '-i', 'urls.xlsx', '--css', 'h1', '--json'], { cwd });
  expect(jsonLines(read.stdout).map(({ value }) => value)).toEqual(['One', 'Two']);
  expect(read.stderr).toMatch(/Hidden in urls.xlsx.*"Old".*Row 2 of the sheet "A"/s);
  const audit = await sitesift(['places', 'site.json', '--compare', 'stores.xlsx', '--json'], { cwd });
  expect(jsonLines(audit.stdout).map(({ status, list }) => `${list.sheet} ${list.line} ${status}`)).toEqual([
    'West 2 only-in-list',
    'East 2 match',
  ]);
  expect(audit.stderr).toContain('Hidden in stores.xlsx');
});
