import type { Browser } from 'playwright-core';
import { option, SitesiftError, tryParseUrl } from '../core/index.js';
import { homePath } from '../store/index.js';
import { firstLineOf } from './failures.js';
import { findBrowser, hasDisplay } from './find.js';
import type { BrowserOptions } from './messages.js';

const START_MS = 60_000;
const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
  '--disable-blink-features=AutomationControlled',
  // A page that names no encoding is UTF-8, as in the HTTP tier. The rest repeats Playwright's value, which this replaces.
  '--blink-settings=defaultTextEncodingName=UTF-8,primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4',
  // Every connection goes through a guard. These close the ways round it.
  '--disable-quic',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
];

/** A port or a host and port will do for an address. */
export const cdpAddress = (cdp: string): string =>
  cdp.includes('://') ? cdp : `http://${/^\d+$/.test(cdp) ? '127.0.0.1:' : ''}${cdp}`;

async function connect(cdp: string): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  const address = cdpAddress(cdp);
  return chromium.connectOverCDP(address, { timeout: START_MS }).catch(() => {
    // The address may hold a key, and Playwright's error repeats it.
    throw new SitesiftError(
      'NO_BROWSER',
      `No browser answers at ${tryParseUrl(address)?.host ?? `the ${option('cdp')} address`}. Start one with --remote-debugging-port, or leave out ${option('cdp')}.`,
    );
  });
}

/** Starts a browser, or connects to the one at `cdp`. */
export async function launch({ browserPath, cdp }: BrowserOptions, isVisible = false): Promise<Browser> {
  if (cdp) return connect(cdp);
  const executablePath = findBrowser(browserPath);
  if (isVisible && !hasDisplay()) {
    throw new SitesiftError(
      'NO_DISPLAY',
      `There is no display to open a window on. Export the cookies from your own browser and pass ${option('cookieFile')} FILE, or use ${option('cdp')}.`,
    );
  }
  const { chromium } = await import('playwright-core');
  try {
    return await chromium.launch({
      executablePath,
      headless: !isVisible,
      // Chromium keeps crash reports, font caches and certificates in these, whatever its profile.
      env: {
        ...process.env,
        ...Object.fromEntries(
          ['CONFIG', 'CACHE', 'DATA'].map((kind) => [`XDG_${kind}_HOME`, homePath('browser', kind.toLowerCase())]),
        ),
      },
      args: isVisible ? FLAGS : [...FLAGS, '--disable-gpu'],
      ignoreDefaultArgs: ['--enable-automation', '--disable-popup-blocking'],
      // Chromium will not start as root with its sandbox on.
      chromiumSandbox: process.getuid?.() !== 0,
      // Signals belong to the program that uses us. The browser ends when its pipe to this process closes.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
      timeout: START_MS,
    });
  } catch (cause) {
    const reason = /sandbox(ing)? failed|No usable sandbox/i.test(String(cause))
      ? 'this system does not allow its sandbox'
      : firstLineOf(cause);
    const message = `The browser at ${executablePath} did not start: ${reason}. Name another with ${option('browserPath')} or ${option('cdp')}.`;
    throw new SitesiftError('NO_BROWSER', message, { cause });
  }
}
