import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { CLI, folder } from '../support/cli.js';
import { page, serve } from '../support/server.js';

const ROOT = dirname(dirname(CLI));
const PROGRAM = `
import { extract, mirror, read, type ReadOptions, SitesiftError } from 'sitesift';
import { convert } from 'sitesift/convert';

const url = process.argv[2] as string;
const options: ReadOptions = { timeout: 30, select: ['h1'], minQuality: 0 };
// @ts-expect-error An option has its own type.
const wrong: ReadOptions = { keep: 'all' };
const titles: string[] = await extract<string>(url, { css: 'h1' });
const { changes } = await mirror(url, { output: 'docs', onWarning() {} });
const error = await read(url, wrong).catch((thrown: unknown) => thrown);
console.log((await read(url, options)).markdown, titles, changes[0]?.file, convert('<h1>Moon</h1>').markdown);
console.log(error instanceof SitesiftError && error.code === 'USAGE' && /src.operations.fields\\.ts:/.test(error.stack ?? ''));
`;

test('the packed tarball installs in an empty folder, does the main job, and has types', {
  timeout: 300_000,
}, async () => {
  const cwd = folder({ 'package.json': '{ "type": "module" }', 'program.ts': PROGRAM });
  const run = (command, args, at = cwd) =>
    promisify(execFile)(command, args, {
      cwd: at,
      env: { ...process.env, NODE_EXTRA_CA_CERTS: process.env.TEST_CA_CERTS },
      shell: process.platform === 'win32' && command !== 'node',
    });
  // Other tests are using dist/, so it must not be built again.
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', cwd], ROOT);
  const tarball = readdirSync(cwd).find((name) => name.endsWith('.tgz'));
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', `./${tarball}`]);
  expect(readFileSync(join(cwd, 'node_modules/sitesift/README.md'), 'utf8')).toContain('# sitesift');

  const site = await serve({ '/': page('Tides') });
  expect((await run(join(cwd, 'node_modules/.bin/sitesift'), [site.url])).stdout).toBe(
    '# Tides\n\nThis page is about Tides.\n',
  );
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
  const checked = await run('node', [join(ROOT, 'node_modules/typescript/bin/tsc'), 'program.ts', ...flags]).catch(
    (error) => error,
  );
  expect(checked.stdout).toBe('');
  expect((await run('node', ['--enable-source-maps', 'program.js', site.url])).stdout).toBe(
    "# Tides [ 'Tides' ] index.md # Moon\ntrue\n",
  );
});
