import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { read } from '../../src/index.js';
import { languagesOf } from '../../src/read/ocr/languages.js';
import { folder, sitesift } from '../support/cli.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/files/${name}`, import.meta.url));

test.for(['scan.png', 'scan.pdf'])('%s is read, and marked as OCR', { tags: ['ocr'] }, async (name) => {
  const progress = [];
  const { markdown, quality } = await read(fixture(name), { ocr: true, onProgress: (one) => progress.push(one) });
  expect(markdown).toMatch(/^# Harbour report\n[\s\S]*The water rises twice a day/);
  expect(quality.issues).toContain('ocr');
  if (name === 'scan.pdf') expect(progress).toMatchObject([{ done: 0, total: 1 }]);
});

test('without an engine, every message names the command that installs one', async () => {
  const env = { PATH: folder(), SITESIFT_HOME: folder() };
  expect(await sitesift([fixture('scan.pdf')], { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"sitesift install ocr"'),
  });
  expect((await sitesift([fixture('scan.png'), '--ocr', '--lang', 'de'], { env })).stderr).toContain(
    'sitesift install ocr --lang deu',
  );
  expect(await sitesift(['install', 'ocr'], { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('npm could not install tesseract.js'),
  });
});

test("languages are given by their usual codes, or by Tesseract's", () => {
  expect(languagesOf('de+EN,zh-TW,chi_sim')).toEqual(['deu', 'eng', 'chi_tra', 'chi_sim']);
  expect(() => languagesOf('../de')).toThrow('OCR knows no language');
});
