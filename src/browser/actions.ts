import type { Locator } from 'playwright-core';
import { option, SitesiftError } from '../core/index.js';
import { firstLineOf, isTimeout } from './failures.js';
import type { Action } from './messages.js';
import { settle, untilIdle } from './settle.js';
import type { Tab } from './tab.js';

const MOST_REPEATS = 50;

const find = ({ page }: Tab, target: string): Locator => page.locator(target).filter({ visible: true }).first();

/** Runs one step, and turns its failure into one line that names it. */
async function step(tab: Tab, name: string, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof SitesiftError || !(error instanceof Error) || tab.page.isClosed()) throw error;
    const { url, timeoutMs } = tab;
    if (/while parsing|not a valid selector/.test(error.message))
      throw new SitesiftError('INVALID_SELECTOR', `${name} has a selector that is not valid.`, { url });
    const reason = isTimeout(error) ? `nothing usable matched within ${timeoutMs / 1000} s` : firstLineOf(error);
    throw new SitesiftError('ACTION_FAILED', `${name} failed on ${url}: ${reason}.`, { url });
  }
}

async function repeat(tab: Tab, target: string, max: number | undefined): Promise<void> {
  const button = find(tab, target);
  const isThere = async (): Promise<boolean> =>
    (await tab.within(button.count())) > 0 && tab.within(button.isEnabled());
  const textOf = (): Promise<string> => tab.ask(() => tab.page.evaluate(() => document.body.textContent));
  if (!(await isThere())) return tab.visit.warn(`${tab.url} shows no "${target}" to click.`);
  for (let clicks = 0; await isThere(); clicks++) {
    if (clicks >= (max ?? MOST_REPEATS))
      return tab.visit.warn(`${tab.url} still offers "${target}" after ${clicks} clicks. Raise "max" to go further.`);
    const before = await textOf();
    tab.activity.reset();
    await tab.within(button.click());
    await settle(tab);
    if ((await textOf()) === before) return;
  }
}

function scroll(tab: Tab, to: string | number): Promise<void> {
  if (typeof to === 'string' && to !== 'bottom') return find(tab, to).scrollIntoViewIfNeeded();
  return tab.page.evaluate((top) => window.scrollBy({ top, behavior: 'instant' }), to === 'bottom' ? 1e9 : to);
}

const appear = (tab: Tab, selector: string): Promise<void> =>
  tab.within(tab.page.locator(selector).first().waitFor({ state: 'attached' }));

async function perform(tab: Tab, action: Action): Promise<unknown> {
  if ('repeat' in action) return repeat(tab, action.repeat, action.max);
  if ('wait' in action) return typeof action.wait === 'number' ? tab.pause(action.wait) : appear(tab, action.wait);
  if ('idle' in action) return untilIdle(tab, action.idle);
  if ('fill' in action) return tab.within(find(tab, action.fill).fill(action.value));
  tab.activity.reset();
  if ('click' in action) await tab.within(find(tab, action.click).click());
  else if ('select' in action) await tab.within(find(tab, action.select).selectOption(action.value));
  else if ('scroll' in action) await tab.within(scroll(tab, action.scroll));
  else await tab.within((action.in ? find(tab, action.in) : tab.page.keyboard).press(action.press));
  return settle(tab);
}

export async function performAll(tab: Tab, actions: Action[]): Promise<void> {
  for (const [index, action] of actions.entries()) {
    const [verb, target] = Object.entries(action).find(([name]) => !/^(value|in|max)$/.test(name)) ?? [];
    await step(tab, `Step ${index + 1} (${verb} ${JSON.stringify(target)})`, () => perform(tab, action));
  }
}

export const waitFor = (tab: Tab, selector: string): Promise<void> =>
  step(tab, `${option('waitFor')} ${JSON.stringify(selector)}`, () => appear(tab, selector));

export const runScript = (tab: Tab, script: string): Promise<void> =>
  step(tab, option('js'), () =>
    tab.within(tab.page.evaluate(`(async () => {\n${script}\n})().then(() => undefined)`)).catch((error) => {
      // A script may well end by leaving the page.
      if (!/context was destroyed/.test(String(error))) throw error;
    }),
  );
