import { describe, expect, test } from 'vitest';
import { parseLlmsFull, parseLlmsTxt } from '../../src/discover/index.js';
import { page } from '../support/server.js';
import { discoverOn, file } from './support.js';

const BASE = 'https://example.com/docs/llms.txt';

describe('llms.txt', () => {
  test('keeps order, titles and sections', () => {
    const text = [
      '# Kiln',
      '## Start',
      '- [Set \\[up\\] `kiln`](setup.md): notes',
      '```\n- [Quoted](/quoted)\n```',
      '## Optional',
      '* [Fire (hot)](</a b>) ![logo](/logo.png)',
      '- Glaze: https://example.com/glaze_(art)',
      '- [All](/llms-full.txt), [API](api/llms.txt), [Mail](mailto:a@example.com)',
    ].join('\n');
    const { title, pages, nested } = parseLlmsTxt(text, BASE);
    expect([title, nested]).toEqual(['Kiln', ['https://example.com/docs/api/llms.txt']]);
    expect(pages.map(({ url, title, section }) => [url, title, section])).toEqual([
      ['https://example.com/docs/setup.md', 'Set [up] kiln', 'Start'],
      ['https://example.com/a%20b', 'Fire (hot)', 'Optional'],
      ['https://example.com/glaze_(art)', 'Glaze', 'Optional'],
    ]);
  });

  test('knows an index of indexes, and a file that holds the pages themselves', () => {
    expect(parseLlmsTxt('- [French](_llms/fr.txt)', BASE).nested).toEqual(['https://example.com/docs/_llms/fr.txt']);
    expect(parseLlmsTxt('===/docs/a===\n# A\n[B](/b)', BASE).pages).toEqual([
      { url: 'https://example.com/docs/a', source: 'llms.txt', title: 'A' },
    ]);
  });

  test('follows nested files near the start URL, each once', async () => {
    const routes = {
      '/llms.txt': file('- [v2](/kiln/v2/llms.txt)\n- [Other](/wheel/llms.txt)'),
      '/kiln/v2/llms.txt': file('- [Root](/llms.txt)\n- [A](a)'),
    };
    const { urls, requested } = await discoverOn(routes, { start: '/kiln/', sources: ['llms.txt'] });
    expect(urls).toEqual(['/kiln/v2/a']);
    expect(requested).toEqual(['/robots.txt', '/kiln/llms.txt', '/llms.txt', '/kiln/v2/llms.txt']);
  });

  test.each([
    ['/a', ['/a', '/b/', '/c.html']],
    ['/a.html', ['/a.html', '/b/', '/c.html']],
    ['/nothing', ['/a.md', '/b/index.md', '/c.html.md']],
  ])('names the pages of Markdown twins on a site with %s', async (path, urls) => {
    const found = await discoverOn({
      '/llms.txt': file('[A](a.md) [B](b/index.md) [C](c.html.md)'),
      [path]: page('A'),
    });
    expect(found.urls).toEqual(urls);
    expect(found.listings[0].markdownUrl).toBe('/a.md');
  });
});

describe('llms-full.txt', () => {
  const second = '# Two\n\n```sh\n# Comment\nSource: https://example.com/no\n===/no===\n```\n';
  test.each([
    ['separators', `Preface\n===/one===\n# One\n\nFirst.\n\n===/two===\n${second}`],
    ['sources', `# One\nSource: https://example.com/one\n\nFirst.\n\n\n${second.replace('\n', '\nSource: /two\n')}`],
    [
      'front matter',
      `---\nurl: '/one'\n---\n# One\n\nFirst.\n\n---\n\n---\nurl: >-\n  https://example.com/two\n---\n${second}`,
    ],
  ])('splits at %s', (_, text) => {
    for (const form of [text, `\ufeff${text.replaceAll('\n', '\r\n')}`]) {
      expect(parseLlmsFull(form, BASE).pages).toEqual([
        { url: 'https://example.com/one', title: 'One', markdown: '# One\n\nFirst.\n' },
        { url: 'https://example.com/two', title: 'Two', markdown: second },
      ]);
    }
  });

  test('splits at headings, and names the next part', () => {
    const { pages, next } = parseLlmsFull(`# One\n\n${second}\n---\n\n[Next Page](/llms-full.txt/1)\n`, BASE);
    expect(pages).toEqual([
      { title: 'One', markdown: '# One\n' },
      { title: 'Two', markdown: second },
    ]);
    expect(next).toBe('https://example.com/llms-full.txt/1');
  });

  test("a page's unclosed code block does not swallow the pages after it", () => {
    const text = '===/one===\n```js\nopen(\n===/two===\n```js\nclosed()\n```\n===/three===\nEnd.';
    expect(parseLlmsFull(text, BASE).pages.map(({ markdown }) => markdown)).toEqual([
      '```js\nopen(\n',
      '```js\nclosed()\n```\n',
      'End.\n',
    ]);
  });
});
