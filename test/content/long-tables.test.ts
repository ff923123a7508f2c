import { expect, test } from 'vitest';
import { convert } from '../../src/index.js';

const COUNT = 4500;
const KINDS = [
  [(n) => `<tr><td>${n}<td>a|b`, (n) => `| ${n} | a\\|b |`],
  [(n) => `<tr><td>${n}<td><b>bold</b>`, (n) => `| ${n} | **bold** |`],
  [(n) => `<tr hidden><td>${n}<td>hidden`, () => []],
  [(n) => `<tr><td>${n}<td>note <span hidden>no</span>`, (n) => `| ${n} | note |`],
];
const kindOf = (n) => KINDS[n % 97 < KINDS.length ? n % 97 : 0];
const numbers = Array.from({ length: COUNT }, (_, n) => n);
const table = `<table><thead><tr><th>No<th>Text</thead><tbody>${numbers.map((n) => kindOf(n)[0](n)).join('')}</table>`;
const rows = numbers.flatMap((n) => kindOf(n)[1](n));

test.each([{}, { full: true }, { select: 'table' }, { remove: 'nav' }])(
  'a long table keeps every visible row, in order, with %o',
  (options) => {
    const { markdown, text, metadata } = convert(`<main><h1>Tides</h1>${table}</main>`, {
      ...options,
      formats: ['text'],
    });
    expect(markdown.split('\n').filter((line) => /^\| \d/.test(line))).toEqual(rows);
    expect(text).toContain(String(COUNT - 1));
    expect(metadata.wordCount).toBeGreaterThan(2 * rows.length);
  },
);

test('selectors reach the last rows of a long table, and a hidden one stays out', () => {
  const last = String(COUNT - 1);
  expect(convert(table, { select: 'tr:last-child td:first-child' }).markdown).toBe(last);
  expect(convert(table, { remove: 'tbody tr:last-child' }).markdown).not.toContain(last);
  expect(convert(`<p>Shown.</p><div hidden>${table}</div>`, { full: true }).markdown).toBe('Shown.');
});

test('a long table whose first rows are empty is kept', () => {
  const body = numbers.map((n) => (n < 500 ? '<tr><td><td>' : `<tr><td>${n}<td>high`)).join('');
  const { markdown } = convert(`<main><h1>Tides</h1><p>${'The tides of the year. '.repeat(30)}<table>${body}</table>`);
  expect(markdown.match(/high/g)).toHaveLength(COUNT - 500);
});
