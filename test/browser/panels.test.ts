// @module-tag browser
import { expect, test } from 'vitest';
import { reply, serve } from '../support/server.js';
import { app, openReader, shareBrowser } from './support.js';

shareBrowser();

const tabs = (onClick) =>
  app(`show(PROSE + '<div role="tablist"><button role="tab" aria-selected="true" aria-controls="a">npm</button>' +
    '<button role="tab" aria-selected="false" aria-controls="b">pnpm</button></div><div id="a">Use npm.</div><div id="b"></div>');
    document.querySelector('[aria-controls=b]').onclick = () => { a.textContent = ''; b.textContent = 'Use pnpm.'; ${onClick} }`);
const read = async (routes) =>
  (await openReader({ tier: 'browser', full: true }).read((await serve(routes)).url)).markdown;

test('a tab that a script fills on a click is opened, and the one that it empties is kept', async () => {
  expect(await read({ '/': tabs('') })).toContain('**npm**\n\nUse npm.\n\n**pnpm**\n\nUse pnpm.');
});

test('a tab that leads to another address leaves the page as it was', async () => {
  expect(await read({ '/': tabs("history.pushState({}, '', '/other')") })).toContain(
    'Use npm.\n\n**pnpm** (not loaded)',
  );
});

test('what a linked style sheet lays out apart stays apart', async () => {
  const markdown = await read({
    '/': app(
      `show(PROSE + '<p class="a"><span>10 to 4</span><span>12</span></p><p>10<span class="b">5</span></p><p class="c">One\\n\\nTwo</p>')`,
      '<link rel="stylesheet" href="/site.css">',
    ),
    '/site.css': reply('.a{display:flex}.b{vertical-align:super}.c{white-space:pre-wrap}', {
      'content-type': 'text/css',
    }),
  });
  expect(markdown).toContain('10 to 4 12\n\n10<sup>5</sup>\n\nOne\n\nTwo');
});
