import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';
import { findBrowser } from '../../src/browser/index.js';
import { PooledBrowser } from '../../src/browser/pool.js';
import { Reader } from '../../src/read/index.js';
import { folder } from '../support/cli.js';

/** Keeps the pooled browser running from one test of a file to the next. */
export function shareBrowser() {
  const browser = PooledBrowser.acquire({}, false);
  afterAll(() => browser.release());
  return browser;
}

/** Starts a browser as its user would for `--cdp`, and returns its address. It finds no host but `hosts`. */
export async function debuggableBrowser(hosts = ['127.0.0.1', 'localhost']) {
  const profile = folder();
  const browser = await chromium.launchPersistentContext(profile, {
    executablePath: findBrowser(),
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      '--remote-debugging-port=0',
      '--disable-gpu',
      '--disable-quic',
      `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${hosts.join(', EXCLUDE ')}`,
    ],
  });
  onTestFinished(() => browser.close());
  return `http://127.0.0.1:${Number.parseInt(readFileSync(join(profile, 'DevToolsActivePort'), 'utf8'), 10)}`;
}

/** Starts a display that lives as long as the test, where the system needs one. Returns the variables that name it. */
export async function display() {
  if (process.platform !== 'linux') return {};
  const server = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp']);
  onTestFinished(() => void server.kill());
  const [number] = await once(server.stdout, 'data');
  return { DISPLAY: `:${String(number).trim()}`, WAYLAND_DISPLAY: '' };
}

/** A reader that lives as long as the test, and keeps its warnings. */
export function openReader(options = {}) {
  const warnings = [];
  const reader = new Reader({ onWarning: (message) => warnings.push(message), ...options });
  onTestFinished(() => reader.close());
  return Object.assign(reader, { warnings });
}

export const PROSE = '<p>Tides rise and fall twice a day because the moon pulls on the sea.</p>';

/** A page whose content comes only from its script. `show(html)` fills it. */
export const app = (script, body = '') =>
  `<!doctype html><html><head><title>App</title><link rel="icon" href="data:,"></head><body><div id="root"></div>${body}
  <script>const root = document.getElementById('root'), PROSE = '${PROSE}';
  const show = (html) => { root.innerHTML = '<main>' + html + '</main>'; };
  ${script}</script></body></html>`;

export const CHALLENGE = `<title>Just a moment...</title><h1>Checking your browser before accessing the site</h1>`;
export const LOGIN_FORM = `<title>Sign in</title><h1>Sign in</h1><form method="post" action="/login">
  <input name="user"><input name="password" type="password"><button>Sign in</button></form>`;

export const trail = ({ attempts }) => attempts.map(({ tier, outcome }) => `${tier}: ${outcome}`);

function livingProcesses() {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,comm='], { encoding: 'utf8' }).trim().split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent, , ...name]) => ({ pid: Number(pid), parent: Number(parent), name: name.join(' ') }));
}

/** The browsers that one process has started. */
export const browsersOf = (pid) =>
  livingProcesses().filter(({ parent, name }) => parent === pid && /chrom|edge/i.test(name));

export const isRunning = (pid) => livingProcesses().some((one) => one.pid === pid);
