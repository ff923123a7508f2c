// What programs written against release 4461f97 rely on.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../serve/support.js';
import { CLI, folder } from '../support/cli.js';
import { startSite } from './site.js';
import { surfaceOf } from './surface.js';

const ROOT = dirname(dirname(CLI));
const released = (name) => readFileSync(new URL(`4461f97/${name}`, import.meta.url), 'utf8');

test('every export, member, flag, setting, route and tool is still there', async () => {
  const surface = await surfaceOf(dirname(CLI), (await startServer()).url);
  const gone = Object.entries(JSON.parse(released('surface.json'))).flatMap(([part, names]) =>
    names.split(' ').flatMap((name) => (surface[part]?.split(' ').includes(name) ? [] : `${part}: ${name}`)),
  );
  expect(gone).toEqual([]);
});

test('a program with each export and option compiles, and runs without a warning', { timeout: 180_000 }, async () => {
  const cwd = folder({ 'program.ts': released('program.ts'), 'package.json': '{ "type": "module" }' });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/sitesift'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/@types'), join(cwd, 'node_modules/@types'), 'junction');
  const node = (...args) => promisify(execFile)(process.execPath, args, { cwd }).catch((error) => error);
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
  expect((await node(tsc, 'program.ts', ...flags)).stdout).toBe('');

  const site = await startSite();
  onTestFinished(site.close);
  site.stalled.add('/stalled');
  site.pages['/robots.txt'] = 'User-agent: *\nDisallow: /private/';
  expect(await node('program.js', site.url)).toMatchObject({ stderr: '', stdout: 'All held.\n' });
  expect(site.requests[0].headers).toMatchObject({
    'x-crew': 'ada',
    cookie: 'a=1; b=2; jar=1',
    'user-agent': 'compat',
  });
  expect(site.requests.filter(({ method }) => method === 'POST')).toMatchObject([{ path: '/shop' }]);
});
