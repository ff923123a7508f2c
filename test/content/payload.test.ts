import fc from 'fast-check';
import { expect, test } from 'vitest';
import { payloadLinks, surveyPage } from '../../src/content/index.js';
import { readFlight } from '../../src/content/payload/flight.js';
import { convert } from '../../src/convert.js';
import { parseHtml } from '../../src/dom/index.js';

const URL = 'https://site.example/base/docs/setup';
const push = (text) => `self.__next_f.push([1,${JSON.stringify(text).replaceAll('<', '\\u003c')}])`;
const element = (type, props) => ['$', type, null, props];
const pageWith = (body, ...rows) =>
  `<script src="/base/_next/static/main.js"></script>${body}<script>${push(rows.map((row, id) => `${id}:${JSON.stringify(row)}\n`).join(''))}</script>`;
const tabs = (id) => `<div role="tablist"><button role="tab" aria-controls="${id}a">npm</button>
  <button role="tab" aria-controls="${id}b">pnpm</button></div><div id="${id}a">Use npm.</div><div id="${id}b" hidden></div>`;
const panel = (children) => element('$L9', { value: 'pnpm', children });
const markdownOf = (html) => convert(html, { url: URL, full: true }).markdown;

test('rows are read whatever they hold and wherever the scripts cut them', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: 'binary', minLength: 1 })), fc.nat(), (texts, cut) => {
      const plain = texts.map((text) => `x${text}`);
      const stream = plain
        .map((text, id) =>
          id % 2 ? `${id}:${JSON.stringify(text)}\n` : `${id}:T${Buffer.byteLength(text).toString(16)},${text}`,
        )
        .join('');
      const at = cut % (stream.length + 1);
      expect([...readFlight([push(stream.slice(0, at)), push(stream.slice(at))]).values()]).toEqual(plain);
    }),
  );
});

test('each empty panel gets its own content from the payload', () => {
  const second = ['See ', element('$L8', { href: '/docs/pnpm', children: '$$HOME' })];
  expect(markdownOf(pageWith(tabs('x') + tabs('y'), [panel('First.'), '$L1'], panel(second)))).toMatch(
    /\*\*pnpm\*\*\n\nFirst\.\n[\s\S]*\*\*pnpm\*\*\n\nSee \[\\?\$HOME\]\(https:\/\/site\.example\/base\/docs\/pnpm\)/,
  );
});

test('a panel whose content is in doubt keeps its label, and says that it is not loaded', () => {
  const markdown = markdownOf(pageWith(tabs('x') + tabs('y'), panel('Which one?')));
  expect(markdown).not.toContain('Which one?');
  expect(markdown.match(/\*\*pnpm\*\* \(not loaded\)/g)).toHaveLength(2);
});

test('rows that refer to each other without end are cut short', () => {
  expect(markdownOf(pageWith(tabs('x'), panel('$L1'), ['a', '$L1', '$L1'])).length).toBeLessThan(100_000);
});

test('the pages of a folded sidebar are found, but no file or folder without a page', () => {
  const tree = [
    { type: 'folder', name: 'Gauges', children: [{ type: 'page', name: 'Radar', url: '/docs/radar' }] },
    { name: 'wells', route: '/wells', children: [{ name: 'float', title: 'Float', route: '/wells/float' }] },
    { name: 'Logo', url: '/logo.svg' },
    { name: 'Elsewhere', url: '//other.example/a' },
  ];
  const survey = surveyPage(parseHtml(pageWith('', element('$L1', { tree }))));
  expect(payloadLinks(survey, (path) => path, URL)).toEqual([
    { url: '/base/docs/radar', text: 'Radar' },
    { url: '/base/wells/float', text: 'Float' },
  ]);
});
