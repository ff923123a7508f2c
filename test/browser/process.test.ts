// @module-tag browser
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folder, jsonLines, sitesift, start } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';
import { app, browsersOf, isRunning, PROSE } from './support.js';

const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;
const ROUTES = ['intro', 'setup', 'setup/linux', 'faq', 'api'];

/** Docs with one HTML page, whose routes link each to the next and to a place on itself. */
const DOCS = app(`const routes = ${JSON.stringify(ROUTES)}, route = location.hash.slice(2).split('?')[0] || 'home';
  fetch('/text/' + route).then((r) => r.text()).then((text) => show('<h1>' + text + '</h1>' + PROSE +
    '<p><a href="#/' + (routes[routes.indexOf(route) + 1] ?? '') + '">Next</a> <a href="#/' + route.replace('home', '') + '?id=top">Top</a></p>'))`);

test('a hash-routed site is crawled whole, though its browser is killed on the way, and none is left', async () => {
  const seen = new Set();
  const site = await serve({
    '/': DOCS,
    '*': (request, response) => {
      const [browser] = request.url.startsWith('/text/') ? browsersOf(crawl.pid) : [];
      if (browser) seen.add(browser.pid);
      if (request.url === '/text/faq' && seen.size === 1) process.kill(browser.pid, 'SIGKILL');
      else reply(`About ${request.url.slice('/text/'.length)}`, {}, browser ? 200 : 404)(request, response);
    },
  });
  const crawl = start(['crawl', `${site.url}/`]);
  const [output, [code]] = await Promise.all([text(crawl.stdout), once(crawl, 'close')]);
  const pages = jsonLines(output);
  expect(pages.map(({ url, markdown }) => [url.replace(site.url, ''), markdown?.split('\n')[0]])).toEqual([
    ['/', '# About home'],
    ...ROUTES.map((route) => [`/#/${route}`, `# About ${route}`]),
  ]);
  expect(pages.map(({ attempts }) => attempts.length)).toEqual([2, 1, 1, 1, 1, 1]);
  expect([code, seen.size]).toEqual([0, 2]);
  expect([...seen].filter(isRunning)).toEqual([]);
});

test.each(['SIGINT', 'SIGKILL'])('%s in the middle of a page leaves no browser', async (signal) => {
  let browsers = [];
  const site = await serve({
    '/': () => {
      browsers = browsersOf(child.pid);
      child.kill(signal);
    },
  });
  const child = start([site.url, '--tier', 'browser'], { env: { TMPDIR: folder() } });
  await once(child, 'close');
  expect(browsers).toHaveLength(1);
  await vi.waitFor(() => expect(isRunning(browsers[0].pid)).toBe(false), 20_000);
});

test('the library loads no browser for a static page, and after a rendered one lets Node end', async () => {
  const site = await serve({ '/static': page('Tides', PROSE), '/app': app('show(PROSE)') });
  const script = `import { createRequire } from 'node:module'; import { read } from '${LIBRARY}';
    const loaded = () => ['playwright', 'impit'].filter((name) => Object.keys(createRequire('${LIBRARY}').cache).join().includes(name));
    for (const [path, tier] of [['/static'], ['/static', 'impersonate'], ['/app']]) {
      await read('${site.url}' + path, { tier, cache: 'off' });
      console.log(JSON.stringify(loaded()));
    }`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script]);
  onTestFinished(() => void child.kill());
  const [output, [code]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  expect([code, ...jsonLines(output)]).toEqual([0, [], ['impit'], ['playwright', 'impit']]);
});

test('the command line saves a screenshot, a PDF and a snapshot that reads the same offline', async () => {
  const site = await serve({
    '/': app(`show('<h1>Tides</h1>' + PROSE + '<p><a href="/moon">The moon</a> is near.</p>')`),
  });
  const cwd = folder();
  const live = await sitesift([site.url, '--screenshot', 'a.png', '--pdf', 'a.pdf', '--snapshot', 'a.html'], { cwd });
  expect(live).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining(`(${site.url}/moon)`) });
  expect(await sitesift(['a.html'], { cwd })).toEqual(live);
  expect(['a.png', 'a.pdf'].map((name) => readFileSync(join(cwd, name)).toString('latin1', 1, 4))).toEqual([
    'PNG',
    'PDF',
  ]);
  expect((await sitesift(['a.html', '--screenshot', 'b.png'], { cwd })).code).toBe(2);
});

test('doctor passes on a sound machine, and says how to fix a broken one', async () => {
  const statuses = ({ stdout }) =>
    Object.fromEntries(jsonLines(stdout).map(({ name, status, detail }) => [name, `${status} ${detail}`]));
  const project = folder({ 'sitesift.config.json': '{ "browserPath": "/no/browser" }' });
  const sound = await sitesift(['doctor', '--json'], { cwd: project });
  expect(sound.code).toBe(0);
  expect(statuses(sound).settings).toMatch(/^warn "browserPath" .* was ignored/);
  expect(statuses(sound).browser).toMatch(/^ok \d+\.\d+/);

  const cwd = folder({ 'sitesift.config.json': '{ "timeout": "soon" }', file: '' });
  const broken = await sitesift(['doctor', '--json'], {
    cwd,
    env: { SITESIFT_HOME: join(cwd, 'file/home'), SITESIFT_BROWSER_PATH: '/no/browser' },
  });
  expect(broken.code).toBe(1);
  expect(statuses(broken)).toMatchObject({
    settings: expect.stringMatching(/^fail "timeout" in .* must be a number/),
    home: expect.stringMatching(/^fail .*set SITESIFT_HOME/),
    browser: expect.stringMatching(/^warn There is no browser at \/no\/browser\. Install/),
  });
});
