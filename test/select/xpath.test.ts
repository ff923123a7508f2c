// @module-tag browser
import fc from 'fast-check';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { findBrowser } from '../../src/browser/index.js';
import { parse } from '../../src/extract/index.js';

const HTML = `<html lang="en-GB"><body><div id="a" class="x y"> 1 <p>2<b>3.5</b><!--note--></p><p title="t">a  b</p></div>
<ul><li>4<li class="x"><a href="/u">-5</a><ul><li>é<li>2</ul><li></ul><table><tr><td>6<td id="b">a</table>`;

const one = fc.constantFrom;
const AXES =
  'child descendant descendant-or-self parent ancestor ancestor-or-self self following preceding following-sibling preceding-sibling';
const { path, value } = fc.letrec((tie) => {
  const small = { maxDepth: 2, depthIdentifier: 'all' };
  const call = (names, ...parts) =>
    fc.tuple(one(...names.split(' ')), ...parts).map(([name, ...given]) => `${name}(${given.join(', ')})`);
  const step = fc
    .tuple(
      one('', '', '', ...AXES.split(' ').map((axis) => `${axis}::`)),
      one('*', '*', 'p', 'LI', 'ul', 'node()', 'text()', 'comment()'),
      fc.array(tie('value'), { maxLength: 1 }),
    )
    .map(([axis, name, tests]) => axis + name + tests.map((inner) => `[${inner}]`).join(''));
  return {
    path: fc
      .tuple(
        one('//', '//', './/', '', '/html/body/'),
        step,
        fc.array(fc.tuple(one('/', '//'), step), { maxLength: 1 }),
        one('', '', '', '/@class', '/..', '/@*[name()="id"]'),
      )
      .map((parts) => parts.flat(2).join('')),
    value: fc.oneof(
      small,
      one('1', '2', '-1.5', '"a"', "''", '.', '@class', 'position()', 'last()', 'string()', 'name()', 'id("b a")'),
      tie('path'),
      fc
        .tuple(tie('value'), one(...'= != < >= + - * div mod and or'.split(' ')), tie('value'))
        .map((parts) => parts.join(' ')),
      fc.tuple(tie('path'), tie('path')).map(([a, b]) => `(${a} | ${b})[2]`),
      call('count sum local-name', tie('path')),
      call('not boolean number floor ceiling round normalize-space string-length', tie('value')),
      call('contains starts-with concat substring substring-before substring-after', tie('value'), tie('value')),
      call('translate substring', tie('value'), tie('value'), tie('value')),
    ),
  };
});

function evaluateInBrowser(expressions) {
  return expressions.map((expression) => {
    const result = document.evaluate(expression, document.body);
    if (result.resultType === XPathResult.NUMBER_TYPE) return [String(result.numberValue)];
    if (result.resultType === XPathResult.STRING_TYPE) return [result.stringValue];
    if (result.resultType === XPathResult.BOOLEAN_TYPE) return [String(result.booleanValue)];
    const nodes = document.evaluate(expression, document.body, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
    return Array.from({ length: nodes.snapshotLength }, (_, index) => nodes.snapshotItem(index)).map(
      (node) => (node.documentElement ?? node).outerHTML ?? node.nodeValue,
    );
  });
}

test('XPath gives what Chromium gives', { timeout: 60_000 }, async () => {
  const expressions = fc.sample(fc.oneof(path, value), 5 * fc.readConfigureGlobal().numRuns);
  const browser = await chromium.launch({ executablePath: await findBrowser() });
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  await tab.setContent(HTML);
  const expected = await tab.evaluate(evaluateInBrowser, expressions);
  const body = parse(HTML).css('body')[0];
  const differing = expressions
    .map((expression, index) => ({ expression, ours: body.xpath(expression).getAll(), theirs: expected[index] }))
    .filter(({ ours, theirs }) => JSON.stringify(ours) !== JSON.stringify(theirs));
  expect(differing.sort((a, b) => a.expression.length - b.expression.length).slice(0, 8)).toEqual([]);
  expect(expected.filter((values) => values.length > 0).length).toBeGreaterThan(expressions.length / 3);
});
