// Compares our parser with plain parse5: the trees and CPU time on real pages, then the growth on hostile markup.
import { parse } from 'parse5';
import { outlineOf, standardOutline } from '../test/dom/outline.js';
import { measure, printTable } from './support/measure.js';
import { pagesFromArguments, readPage } from './support/pages.js';
import { importSource } from './support/source.js';

const files = pagesFromArguments();
const { parseHtml } = await importSource('dom');

const rows = [];
for (const [parser, run] of [
  ['sitesift', parseHtml],
  ['parse5', (html) => parse(html, { scriptingEnabled: false })],
]) {
  let total = 0;
  for (const file of files) {
    const html = readPage(file);
    total += (await measure(() => run(html))).cpuMs;
  }
  rows.push({ parser, 'CPU ms a page': (total / files.length).toFixed(2) });
}
printTable(rows);

const different = files.filter((file) => {
  const html = readPage(file);
  return outlineOf(parseHtml(html)).join('\n') !== standardOutline(html).join('\n');
});
console.log(`\nIdentical trees: ${files.length - different.length} of ${files.length}\n${different.join('\n')}`);
// A page that leaves something open in <noscript> differs on purpose.
if (different.length > files.length * 0.005) process.exitCode = 1;

const numbered = (count, unit) => Array.from({ length: count }, (_, index) => unit(index)).join('');
const HOSTILE = {
  'nested blocks': (count) => '<div>x'.repeat(count),
  'nested tables': (count) => '<table><td>x'.repeat(count),
  'nested templates': (count) => '<template>x'.repeat(count),
  siblings: (count) => '<p>x'.repeat(count),
  'misnested formatting': (count) => '<b><p>x</b>'.repeat(count),
  'unclosed formatting': (count) => numbered(count, (index) => `<p><b id=${index}>x</p>`),
  'text astray in a table': (count) => `<table>${'<i>x</i>y<tr>'.repeat(count)}`,
  'stray end tags': (count) => '<span>'.repeat(count) + '</x-y>'.repeat(count),
  'frames in noscript': (count) => '<noscript><iframe/></noscript>'.repeat(count),
  attributes: (count) => `<b ${numbered(count, (index) => `a${index}=1 `)}>`,
  'escapes in a script': (count) => `<script>${'<!--<script>'.repeat(count)}`,
};
const growth = [];
for (const [markup, make] of Object.entries(HOSTILE)) {
  const row = { markup };
  for (const count of [25_000, 100_000]) {
    const html = make(count);
    row[`CPU ms, ${count} times`] = Math.round((await measure(() => parseHtml(html))).cpuMs);
  }
  growth.push(row);
}
printTable(growth);
