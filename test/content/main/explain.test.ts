import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convert } from '../../../src/content/index.js';
import { LANGUAGES, newsPage } from './site.js';

const html = newsPage(LANGUAGES.English, '<div hidden id="draft"><p>Not yet</p><p>approved</p></div>');

test('explain gives each dropped block its reason, and changes nothing else', () => {
  const { dropped, ...document } = convert(html, { explain: true });
  const find = (start) => dropped.find(({ text }) => text.startsWith(start));

  expect(document).toEqual(convert(html));
  expect(find('Section 1')).toEqual({
    reason: 'navigation',
    text: 'Section 1',
    path: 'div.menu > ul > li',
    score: expect.closeTo(0, 0),
  });
  expect(find('C3.').reason).toBe('comments');
  expect(find('©').reason).toBe('footer');
  expect(dropped.find(({ text }) => text.endsWith('R1')).reason).toBe('related');
  expect(dropped.find(({ text }) => text.endsWith('S1')).reason).toBe('sidebar');
  expect(find('Not yet')).toEqual({
    reason: 'hidden',
    text: 'Not yet approved',
    path: 'div.story > div.story-text > div#draft',
  });
  expect(find('P1.')).toBeUndefined();
});

test('explain accounts for what surrounds documentation', () => {
  const page =
    '<nav><a href="/">Index</a></nav><main><h1>run</h1><pre>run()</pre><p>Starts the job and waits for it.</p></main>';
  const { dropped } = convert(page, { url: 'https://docs.example/run', explain: true });
  expect(dropped).toEqual([{ reason: 'outside-marked-content', text: 'Index', path: 'body > nav' }]);
});

test('an unknown level of keep is refused', () => {
  expect(() => convert('<p>a', { keep: 'most' })).toThrow('keep must be one of less, normal, more, not "most".');
});

test('in any markup, each word is either kept or listed, and never both', () => {
  const tags = 'div p a span b ul li table td h1 h2 nav footer figure blockquote main article x-box'.split(' ');
  const opening = fc
    .tuple(fc.constantFrom(...tags), fc.constantFrom('', 'menu', 'comments', 'post', 'cookie'))
    .map(([tag, name]) => `<${tag} class="${name}" href="/x">`);
  const part = fc.oneof(
    opening,
    fc.constantFrom(...tags).map((tag) => `</${tag}>`),
    fc.constantFrom('@', '@, @ @. @', '<br>', '<hr>', '<img src="/i.png">'),
  );
  fc.assert(
    fc.property(fc.array(part, { maxLength: 400, size: 'max' }), (parts) => {
      let count = 0;
      const page = parts.join('').replaceAll('@', () => ` w${count++} `);
      const { text, dropped } = convert(page, { explain: true, formats: ['text'] });
      const seen = `${text} ${dropped.map((block) => block.text).join(' ')}`.match(/w\d+/g) ?? [];
      expect(seen.map((word) => Number(word.slice(1))).sort((a, b) => a - b)).toEqual([...Array(count).keys()]);
    }),
    { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 150) },
  );
});
