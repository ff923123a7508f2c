import { expect, test } from 'vitest';
import { snapshot } from '../crawl/site.js';
import { folder, sitesift } from '../support/cli.js';
import { serve } from '../support/server.js';

const CODES = '\x1b]0;x\x07\x1b[31m\x9b1m';
const isHarmless = (text) => ![...'\x1b\x07\x9b'].some((code) => text.includes(code));

test("a page's terminal codes reach no output", async () => {
  const site = await serve({
    '/': `<meta charset="utf-8"><title>Ti${CODES}des</title><meta name="description" content="Of${CODES} tides"><main><h1>Ti${CODES}des</h1>
      <p>The moon pulls at the sea, so that the water in the harbour rises${CODES} and falls twice a day.</p></main>`,
  });
  const cwd = folder({ 'a.json': '[{"id":1,"name":"a"}]', 'b.json': JSON.stringify([{ id: 1, name: `b${CODES}` }]) });
  const output = folder();
  for (const args of [
    [site.url, '-p', 'title'],
    ['extract', site.url, '--css', 'h1', '-f', 'csv'],
    ['map', site.url, '-f', 'csv'],
    ['diff', 'a.json', 'b.json'],
    ['crawl', site.url, '-o', `${output}/docs`],
    ['skill', site.url, '-o', `${output}/sea`],
  ]) {
    const { code, stdout, stderr } = await sitesift(args, { cwd });
    expect([args, code, isHarmless(stdout + stderr)]).toEqual([args, 0, true]);
  }
  expect(Object.entries(snapshot(output)).filter(([, text]) => !isHarmless(text))).toEqual([]);
});

test.each([
  [['extract', 'deep.json', '--path', '$']],
  [['diff', 'deep.json', 'deep.json']],
  [['places', 'deep.json', '--compare', 'deep.json']],
])('JSON that nests too deeply is refused by %j', async (args) => {
  const cwd = folder({ 'deep.json': `${'{"a]":['.repeat(100_000)}${']}'.repeat(100_000)}` });
  expect(await sitesift(args, { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('more than 512 deep'),
  });
});
