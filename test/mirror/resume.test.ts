import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, watch } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editableSite, linking, snapshot, tree } from '../crawl/site.js';
import { CLI, folder, sitesift, start } from '../support/cli.js';
import { reply } from '../support/server.js';
import { mirror } from './support.js';

const COUNT = 120;
const CONCURRENCY = 4;

const command = (site, root) => ['crawl', `${site.url}/`, '-o', root, '--concurrency', String(CONCURRENCY)];

/** Runs the command, and signals it when the site has had so many more requests. */
async function interrupt(site, root, requests, signal) {
  const child = start(command(site, root));
  let left = requests;
  const count = () => --left === 0 && child.kill(signal);
  site.server.on('request', count);
  const [code] = await once(child, 'exit');
  site.server.off('request', count);
  return code;
}

test('a crawl that is killed at random moments ends as an unbroken one does, and repeats only what was in flight', async () => {
  const site = await editableSite(tree(COUNT));
  const { files } = await mirror(site);
  site.statuses.length = 0;
  const root = folder();
  const moments = fc.sample(fc.integer({ min: 2, max: 28 }), 4);
  expect(await interrupt(site, root, moments[0], 'SIGINT')).toBe(130);
  for (const moment of moments.slice(1)) expect(await interrupt(site, root, moment, 'SIGKILL')).toBe(null);
  const { code, stderr } = await sitesift(command(site, root));
  expect([code, stderr]).toEqual([0, expect.stringContaining(`Resumed an unfinished crawl.\n${COUNT} pages saved.`)]);
  expect(snapshot(root)).toEqual(files);
  expect(site.statuses.length).toBeLessThanOrEqual(COUNT + moments.length * CONCURRENCY);
});

test('a kill while files are written leaves no stray file, and no page taken for an edit', async () => {
  const site = await editableSite(tree(COUNT));
  const { root } = await mirror(site);
  for (const path in site.pages) site.pages[path] = site.pages[path].replace('plain', 'newer');
  const child = start(command(site, root));
  const watcher = watch(join(root, 'p'), () => child.kill('SIGKILL'));
  await once(child, 'exit');
  watcher.close();
  const { changes, files } = await mirror(site, {}, root);
  expect(changes.edited).toEqual([]);
  expect(files).toEqual((await mirror(site)).files);
});

test.skipIf(process.platform === 'win32')('a crawl that can write no more says so, and resumes', async () => {
  const site = await editableSite(tree(COUNT));
  const root = folder();
  // A limit on the size of files fails a write as a full disk does.
  const child = spawn('sh', ['-c', 'ulimit -f 600; exec "$@"', 'sh', process.execPath, CLI, ...command(site, root)]);
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^sitesift: Cannot use .*same command/)]);
  const { files, isResumed } = await mirror(site, {}, root);
  expect(site.statuses.length).toBeLessThanOrEqual(COUNT + CONCURRENCY);
  expect([isResumed, files]).toEqual([true, (await mirror(site)).files]);
});

test('a second run on the same folder is refused, and does the first no harm', async () => {
  const site = await editableSite({ '/': linking('home', '/slow') });
  const root = folder();
  const second = new Promise((resolve) => {
    site.pages['/slow'] = async (request, response) => {
      resolve(await sitesift(command(site, root)));
      reply(linking('slow'))(request, response);
    };
  });
  const first = await mirror(site, {}, root);
  expect(await second).toMatchObject({ code: 1, stderr: expect.stringContaining('Another sitesift is writing') });
  expect(first.changes.added).toEqual(['index.md', 'slow.md']);
  expect(existsSync(join(root, '.sitesift'))).toBe(false);
});
