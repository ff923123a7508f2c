import { option } from '../core/index.js';
import type { Captures } from './messages.js';
import type { Tab } from './tab.js';

/** Chromium cannot paint a taller picture. */
const TALLEST = 16_384;
const IMAGES_MS = 6000;

async function screenshotOf({ page, url, visit }: Tab, fullPage: boolean): Promise<Uint8Array> {
  const [width = 0, height = 0] = await page.evaluate(() => [window.innerWidth, document.documentElement.scrollHeight]);
  const isCut = fullPage && height > TALLEST;
  if (isCut)
    visit.warn(
      `The screenshot shows the first ${TALLEST} of ${height} pixels of ${url}. ${option('pdf')} takes it all.`,
    );
  return page.screenshot({ fullPage, ...(isCut && { clip: { x: 0, y: 0, width, height: TALLEST } }) });
}

/** The screenshot and PDF that the visit asks for. */
export async function takePictures(tab: Tab): Promise<Captures> {
  const { page, visit, timeoutMs } = tab;
  const { screenshot, pdf, scroll } = visit.render;
  if (!screenshot && !pdf) return {};
  if (scroll) await tab.within(page.evaluate(() => window.scrollTo({ top: 0, behavior: 'instant' })));
  // An image that is still missing is no reason to take no picture.
  await tab.within(page.waitForLoadState('load', { timeout: Math.min(IMAGES_MS, timeoutMs) }).catch(() => undefined));
  return {
    ...(screenshot && { screenshot: await tab.within(screenshotOf(tab, screenshot !== 'viewport')) }),
    ...(pdf && { pdf: await tab.within(page.pdf({ printBackground: true })) }),
  };
}
