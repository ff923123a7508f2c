import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { findBrowser } from '../../src/browser/find.js';
import { page, reply } from '../support/server.js';
import { prose, smallSite, startServer, until } from './support.js';

const BAIT = '<script>top.hacked = true</script><img src="x" onerror="top.hacked = true">';
const markdown = (text) => reply(text, { 'content-type': 'text/markdown' });

test('the page reads URLs and files, shows them without running them, and explains failures', {
  tags: 'browser',
  timeout: 180_000,
}, async () => {
  const site = await smallSite({
    '/moon.png': reply('<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"/>', {
      'content-type': 'image/svg+xml',
    }),
    '/bait.md': markdown(`# Bait\n\n${prose('bait')}\n\n> [!note]\n> Mind the gap.\n\n${BAIT}`),
    '/long': page('Long', prose('tides', 80)).replace('</body>', `<footer>${prose('the law', 9)}</footer></body>`),
  });
  const { url } = await startServer(['--allow-private'], { env: { SITESIFT_TOKEN: 'open sesame' } });
  const browser = await chromium.launch({ executablePath: findBrowser(undefined) });
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  const rendering = tab.frameLocator('#rendering');
  const status = () => until(() => tab.textContent('#status'));
  async function read(text, expected) {
    await tab.fill('#url', text.replace(/^\//, `${site.url}/`));
    await tab.press('#url', 'Enter');
    await status().toMatch(expected);
  }
  /** A blank frame's picture is far smaller than one with text. */
  const painted = () => until(async () => (await tab.locator('#rendering').screenshot()).length).toBeGreaterThan(8000);

  await tab.goto(url);
  await read('tide tables', /^That is no web address/);
  await read('/docs/tides', /token/);
  await tab.fill('#token', 'open sesame');
  await read('/docs/tides', /^Tides · \d+ words/);
  expect(await tab.inputValue('#markdown')).toMatch(/^# Tides/);
  expect(await tab.textContent('#attempts')).toMatch(/^httpok\d+ ms$/);
  await until(() => tab.innerText('#dropped')).toMatch(/^[a-z-]+\n[A-Z].*\s+Visit our shop/);
  await until(() => rendering.locator('img').evaluate((image) => image.naturalWidth)).toBe(40);
  const [opened] = await Promise.all([tab.context().waitForEvent('page'), rendering.locator('a').press('Enter')]);
  await until(() => opened.url()).toBe(`${site.url}/docs/knots`);
  await opened.close();
  expect(await rendering.locator('h1').innerText()).toBe('Tides');
  const [download] = await Promise.all([tab.waitForEvent('download'), tab.click('#download')]);
  expect(download.suggestedFilename()).toBe('Tides.md');
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/^# Tides/);

  await read('/bait.md', /^Bait/);
  await painted();
  expect(await rendering.locator('blockquote').innerText()).toMatch(/^Note\s+Mind the gap\.$/);
  await rendering.locator('img').waitFor({ state: 'attached' });
  expect(await tab.evaluate(() => window.hacked)).toBeUndefined();

  await read('/long', /^Long/);
  await tab.click('#dropped summary');
  expect(await tab.innerText('#dropped')).toContain('Fact 8 about the law');
  await tab.fill('#select', 'footer > p');
  await read('/long', /^Long/);
  await tab.reload();
  await until(() => tab.inputValue('#markdown')).toMatch(/^Fact 0 about the law/);
  expect(await tab.innerText('#command')).toBe(`sitesift ${site.url}/long --select 'footer > p'`);

  await tab.fill('#select', '');
  await read('/gone', /answered 404/);
  expect(await tab.innerText('#attempts')).toMatch(/^http\s.*404/);

  await tab.evaluate(
    (html) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([html], 'my knots.html'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    page('Knots', prose('knots')),
  );
  await status().toMatch(/^Knots/);
  await painted();
  expect(await tab.innerText('#command')).toBe("sitesift 'my knots.html'");
});
