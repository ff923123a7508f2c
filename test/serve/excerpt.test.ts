import fc from 'fast-check';
import { expect, test } from 'vitest';
import { estimateTokens } from '../../src/content/index.js';
import { excerpt } from '../../src/service/excerpt.js';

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
        expect(estimateTokens(text)).toBeLessThanOrEqual(maxTokens);
        expect(text.isWellFormed()).toBe(true);
        const [, part, next] = /^(.*?)(?:\n\n\[Cut:.*offset=(\d+).*)?$/s.exec(text);
        whole += part;
        offset = next && Number(next);
      }
      expect(whole).toBe(markdown);
    }),
    { numRuns: 100 },
  );
});

test('a section takes what stands below it, and a repeated heading is found by its anchor', () => {
  const markdown = '# Guide\n\n## Set-up\n\nFirst.\n\n### Example\n\nOne.\n\n## Use\n\n### Example\n\nTwo.';
  const section = (name) => excerpt({ url: '', markdown, maxTokens: 500, section: name }).trim();
  expect(section('## set-up')).toBe('## Set-up\n\nFirst.\n\n### Example\n\nOne.');
  expect(section('#example-1')).toBe('### Example\n\nTwo.');
  expect(() => section('Index')).toThrow('    - Example (#example-1)');
  expect(() => excerpt({ url: '', markdown, maxTokens: 500, offset: 999 })).toThrow(/past the end/);
});
