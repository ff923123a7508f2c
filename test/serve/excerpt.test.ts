import fc from 'fast-check';
import { expect, test } from 'vitest';
import { excerpt } from '../../src/service/excerpt.js';
import { mostTokens } from '../../src/service/window.js';

const block = fc
  .tuple(
    fc.constantFrom('# A\n\n', '## B c\n\n', 'Some words. ', '\n\n', '```\n', '| 1 | 2 |\n', '🌊', '潮', 'x', '-'),
    fc.integer({ min: 1, max: 300 }),
  )
  .map(([text, times]) => text.repeat(times));

test('the parts of any page fit their budget, and join up to exactly the page', () => {
  fc.assert(
    fc.property(fc.array(block, { maxLength: 8 }), fc.integer({ min: 200, max: 900 }), (blocks, maxTokens) => {
      const markdown = blocks.join('');
      let whole = '';
      for (let offset = 0; offset !== undefined; ) {
        const text = excerpt({ url: '', markdown, maxTokens, offset });
        expect(mostTokens(text)).toBeLessThanOrEqual(maxTokens);
        expect(text.isWellFormed()).toBe(true);
        const [, part, next] = /^(.*?)(?:\n\n\[Cut:.*offset=(\d+).*)?$/s.exec(text);
        whole += part;
        offset = next && Number(next);
      }
      expect(whole).toBe(markdown);
    }),
    { numRuns: 40 },
  );
});

// The counts are those of OpenAI's o200k_base, for each text repeated 50 times.
test.for([
  ['a table of numbers', '| 41 | 7.5 | 3 |\n', 600],
  ['base64', 'MTg0NzI5MzQ1MQx9Kq2Zb7Lw', 1000],
  ['code', 'if(a[7]!==b?.c){y[312]+=0x5f3a;}\n', 1050],
  ['Chinese', '潮汐是海洋表面受到引力作用引起的漲落現象。', 1050],
  ['Amharic', 'ሰላም ዓለም ', 700],
  ['emoji', '🦩🧬🌊', 400],
])('the budget holds for %s, which costs more than prose', ([, text, tokens]) => {
  expect(mostTokens(text.repeat(50))).toBeGreaterThanOrEqual(tokens);
  expect(mostTokens(text.repeat(50))).toBeLessThan(tokens * 1.7);
});

test.for(['', '```\n'])('a query leads to its word deep inside one huge block %j', (fence) => {
  const markdown = `# Log\n\n${fence}${'calm sea '.repeat(2000)}a Narwhal ${'calm sea '.repeat(2000)}\n${fence}`;
  const wish = { url: '', markdown, maxTokens: 300 };
  const offset = Number(/offset=(\d+)/.exec(excerpt({ ...wish, query: 'the narwhal' }))[1]);
  expect(excerpt({ ...wish, offset })).toContain('a Narwhal');
  expect(excerpt({ ...wish, query: 'narwhal', maxTokens: 20_000 })).not.toContain('offset=');
});

test('a section takes what stands below it, and a repeated heading is found by its anchor', () => {
  const markdown = '# Guide\n\n## Set-up\n\nFirst.\n\n### Example\n\nOne.\n\n## Use\n\n### Example\n\nTwo.';
  const section = (name) => excerpt({ url: '', markdown, maxTokens: 500, section: name }).trim();
  expect(section('## set-up')).toBe('## Set-up\n\nFirst.\n\n### Example\n\nOne.');
  expect(section('#example-1')).toBe('### Example\n\nTwo.');
  expect(() => section('Index')).toThrow('    - Example (#example-1)');
  expect(() => excerpt({ url: '', markdown, maxTokens: 500, offset: 999 })).toThrow(/past the end/);
});
