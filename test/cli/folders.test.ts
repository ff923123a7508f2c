import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { read } from '../../src/index.js';
import { folder, sitesift } from '../support/cli.js';

const FILES = {
  'in/2023/report.html': '<link rel="canonical" href="https://example.com/"><h1>Tides</h1><p>High in spring.</p>',
  'in/2024/report.html': '<h1>Winds</h1><p>Strong in autumn.</p>',
  'in/2024/report.csv': 'port,metres\nDover,6.7\n',
  'in/notes.md': '# Notes\n\nMine.\n',
  'in/broken.pdf': '%PDF-1.7\n1 0 obj',
  'in/~$report.docx': '\x05admin\0\0',
  'in/tool.exe': 'MZ\0',
};
const filesIn = (...path) =>
  readdirSync(join(...path), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => name.replaceAll('\\', '/'))
    .sort();
const TREE = ['2023/report.html.md', '2024/report.csv.md', '2024/report.html.md', 'notes.md'];

test.each(['out', 'in/out', 'in'])('a folder is converted into the same tree in %s, again and again', async (out) => {
  const cwd = folder(FILES);
  await sitesift(['in', '-o', out], { cwd });
  const { code, stderr } = await sitesift(['in', '-o', out], { cwd });
  expect([code, filesIn(cwd, out)]).toEqual([3, TREE]);
  expect(stderr).toMatch(/Passed over 1 file in in: \.exe.*broken\.pdf.*1 failed/s);
  expect(readFileSync(join(cwd, out, '2024/report.html.md'), 'utf8')).toContain('Strong in autumn.');
});

test('named files of one name are told apart by their folders, and none is written over', async () => {
  const cwd = folder({ ...FILES, 'in/notes.md': '# Notes\x07\r\n' });
  await sitesift(['in/2023/report.html', 'in/2024/report.html', 'in/notes.md', '-o', 'in/'], { cwd });
  expect(filesIn(cwd, 'in')).toEqual(expect.arrayContaining(['2023-report.html.md', '2024-report.html.md']));
  expect(readFileSync(join(cwd, 'in/notes.md'), 'utf8')).toBe('# Notes\x07\r\n');
});

test('a pattern that no shell expanded, and a folder given to read(), say what to do', async () => {
  const cwd = folder(FILES);
  expect((await sitesift(['in/*.pdf'], { cwd })).stderr).toMatch(/Only a shell expands \*.*name it: in\n/);
  await expect(read(join(cwd, 'in'))).rejects.toThrow('is a folder');
});

test('search says which documents it could not look in', async () => {
  const { stderr } = await sitesift(['search', 'autumn', 'in'], { cwd: folder(FILES) });
  expect(stderr).toContain('leaves out 3 documents');
});

test('a skill keeps two documents that differ only in their ending', async () => {
  const rtf = String.raw`{\rtf1 The wind is strong in autumn, and the boats stay in the harbour.}`;
  const cwd = folder({
    'in/a.rtf': rtf,
    'in/a.doc': rtf.replace('wind is strong', 'tide is high'),
    'in/b.md': '# B\n\nText.',
  });
  await sitesift(['skill', 'in', '-o', 'out'], { cwd });
  expect(filesIn(cwd, 'out/references')).toEqual(['a.doc.md', 'a.rtf.md', 'b.md']);
});
