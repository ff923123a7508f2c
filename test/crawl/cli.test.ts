import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, folder, jsonLines, sitesift, start } from '../support/cli.js';
import { redirect, reply, serve } from '../support/server.js';
import { collect, linking, tree } from './site.js';

test('the summary accounts for every URL, and a failed page makes the exit 3', async () => {
  const site = await serve({
    '/robots.txt': reply('User-agent: *\nDisallow: /no', { 'content-type': 'text/plain' }),
    '/': linking('home', '/a', '/gone', '/broken', '/no', '/file', '/loop', 'https://example.com/'),
    '/a': linking('a'),
    '/broken': reply('', {}, 500),
    '/file': reply(Buffer.from('\x89PNG\r\n', 'latin1')),
    '/loop': redirect('/loop'),
  });
  const { stdout, stderr, code } = await sitesift(['crawl', site.url, '--retries', '0']);
  const lines = jsonLines(stdout).map(({ url, error }) => `${url.slice(site.url.length)} ${error?.code ?? 'ok'}`);
  expect(lines.sort()).toEqual(['/ ok', '/a ok', '/broken HTTP_ERROR', '/gone DEAD_LINK', '/loop TOO_MANY_REDIRECTS']);
  expect(stderr).toContain('/broken answered 500');
  expect(stderr).toContain(
    '2 pages read, 1 dead link, 3 skipped (1 forbidden by robots.txt, 1 not a page, 1 out of scope), 2 failed.',
  );
  expect(code).toBe(3);
});

test('a crawl that ends after one page, or none, says why', async () => {
  const site = await serve({
    '/robots.txt': reply('User-agent: *\nDisallow: /no', { 'content-type': 'text/plain' }),
    '/docs/a': linking('a', '/guide/b', '/docs/gone'),
  });
  const [one, forbidden, missing] = await Promise.all(
    ['/docs/a', '/no', '/typo'].map((path) => sitesift(['crawl', site.url + path])),
  );
  expect(one).toMatchObject({ code: 0, stderr: expect.stringContaining(`links lead outside ${site.url}/docs/`) });
  expect(forbidden).toMatchObject({ code: 1, stderr: expect.stringContaining('robots.txt forbids the start URL') });
  expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining('404') });
});

test.each([[['--delay', 'soon']], [['--delay', '5-2']], [['--single-file']], [['-o', 'pages.json']]])(
  '%j is wrong usage',
  async (flags) => {
    const site = await serve({});
    expect((await sitesift(['crawl', site.url, ...flags])).code).toBe(2);
    expect(site.requests).toEqual([]);
  },
);

test('a closed pipe ends the crawl quietly', async () => {
  const site = await serve(tree(2000));
  const child = start(['crawl', site.url]);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(site.requests.length).toBeLessThan(1000);
});

test('a page that hangs or crashes its thread fails alone', async () => {
  const module = join(
    folder({
      'handler.mjs': `export function handle(page) {
        while (page.url.endsWith('/p/2'));
        if (page.url.endsWith('/p/5')) process.exit(1);
        if (page.url.endsWith('/p/7')) throw new Error('a slip');
        return { result: page.url, links: page.links() };
      }`,
    }),
    'handler.mjs',
  );
  const { Crawl } = await import(await bundledLoop());
  const site = await serve(tree(12, 11));
  const events = await collect(new Crawl({ start: [site.url], handlers: { page: { module } }, timeout: 1 }));
  const failures = events.flatMap(({ url, error }) => (error ? `${url.slice(-4)} ${error.message}` : [])).sort();
  expect(failures).toEqual([
    expect.stringMatching(/^\/p\/2 .*took more than/),
    expect.stringMatching(/^\/p\/5 .*crashed its thread/),
    expect.stringMatching(/^\/p\/7 .*a slip/),
  ]);
  expect(events.filter(({ kind }) => kind === 'page')).toHaveLength(9);
});

/** Threads need built files, and the package does not export the loop. */
async function bundledLoop() {
  const root = dirname(dirname(CLI));
  const outdir = join(root, '.cache', `loop-${process.pid}`);
  onTestFinished(() => rmSync(outdir, { recursive: true }));
  const entryPoints = { loop: 'src/crawl/loop.ts', 'examine.worker': 'src/crawl/handlers/examine.worker.ts' };
  await build({
    absWorkingDir: root,
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  return join(outdir, 'loop.js');
}
