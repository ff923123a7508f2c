import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkSkill } from '../../src/skill/index.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';

const skill = (fields = 'name: acme\ndescription: Weather.', body = 'Ask it.') => `---\n${fields}\n---\n${body}\n`;
const write = (text, more = {}) => join(folder({ 'acme/SKILL.md': text, ...more }), 'acme');
const faults = async (...given) =>
  (await checkSkill(write(...given))).map(({ level, message }) => `${level}: ${message}`);

test.each([
  ['Ask it.', 'must start with YAML'],
  [skill('name: acme\ndescription: Use when: it rains'), 'not valid YAML'],
  [skill('name: acme\ndescription: *gone'), 'YAML'],
  [skill('name: acme'), '"description" is required'],
  [skill('name: acme\ndescription: " "'), 'must not be empty'],
  [skill('name: Bad--Name\ndescription: x'), 'lowercase'],
  [skill('name: other\ndescription: x'), "folder's name"],
  [skill(`name: acme\ndescription: ${'x'.repeat(1025)}`), '1025 characters'],
  [skill(`name: acme\ndescription: x\ncompatibility: ${'x'.repeat(501)}`), '501 characters'],
  [skill('name: acme\ndescription: x\nmetadata: { version: 1 }'), 'map names to text'],
  [skill('name: acme\ndescription: x\nauthor: me'), '"author" is not a field'],
  [skill(undefined, ''), 'no instructions'],
  [`\ufeff${skill()}`, 'byte-order mark'],
  [skill(undefined, '[a](gone.md)'), 'leads to no file'],
  [skill(undefined, '[a](#gone)'), 'leads to no heading'],
  [skill(undefined, '[a](../acme/../x.md)'), 'leads out of the skill'],
])('%j is an error', async (text, message) => {
  expect(await faults(text)).toEqual([expect.stringMatching(new RegExp(`^error: .*${message}`))]);
});

test('length and files named as code are warnings', async () => {
  expect(
    await faults(
      skill(undefined, `Run \`scripts/a.py\`.\n${'One more line of many words that say so little.\n'.repeat(500)}`),
    ),
  ).toEqual(
    ['504 lines|505 lines', 'tokens', 'scripts/a.py'].map((text) =>
      expect.stringMatching(new RegExp(`^warning: .*(${text})`)),
    ),
  );
});

test('working links, links in code and Windows line ends are fine', async () => {
  const body = '[a](references/a%20b.md#rain-1) [b](references/a%20b.md#x) [c](https://example.com/) `[d](no.md)`';
  const more = { 'acme/references/a b.md': '# Rain\n\n## Rain\n\n<a id="x"></a>[up](../SKILL.md)' };
  expect(await faults(skill(undefined, body).replaceAll('\n', '\r\n'), more)).toEqual([]);
});

test('sitesift skill check exits with 1 on an error', async () => {
  const broken = write(skill(), { 'acme/references/a.md': '![a](a.png)' });
  const [good, bad] = await Promise.all(
    [write(skill()), broken].map((path) => sitesift(['skill', 'check', path, '--json'])),
  );
  expect([good.code, good.stdout, bad.code]).toEqual([0, '', 1]);
  expect(jsonLines(bad.stdout)).toEqual([
    { level: 'error', file: 'references/a.md', message: 'The link to a.png leads to no file.' },
  ]);
});
