import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { search } from '../../src/search/index.js';
import { toPassages } from '../../src/search/passages.js';
import { folder } from '../support/cli.js';

async function ask(query, files, limit = 9) {
  const warnings = [];
  const hits = await search(query, [folder(files)], { limit, onWarning: (warning) => warnings.push(warning) });
  return { hits, files: hits.map(({ file }) => file), warnings };
}

const entry = (id, signature, text) => `<a id="${id}"></a>\`${signature}\`\n\n${text}\n\n`;
const API = {
  'os.md': `# os\n\nWhat the system offers.\n\n${[
    entry('os.getcwd', 'os.getcwd()', 'Return the current working directory.'),
    entry('os.listdir', 'os.listdir(path)', 'Return the names of the entries in a directory.'),
    entry('os.wait', 'os.wait(timeout)', 'Wait for a child process, until the timeout.'),
  ].join('')}`,
  'path.md': `# os.path\n\nOperations on names.\n\n${entry('os.path.join', 'os.path.join(a, b)', 'Put segments together.')}`,
  'tips.md': '# Joining paths\n\nCall `os.path.join`. With `os.path.join`, a path is right. Always use `os.path.join`.',
};

describe('API entries', () => {
  test('a hit is one entry with its description', async () => {
    const { hits } = await ask('names of the entries in a folder', API);
    expect(hits[0]).toMatchObject({
      heading: 'os.listdir',
      text: '`os.listdir(path)`\n\nReturn the names of the entries in a directory.',
    });
  });

  test.each(['os.path.join', 'os.path.join()', 'path.join'])(
    '%s gives its definition before its uses',
    async (query) => {
      const { hits, warnings } = await ask(query, API);
      expect([hits[0].heading, hits[0].score, warnings]).toEqual(['os.path.join', 1, []]);
    },
  );
});

test('one page fills one of the first three places', async () => {
  const sections = ['Ice', 'Sea', 'Land'].map((place) => `## Walruses at ${place}\n\nA walrus rests.`).join('\n\n');
  const aside = 'Many animals live in the north, among them the walrus.';
  const { files, hits } = await ask('walrus', { 'a.md': sections, 'b.md': aside, 'c.md': aside });
  expect(files).toEqual(['a.md', 'b.md', 'c.md', 'a.md', 'a.md']);
  expect(hits.map(({ score }) => score)).toEqual(hits.map(({ score }) => score).sort((a, b) => b - a));
});

test.each([
  ['_modules/pool.md', '# Pool'],
  ['a.md', '# Source code for pool'],
  ['genindex.md', '# Pool'],
  ['a.md', '# Changelog'],
  ['a.md', '# Pool\n\n> [!warning]\n> Deprecated since version 3.'],
])('%s that starts with %j ranks below an ordinary page', async (file, start) => {
  const body = '\n\n## Draining\n\nDrain the pool before it is closed.';
  const { files } = await ask('drain before closing', { [file]: start + body, 'z.md': `# Pool${body}` });
  expect(files[0]).toBe('z.md');
});

test('a page is found by the words of the links to it', async () => {
  const { files } = await ask('throttling', {
    'limits.md': '# Limits\n\nAt most ten calls are answered each second.',
    'intro.md': '# Intro\n\nRead on about [throttling](limits.md).',
    'other.md': '# Other\n\nNothing else is said.',
  });
  expect(files).toContain('limits.md');
});

describe('typos', () => {
  test.each(['timout', 'tiemout', 'timeeout'])('%s is searched as timeout, and that is said', async (typed) => {
    const { hits, warnings } = await ask(typed, API);
    expect([hits[0].heading, warnings]).toEqual(['os.wait', [`No page has "${typed}", so "timeout" was searched.`]]);
  });

  test('an identifier is never changed', async () => {
    expect((await ask('os.timout', API)).warnings.join()).not.toContain('was searched');
  });

  test('GUID is no form of "guide"', async () => {
    expect((await ask('GUID', { 'a.md': '# Guides\n\nA guide for each task.' })).files).toEqual([]);
  });
});

test('Japanese is split into words, so 京都 is not found first in 東京都', async () => {
  const { files } = await ask('京都', { 'a.md': '東京都の天気は晴れです。', 'b.md': '明日は京都の寺を見に行きます。' });
  expect(files[0]).toBe('b.md');
});

test('a question on another subject does not look answered', async () => {
  const { hits, warnings } = await ask('return a React component from useEffect', API);
  expect(hits[0].score).toBeLessThan(0.4);
  expect(warnings.join()).toMatch(/^Nothing fits the query well.*"React".*semantic/);
});

test('each row of a table of functions is an entry, shown below its header', async () => {
  const row = (name, text) =>
    `| \`${name} ( text ) → text\`<br>${text} A null value gives null, as with all of them. |`;
  const rows = [row('upper', 'Makes capitals.'), row('reverse', 'Turns it around.'), row('md5', 'Gives a digest.')];
  const { hits } = await ask('capitals', {
    'a.md': `# Strings\n\n| Function |\n| --- |\n${rows.join('\n')}\n\nThat is all.`,
  });
  expect(hits).toMatchObject([{ heading: 'upper', line: 5, text: `| Function |\n| --- |\n${rows[0]}` }]);
});

test("the site's own name at the end of a question changes nothing", async () => {
  const files = { ...API, 'index.md': '# Snake documentation\n\nSnake is a language. Work in Snake.' };
  const [plain, named] = [await ask('working directory', files), await ask('working directory in Snake?', files)];
  expect([named.files, named.hits[0].score]).toEqual([plain.files, plain.hits[0].score]);
});

test('the text of every passage stands in the file at its line', () => {
  const piece = fc.constantFrom(
    '# A',
    '## B',
    '`f(x)`',
    '**--flag**',
    'It does a thing.',
    '```\ncode\n```',
    'Long text. '.repeat(150),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 20 }), (pieces) => {
      const markdown = pieces.join('\n\n');
      for (const { line, text } of toPassages(markdown))
        expect(
          markdown
            .split('\n')
            .slice(line - 1)
            .join('\n')
            .startsWith(text),
        ).toBe(true);
    }),
  );
});

test('the short end of a long section is shown with what leads to it', async () => {
  const text = `## Bulk\n\n${'Rows are saved together. '.repeat(62).trim()}\n\n…where a pizza has ${'many, '.repeat(40)}toppings.`;
  expect(toPassages(text)).toHaveLength(2);
  expect((await ask('pizza', { 'a.md': text })).hits).toMatchObject([{ line: 1, text }]);
});

test('a site on one page does not repeat its entries', async () => {
  expect((await ask('os.getcwd', { 'os.md': API['os.md'], 'all.md': API['os.md'] })).files).not.toContain('all.md');
});

test('a name is not answered by the plain word that is spelt like it', async () => {
  const files = { 'a.md': 'A trigger can react to each update of the state of a row.' };
  expect((await ask('update the state of a component in React', files)).warnings.join()).toContain('"React"');
  expect((await ask('react to an update', files)).warnings).toEqual([]);
});
