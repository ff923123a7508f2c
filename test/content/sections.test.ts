import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { describe, expect, test } from 'vitest';
import { chunkMarkdown, estimateTokens, narrow, splitSections, tokenize } from '../../src/content/index.js';

const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 300) };
const filler = (count) => 'The pump moves water from the lower tank. '.repeat(count).trim();
const CODE = `\`\`\`sh\n# not a heading\n\n${'echo one two three\n'.repeat(30)}\`\`\``;
const HEADER = '| name | use |\n| --- | --- |';
const ROWS = Array.from({ length: 30 }, (_, index) => `| valve${index} | It opens. It closes. |`);
const block = fc.constantFrom(
  ...['# One', '## Two', '### Three #', 'Under\n===', '#hashtag', filler(1), filler(30), '- a\n- b', '***', CODE],
  ...[
    '~~~\n```\n# no\n~~~',
    '````\n```\n# no\n```\n````',
    '- item\n\n  ```\n  # no\n\n  ```',
    '> ```\n> # no',
    '> # quoted',
  ],
  ...[
    'text\n\n    # indented\n\n    more',
    '<!--\n# no\n\n-->',
    `${HEADER}\n${ROWS.join('\n')}`,
    '缓存失效。'.repeat(80),
  ],
);
const documents = fc.array(block, { maxLength: 12 }).map((blocks) => blocks.join('\n\n'));

describe('sections', () => {
  test('start where CommonMark finds a heading', () => {
    const check = (markdown) => {
      const headings = fromMarkdown(markdown).children.filter(({ type }) => type === 'heading');
      const found = splitSections(markdown).filter(({ level }) => level > 0);
      expect(found.map(({ level, line }) => [level, line])).toEqual(
        headings.map(({ depth, position }) => [depth, position.start.line]),
      );
    };
    fc.assert(fc.property(documents, check), settings);
  });

  test.each(['\n', '\r\n'])('have plain headings, paths and GitHub slugs: %j', (end) => {
    const lines = ['---', 'title: x', '---', '# A **b** [c](/d)', '### `__init__()` &amp; x\\_y', '## Été', '## Été'];
    expect(splitSections(lines.join(end)).map(({ path, slug }) => [path, slug])).toEqual([
      [[], ''],
      [['A b c'], 'a-b-c'],
      [['A b c', '__init__() & x_y'], '__init__--x_y'],
      [['A b c', 'Été'], 'été'],
      [['A b c', 'Été'], 'été-1'],
    ]);
  });
});

test.each([
  ['max retries', 'max\\_retries'],
  ['max_retries', 'client.maxRetries'],
  ['http server', 'HTTPServer'],
  ['caching', 'The caches'],
  ['retry', 'retried'],
  ['configure', 'Configured'],
  ['cafe', 'Café'],
  ['缓存', '清除缓存的方法'],
  ['キャッシュ', 'キャッシュを消す'],
])('the terms of %s are among those of %s', (query, text) => {
  const terms = tokenize(query);
  expect(terms.length).toBeGreaterThan(0);
  expect(tokenize(text)).toEqual(expect.arrayContaining(terms));
});

describe('chunks', () => {
  test('lose nothing, keep to their size, and split no code or row', () => {
    const bare = (text) => text.replaceAll(HEADER, '').replace(/\s/g, '');
    const check = (markdown, size) => {
      const chunks = chunkMarkdown(markdown, size);
      expect(bare(chunks.map(({ text }) => text).join(''))).toBe(bare(markdown));
      for (const { text, tokens, line } of chunks) {
        if (text.includes('echo')) expect(text).toContain(CODE);
        else expect(tokens).toBeLessThanOrEqual(size);
        const rows = text.split('\n').filter((one) => one.includes('valve'));
        if (rows.length > 0) expect(text).toContain(`${HEADER}\n${rows[0]}`);
        expect(ROWS).toEqual(expect.arrayContaining(rows));
        if (!text.startsWith(HEADER)) expect(markdown.split('\n')[line - 1]).toContain(text.split('\n')[0]);
      }
    };
    fc.assert(fc.property(documents, fc.integer({ min: 60, max: 400 }), check), settings);
  });

  test('keep a heading with the text below it', () => {
    const chunks = chunkMarkdown(`# Pump\n\n## Run\n\n${CODE}\n\n## Stop\n\nPress it.`, 50);
    expect(chunks).toMatchObject([
      { headings: ['Pump', 'Run'], slug: 'run', line: 1, text: `# Pump\n\n## Run\n\n${CODE}` },
      { headings: ['Pump', 'Stop'], slug: 'stop', text: '## Stop\n\nPress it.' },
    ]);
  });
});

describe('narrow', () => {
  const INSTALL = `## Install\n\n${filler(8)}`;
  const RETRIES = '### Retries\n\nSet `maxRetries` to try again.[^1]';
  const markdown = `# Pump\n\n${filler(2)}\n\n${INSTALL}\n\n## Options\n\n${filler(8)}\n\n${RETRIES}\n\n## 缓存\n\n清除缓存的方法。\n\n[^1]: At most five.`;
  const apply = (options, text = markdown) => narrow({ url: '', markdown: text }, options);

  test('keeps the sections that match, with the headings above and their footnotes', () => {
    expect(apply({ query: 'how do I set the max retries?' })).toMatchObject({
      markdown: `# Pump\n\n## Options\n\n${RETRIES}\n\n[^1]: At most five.`,
      omitted: ['Pump', 'Install', 'Options', '缓存'],
    });
    expect(apply({ query: '如何清除缓存' }).markdown).toBe('# Pump\n\n## 缓存\n\n清除缓存的方法。');
  });

  test('cuts at a section boundary, and says so', () => {
    expect(apply({ maxTokens: 160 })).toMatchObject({
      markdown: `# Pump\n\n${filler(2)}\n\n${INSTALL}\n\n> [!note]\n> Cut to 160 tokens: 3 of 5 sections are missing or incomplete.`,
      omitted: ['Options', 'Retries', '缓存'],
    });
    expect(apply({ maxTokens: 1000 })).toEqual({ url: '', markdown });
  });

  test('spends a budget on the best match, not the first', () => {
    const text = `## Notes\n\nA valve, a valve. ${filler(4)}\n\n## Valve\n\nA valve. ${filler(4)}`;
    expect(apply({ query: 'valve', maxTokens: 90 }, text).markdown).toMatch(/^## Valve\n.*Cut to 90/s);
  });

  test('cuts a first section that is too long between sentences', () => {
    expect(apply({ maxTokens: 100 }, filler(50)).markdown).toMatch(/^The pump .* tank\.\n\n> \[!note\]/);
  });

  test('never goes over the budget, or cuts code', () => {
    const check = (text, maxTokens) => {
      const result = apply({ maxTokens }, text).markdown;
      expect(estimateTokens(result)).toBeLessThanOrEqual(maxTokens);
      expect(result === text || result.includes('Cut to')).toBe(true);
      expect(result.split('```sh').length).toBe(result.split(CODE).length);
    };
    fc.assert(fc.property(documents, fc.integer({ min: 30, max: 900 }), check), settings);
  });

  test.each([
    [{ query: 'zebra' }, 'NO_MATCH'],
    [{ query: '?!' }, 'USAGE'],
    [{ maxTokens: 0 }, 'USAGE'],
    [{ chunkTokens: 1.5 }, 'USAGE'],
  ])('refuses %j', (options, code) => {
    expect(() => apply(options)).toThrow(expect.objectContaining({ code }));
  });
});
