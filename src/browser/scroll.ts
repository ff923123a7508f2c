import { option } from '../core/index.js';
import { createScroller } from './in-page/scroller.js';
import { catchUp, settle } from './settle.js';
import type { Tab } from './tab.js';

/** Scrolls until nothing more comes or the time is up. Returns the HTML, with the rows that lists dropped on the way. */
export async function scrollThrough(tab: Tab): Promise<string> {
  const deadline = Date.now() + tab.timeoutMs;
  const serialiser = await tab.ask(() => tab.serialiser());
  const scroller = await tab.within(serialiser.evaluateHandle(createScroller));
  const advance = (): Promise<boolean> => {
    tab.activity.reset();
    return tab.within(scroller.evaluate((one) => one.advance()));
  };

  for (;;) {
    if (Date.now() > deadline) {
      tab.visit.warn(
        `${tab.url} had more after ${tab.timeoutMs / 1000} s of scrolling. Raise ${option('timeout')} to go further.`,
      );
      break;
    }
    if (await advance()) await catchUp(tab);
    else {
      const { size } = await tab.measure();
      await settle(tab);
      if (!(await advance()) && (await tab.measure()).size <= size) break;
      await catchUp(tab);
    }
  }
  await tab.within(scroller.evaluate((one) => one.finish()));
  return tab.within(serialiser.evaluate((one) => one.page()));
}
