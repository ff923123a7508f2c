import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';

const filler = 'The pump moves water from the lower tank. '.repeat(10);
const html = page('Pump', `<p>${filler}<h2>Retries</h2><p>Set the limit to five.<h2>Care</h2><p>${filler}`);

test('--query narrows a page, and Markdown that a site serves', async () => {
  const { url } = await serve({
    '/a': html,
    '/b.md': reply(`# Pump\n\n${filler}\n\n## Retries\n\nSet the limit to five.`, { 'content-type': 'text/markdown' }),
  });
  for (const path of ['/a', '/b.md']) {
    const { stdout } = await sitesift([url + path, '--query', 'retry']);
    expect(stdout).toBe('# Pump\n\n## Retries\n\nSet the limit to five.\n');
  }
});

test('--max-tokens names what it left out', async () => {
  const [document] = jsonLines((await sitesift(['-', '--max-tokens', '160', '--json'], { stdin: html })).stdout);
  expect(document.markdown).toMatch(/to five\.\n\n> \[!note\]\n> Cut to 160 tokens: 1 of 3 sections is missing/);
  expect(document.omitted).toEqual(['Care']);
});

test('--chunks writes one chunk a line, or adds them to the Document', async () => {
  const cwd = folder({ 'pump.html': html });
  await sitesift(['pump.html', '--url', 'https://example.com/', '--chunks', '-o', 'out.jsonl'], { cwd });
  const chunks = jsonLines(readFileSync(join(cwd, 'out.jsonl'), 'utf8'));
  expect(chunks.map(({ url, slug }) => `${url}#${slug}`)).toEqual(
    ['pump', 'retries', 'care'].map((slug) => `https://example.com/#${slug}`),
  );
  const { stdout } = await sitesift(['pump.html', '--chunks', '--chunk-tokens', '80', '--json'], { cwd });
  expect(JSON.parse(stdout).chunks).toHaveLength(5);
});

test.each([
  [['--query', 'zebra'], 1, 'matches the query "zebra"'],
  [['--query', 'pump', '--format', 'html'], 2, 'work on Markdown'],
  [['--chunk-tokens', '9'], 2, 'goes with --chunks'],
])('%j fails with a reason', async (flags, code, reason) => {
  expect(await sitesift(['-', ...flags], { stdin: html })).toEqual({
    code,
    stdout: '',
    stderr: expect.stringContaining(reason),
  });
});
