import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openTable, parseTable, readTable, tableWriter, toXlsx, writeTable } from '../../src/tabular/index.js';
import { folder } from '../support/cli.js';

const parse = (text, encoding: BufferEncoding = 'utf8') => parseTable(Buffer.from(text, encoding), 'list.csv');

describe('reading', () => {
  const ROWS = [
    { Name: 'Café, Nord', Zip: '02134' },
    { Name: 'Süd', Zip: '98107' },
  ];
  test.each<[string, string, BufferEncoding?]>([
    ['commas', 'Name,Zip\n"Café, Nord",02134\nSüd,98107'],
    ['semicolons in windows-1252', 'Name;Zip\r\nCafé, Nord;02134\r\nSüd;98107\r\n', 'latin1'],
    ['tabs in UTF-16', '\ufeffName\tZip\r\nCafé, Nord\t02134\r\nSüd\t98107\r\n', 'utf16le'],
    ['UTF-16 without a mark', 'Name\tZip\r\nCafé, Nord\t02134\r\nSüd\t98107\r\n', 'utf16le'],
    ['a sep line', 'sep=|\nName|Zip\nCafé, Nord|02134\nSüd|98107'],
    ['a title and empty rows', 'Our stores, 2026;\n;\nName;Zip\n\nCafé, Nord;02134\n;\nSüd;98107\n;\n'],
    ['padding and empty columns', ', Name , Zip,\r, "Café, Nord", 02134 ,\r,Süd ,98107,'],
    ['guarded zeros and a repeated header', 'Name,Zip\n"Café, Nord",="02134"\nName,Zip\nSüd,\'98107'],
    ['NDJSON', '\ufeff{"Name":"Café, Nord","Zip":"02134"}\r\n\r\n{"Name":"Süd","Zip":"98107"}'],
    ['a JSON array', JSON.stringify(ROWS, null, 2)],
  ])('%s', async (_, text, encoding) => {
    expect((await parse(text, encoding)).rows).toEqual(ROWS);
  });

  test('keeps twin and unnamed columns, and says where each row stands', async () => {
    expect(await parse('Phone,Phone\n\n1,2,3\n')).toMatchObject({
      rows: [{ Phone: '1', 'Phone (2)': '2', 'column 3': '3' }],
      lines: [3],
    });
  });

  test('takes the sheet whose headers the caller knows', async () => {
    const workbook = await toXlsx([
      { name: 'Notes', columns: ['Read me'], rows: [{ 'Read me': 'first' }] },
      { name: 'Stores', columns: ['Name', 'Zip'], rows: [{ Name: 'A', Zip: 2134 }] },
    ]);
    const { rows } = await parseTable(workbook, 'a.xlsx', { isKnownHeader: (cell) => cell === 'Zip' });
    expect(rows).toEqual([{ Name: 'A', Zip: '2134' }]);
    await expect(parseTable(workbook, 'a.xlsx', { maxBytes: 100 })).rejects.toThrow('unpacks to more than');
  });

  test('a comma without quotes is refused, or named where it may be harmless', async () => {
    await expect(parse('Name,Street,City\nA,1 Oak St,Kent\nB,2 Elm St, Suite 4,Kent')).rejects.toThrow(
      'line 3 has 4 values under 3 headers',
    );
    const warnings = async (text) => {
      const heard: string[] = [];
      await parseTable(Buffer.from(text), 'list.csv', { warn: (message) => heard.push(message) });
      return heard;
    };
    expect(await warnings('Name,Street,Fax\nA,1 Oak St,\nB,2 Elm St, Suite 4,')).toEqual([
      expect.stringContaining('Line 3 of list.csv has 4 values'),
    ]);
    expect(await warnings('Name,Street\nA,1 Oak St,\nB,2 Elm St,')).toEqual([]);
  });

  test.each([
    ['a,b\n1,2\n"3,4\n5,6', 'line 3 is never closed'],
    ['{"a":1}\n{"a":', 'line 2 is not valid JSON'],
    ['\xd0\xcf\x11\xe0', 'old .xls'],
    ['PK\x03\x04 cut short', 'damaged'],
    ['<!doctype html>', 'not a table'],
  ])('refuses %j', async (text, reason) => {
    await expect(parse(text, 'latin1')).rejects.toMatchObject({
      code: 'INVALID_TABLE',
      message: expect.stringContaining(reason),
    });
  });
});

describe('writing', () => {
  const row = { name: '=HYPERLINK("x")', phone: '+12065550100', zip: '02134', lng: -122.5 };

  test('a CSV file is made for Excel', async () => {
    const path = join(folder(), 'excel.csv');
    await writeTable(path, [row], { textColumns: ['phone', 'zip'] });
    expect(readFileSync(path, 'utf8')).toBe(
      '\ufeffname,phone,zip,lng\r\n"\'=HYPERLINK(""x"")",\'+12065550100,\'02134,-122.5\r\n',
    );
  });

  test('CSV for a pipe streams, and guards only formulas', async () => {
    const written: string[] = [];
    const writer = tableWriter('csv', async (text) => void written.push(text), { columns: ['phone', 'zip', 'name'] });
    await writer.add({ ...row, name: '@x' });
    expect(written).toEqual(["phone,zip,name\n+12065550100,02134,'@x\n"]);
  });

  test('an abandoned table leaves the old file', async () => {
    const path = join(folder(), 'old.json');
    writeFileSync(path, 'old');
    const writer = await openTable(path);
    await writer.add(row);
    await writer.close(false);
    expect(readFileSync(path, 'utf8')).toBe('old');
  });

  const piece = fc.constantFrom(...'=+-@\'",;|\t\n 07eé<&'.split(''));
  const cell = fc.string({ unit: piece, maxLength: 6 }).map((text) => text.trim());
  const rows = fc.array(fc.record({ id: fc.constant('x'), a: cell, b: cell }), { minLength: 1, maxLength: 4 });
  test.each(['csv', 'tsv', 'xlsx', 'ndjson', 'json'])('text reads back unchanged from %s', async (extension) => {
    const path = join(folder(), `round.${extension}`);
    const readsBack = fc.asyncProperty(rows, async (written) => {
      await writeTable(path, written, { textColumns: ['a'] });
      expect((await readTable(path)).rows).toEqual(written);
    });
    await fc.assert(readsBack, { numRuns: /sv$/.test(extension) ? 40 : 10 });
  });
});
