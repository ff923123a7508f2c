import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { read } from '../../src/index.js';
import { toDocument } from '../../src/read/index.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { reply, serve } from '../support/server.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/files/${name}`, import.meta.url));
const documentOf = (bytes, name = 'download', options = {}) => toDocument({ bytes, name }, options);
const TABLE = '| Port | Metres |\n| --- | --- |\n| Dover | 6.7 |\n| Brest | 7.1 |';

test.each(['docx', 'odt', 'epub', 'rtf', 'doc'])('a report as %s keeps its structure', async (ending) => {
  const { markdown, metadata, links } = await documentOf(fixture(`report.${ending}`));
  expect(markdown).toContain('The water rises *twice* a day,[^1] as the [tables](https://sea.example/tables) show');
  for (const part of ['- Water\n  - In casks\n- Rope', TABLE, '[^1]: Except in the Baltic.'])
    expect(markdown).toContain(part);
  expect(links.map(({ url }) => url)).toEqual(['https://sea.example/tables']);
  if (ending !== 'rtf') expect(markdown).toContain('\n## Stores\n');
  if (ending !== 'doc') expect(markdown).toContain('10<sup>2</sup> ports');
  if (ending === 'rtf' || ending === 'doc') return;
  expect(markdown).toMatch(/\$h ?= ?\\frac\{a\}\{2\}\$/);
  expect(metadata).toMatchObject({ title: 'Harbour report', author: 'The harbour office' });
});

test.each(['pptx', 'odp'])('slides as %s keep their notes', async (ending) => {
  const { markdown } = await documentOf(fixture(`slides.${ending}`));
  expect(markdown).toBe('## Tides\n\n- High at noon\n- Low at dusk\n\n> Mention the moon.');
});

test.each([
  ['xlsx', '## West\n\n| Port | Dues |\n| --- | --- |\n| [Brest](https://sea.example/brest) | 5% |'],
  ['ods', '## West\n\n| Port | Dues |\n| --- | --- |\n| [Brest](https://sea.example/brest) | 5% |'],
  ['xls', '| Port | Dues |\n| --- | --- |\n| Brest | 0.05 |'],
])('a workbook as %s is a table', async (ending, markdown) => {
  expect((await documentOf(fixture(`ports.${ending}`))).markdown).toBe(markdown);
});

test.each([
  ['ports.csv', Buffer.from('Port,Metres\r\nDover,6.7\r\nBrest,7.1\r\n'), TABLE],
  ['PORTS.CSV', Buffer.from('\ufeffTides\nPort;Metres\nDover;6.7\nBrest;7.1\n', 'utf16le'), `Tides\n\n${TABLE}`],
  ['Standard input', Buffer.from('Port\tMetres\nDover\t6.7\nBrest\t7.1\n'), TABLE],
  ['Standard input', Buffer.from('Well, yes\nWell, no\nWell, maybe'), 'Well, yes\nWell, no\nWell, maybe'],
  [
    'odd.csv',
    Buffer.from('a,b\n"x|y\n*z*",<i>,extra'),
    '| a | b |  |\n| --- | --- | --- |\n| x\\|y<br>\\*z\\* | \\<i> | extra |',
  ],
  ['notes.txt', Buffer.from('a,b\nc,d\ne,f'), 'a,b\nc,d\ne,f'],
])('%s is a table only if it is one', async (name, bytes, markdown) => {
  expect((await documentOf(bytes, name)).markdown).toBe(markdown);
});

test('a file is known by its bytes from a URL and from standard input, and starts no other tier', async () => {
  const site = await serve({ '/get': reply(fixture('slides.pptx'), { 'content-type': 'text/html' }) });
  const { markdown, attempts } = await read(`${site.url}/get`);
  expect(markdown).toContain('High at noon');
  expect(attempts.map(({ tier }) => tier)).toEqual(['http']);
  expect((await sitesift(['-'], { stdin: fixture('report.docx') })).stdout).toContain(TABLE);
});

const withPart = (name, path, content) =>
  zipSync({ ...unzipSync(fixture(name)), [path]: Buffer.from(content) }, { level: 1 });
const sheetOf = (cells) => `<worksheet><sheetData><row>${cells}</row></sheetData></worksheet>`;

test('a large sheet is whole, and a formula without a result is shown', async () => {
  const rowOf = (_, y) =>
    [...'ABCDE'].map((x) => `<c r="${x}${y + 1}">${x === 'E' ? '<f>A1*2</f>' : `<v>${y}</v>`}</c>`).join('');
  const sheet = sheetOf(Array.from({ length: 4000 }, rowOf).join('</row><row>'));
  const lines = (await documentOf(withPart('ports.xlsx', 'xl/worksheets/sheet1.xml', sheet))).markdown.split('\n');
  expect([lines.length, lines[0], lines.at(-1)]).toEqual([4003, '## West', '| 3999 | 3999 | 3999 | 3999 | =A1*2 |']);
});

const LOCK = '<encryption><CipherReference URI="EPUB/text/ch001.xhtml"/></encryption>';

test.each([
  ['cut short', () => fixture('report.docx').subarray(0, 6000), /is damaged/],
  [
    'of an unknown old form',
    () => Buffer.concat([fixture('report.doc').subarray(0, 8), Buffer.alloc(4001)]),
    /is damaged/,
  ],
  [
    'a sheet with one far cell',
    () =>
      withPart(
        'ports.xlsx',
        'xl/worksheets/sheet1.xml',
        sheetOf('<c r="A1"><v>1</v></c><c r="XFD1048576"><v>2</v></c>'),
      ),
    /1048576 rows by 16384 columns/,
  ],
  ['locked', () => withPart('report.epub', 'META-INF/encryption.xml', LOCK), /is encrypted/],
  [
    'nested without end',
    () => withPart('report.docx', 'word/document.xml', '<w:p>'.repeat(200_000)),
    /too deeply nested|damaged/,
  ],
  [
    'built to unpack to far more',
    () => {
      const bytes = Buffer.from(withPart('report.epub', 'big.xhtml', Buffer.alloc(400_000, fixture('locked.pdf'))));
      // Its size in the zip file's index.
      bytes.writeUInt32LE(300_000_000, bytes.lastIndexOf('big.xhtml') - 22);
      return bytes;
    },
    /unpacks to more than/,
  ],
])('a file that is %s is refused with the cause', (_name, make, message) =>
  expect(documentOf(make())).rejects.toMatchObject({
    code: 'UNREADABLE_FILE',
    message: expect.stringMatching(message),
  }),
);

test('a file with any byte changed is read, or refused with a known code', async () => {
  const names = fc.constantFrom('report.doc', 'report.rtf', 'report.epub', 'ports.xls', 'ports.xlsx', 'report.pdf');
  await fc.assert(
    fc.asyncProperty(names, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1 }), async (name, changes) => {
      const bytes = Buffer.from(fixture(name));
      for (const [place, value] of changes) bytes[place % bytes.length] = value;
      const outcome = await documentOf(bytes).then(
        () => 'read',
        ({ code }) => code,
      );
      expect(outcome).toMatch(/^(read|UNREADABLE_(PDF|FILE)|UNSUPPORTED_CONTENT|NO_CONTENT)$/);
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 30) },
  );
});

test.skipIf(process.platform !== 'linux')(
  'a reader that crashes fails its own file, and the next is read',
  async () => {
    await documentOf(fixture('report.docx'));
    const readers = execFileSync('pgrep', ['-P', String(process.pid), '-f', 'files.worker'], { encoding: 'utf8' })
      .match(/\d+/g)
      .map(Number);
    for (const pid of readers) process.kill(pid, 'SIGSTOP');
    const reading = documentOf(fixture('report.docx'));
    setTimeout(() => readers.map((pid) => process.kill(pid, 'SIGKILL')), 200);
    await expect(reading).rejects.toThrow('its reader ended (SIGKILL)');
    expect((await documentOf(fixture('report.docx'))).markdown).toContain(TABLE);
  },
);

const FILES = ['report.docx', 'report.odt', 'report.pdf', 'slides.pptx'];
const ministry = () =>
  serve({
    '/': reply(
      `<title>Reports</title><h1>Reports</h1><p>${'The harbour office publishes these. '.repeat(20)}</p>${[...FILES, 'broken.docx'].map((name) => `<p><a href="${name}">${name}</a></p>`).join('')}`,
      { 'content-type': 'text/html' },
    ),
    '/broken.docx': reply(fixture('report.docx').subarray(0, 6000)),
    ...Object.fromEntries(FILES.map((name) => [`/${name}`, reply(fixture(name))])),
  });

test('a crawl takes documents only when asked, and a mirror has their pictures, syncs and is searched', async () => {
  const [site, cwd] = [await ministry(), folder()];
  expect(jsonLines((await sitesift(['crawl', site.url])).stdout)).toHaveLength(1);

  const { code, stderr } = await sitesift(['crawl', site.url, '--documents', '--media', '-o', 'm'], { cwd });
  expect([code, stderr]).toEqual([3, expect.stringContaining('broken.docx is damaged')]);
  const text = (name) => readFileSync(join(cwd, 'm', name), 'utf8');
  expect(text('index.md')).toContain('[slides.pptx](slides.pptx.md)');
  for (const name of ['report.docx.md', 'report.pdf.md'])
    expect(existsSync(join(cwd, 'm', /\]\((media\/picture-\w+\.\w+)\)/.exec(text(name))[1]))).toBe(true);
  expect((await sitesift(['sync', 'm', '--json'], { cwd })).stdout).toBe('');
  expect(jsonLines((await sitesift(['search', 'moon', 'm', '--json'], { cwd })).stdout)[0].file).toMatch(
    /slides\.pptx\.md$/,
  );
});

test('a skill takes documents, and keeps them when it is synced', async () => {
  const [site, cwd] = [await ministry(), folder()];
  await sitesift(['skill', site.url, '--documents', '--exclude', 'broken', '-o', 'harbour'], { cwd });
  await sitesift(['sync', 'harbour'], { cwd });
  expect(readdirSync(join(cwd, 'harbour/references')).join()).toMatch(/slides/);
});

test('the pictures of a file are saved beside its Markdown', async () => {
  const cwd = folder({ 'a.epub': fixture('report.epub') });
  await sitesift(['a.epub', '--media', '-o', 'a.md'], { cwd });
  const [, path] = /!\[A flag\]\((media\/.*)\)/.exec(readFileSync(join(cwd, 'a.md'), 'utf8'));
  expect(readFileSync(join(cwd, path))).toEqual(fixture('flag.png'));
});

test('a web archive is read as the page in it, at its own address', async () => {
  const archive = [
    'From: <Saved by Blink>\r\nMIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\ttype="text/html";\r\n\tboundary="--B--"\r\n\r\n',
    '----B--\r\nContent-Type: text/html\r\nContent-Transfer-Encoding: quoted-printable\r\nContent-Location: https://sea.example/a/\r\n',
    '<meta charset=3D"utf-8"><p>Caf=C3=A9 on the <a href=3D"quay">qu=\r\nay</a></p><p><span><template shadowmode=3D"open">Open daily</template></span></p>',
    '----B--\r\nContent-Type: text/html\r\n\r\n<p>A frame</p>\r\n----B----',
  ].join('\r\n');
  expect(await documentOf(Buffer.from(archive))).toMatchObject({
    url: 'https://sea.example/a/',
    markdown: 'Café on the [quay](https://sea.example/a/quay)\n\nOpen daily',
  });
  await expect(async () => documentOf(Buffer.from(archive.slice(0, -70)))).rejects.toThrow('without a whole page');
});
