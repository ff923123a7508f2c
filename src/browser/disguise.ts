import type { Browser, BrowserContextOptions } from 'playwright-core';

const LANGUAGE_TAG = /^[a-z]{2,3}(-[a-z]{2,4})?(?![\w-])/i;

/** The browser's own agent, as it would be with a window. */
export async function windowedAgent(browser: Browser): Promise<string> {
  const session = await browser.newBrowserCDPSession();
  const { userAgent } = await session.send('Browser.getVersion');
  await session.detach();
  return userAgent.replace('HeadlessChrome', 'Chrome');
}

/** An ordinary desktop, whose headers and scripts tell the same story: this machine's language and time zone. */
export function desktop(acceptLanguage = ''): BrowserContextOptions {
  const { locale, timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return {
    locale: LANGUAGE_TAG.exec(acceptLanguage)?.[0] ?? LANGUAGE_TAG.exec(locale)?.[0],
    timezoneId: /^(?!Etc\/Unknown)./.test(timeZone ?? '') ? timeZone : 'UTC',
    viewport: { width: 1536, height: 864 },
    screen: { width: 1920, height: 1080 },
  };
}
