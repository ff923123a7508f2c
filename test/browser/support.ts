import { execFileSync } from 'node:child_process';
import { afterAll, onTestFinished } from 'vitest';
import { PooledBrowser } from '../../src/browser/pool.js';
import { Reader } from '../../src/read/index.js';

/** Keeps the pooled browser running from one test of a file to the next. */
export function shareBrowser() {
  const browser = PooledBrowser.acquire({}, false);
  afterAll(() => browser.release());
  return browser;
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

/** The living processes that `parent` has started. */
export function childrenOf(parent) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,comm='], { encoding: 'utf8' }).trim().split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, ppid, state, name]) => Number(ppid) === parent && !state.startsWith('Z') && name !== 'ps')
    .map(([pid, , , ...name]) => ({ pid: Number(pid), name: name.join(' ') }));
}

export const browsersOf = (parent) => childrenOf(parent).filter(({ name }) => /chrom|edge/i.test(name));
