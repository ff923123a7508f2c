import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { estimateTokens } from '../../src/content/index.js';
import { docs, search } from '../../src/index.js';
import { prose, startMcp } from '../serve/support.js';
import { folder, jsonLines, sitesift } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';
import { installed, isolate, json, npmPackage, repository, tarball, under } from './support.js';

const GUIDE = '# Gutters\n\nClear the leaves from every gutter before the first storm of the autumn arrives.';
const TYPES =
  '/** Counts the drops.\n * @param roof - Where they fall. */\nexport declare function countDrops(roof: string): number;';
const dependingOn = (...names) => ({
  'package.json': JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, '*'])) }),
});
const pagesOf = ({ dir }) => JSON.parse(readFileSync(join(dir, 'contents.json'), 'utf8')).map(({ file }) => file);

test("a project's docs are added offline, searched, followed through an upgrade and made a skill", async () => {
  isolate();
  const files = { 'docs/gutters.md': GUIDE, 'index.d.ts': TYPES, 'CONTRIBUTING.md': '# Send patches' };
  const cwd = folder({
    ...dependingOn('rain', 'absent', 'sun'),
    ...installed('rain', '1.0.0', files),
    ...installed('sun', '3.0.0'),
  });
  const added = await sitesift(['docs', 'add', '--offline', '--json'], { cwd });
  expect([added.code, added.stderr]).toEqual([3, expect.stringMatching(/absent is not installed/)]);
  const [rain] = jsonLines(added.stdout);
  expect(rain).toMatchObject({ name: 'rain', version: '1.0.0', pages: 3, source: 'package (2); declarations (1)' });

  const at = { project: cwd };
  expect((await search('countDrops', at))[0]).toMatchObject({
    library: 'rain',
    text: expect.stringContaining('`roof`: Where they fall.'),
  });
  expect((await search('what does sun measure on a roof', at)).map(({ library }) => library)).toEqual(['sun']);
  await expect(search('roof', { library: 'rian' })).rejects.toMatchObject({
    code: 'NO_LIBRARY',
    message: /It has rain/,
  });

  for (const [path, text] of Object.entries(installed('rain', '2.0.0'))) writeFileSync(join(cwd, path), text);
  const warnings = [];
  await search('roof', { ...at, library: 'rain', onWarning: (message) => warnings.push(message) });
  expect(warnings.join()).toContain('the project uses 2.0.0');
  const synced = await docs.sync({ ...at, offline: true });
  expect(synced.libraries.map(({ version, change }) => `${version} ${change}`)).toEqual([
    '2.0.0 added',
    '3.0.0 unchanged',
  ]);
  const older = folder({ ...dependingOn('rain'), ...installed('rain', '1.0.0') });
  const versionFor = async (project) => (await search('roof', { project, library: 'rain' }))[0].version;
  expect([await versionFor(cwd), await versionFor(older)]).toEqual(['2.0.0', '1.0.0']);

  expect((await sitesift(['skill', 'docs:rain', '--install'], { cwd })).code).toBe(0);
  expect(readFileSync(join(cwd, '.agents/skills/rain/SKILL.md'), 'utf8')).toMatch(
    /description: rain 2\.0\.0 doc.*gutters\.md/s,
  );
  await docs.remove('rain@1.0.0');
  expect((await docs.list()).map(({ name, version }) => name + version)).toEqual(['rain2.0.0', 'sun3.0.0']);
});

test("a release joins its archive, its tag and its site, without copies, from the user's registry", async () => {
  const routes = {};
  const { url, requests } = await serve(routes);
  const home = isolate({ npm_config_registry: `${url}/npm/` });
  writeFileSync(join(home, '.npmrc'), `${url.replace('http:', '')}/npm/:_authToken=secret`);
  const git = repository({
    'v1.0.0': { ...npmPackage('rain', '1.0.0'), 'docs/gutters.md': GUIDE, 'test/README.md': '# Certificates' },
    'v2.0.0': { 'docs/barrels.md': '# Barrels\n\nOnly the second version stores water in barrels.' },
  });
  const site = await serve({
    '/': page('Rain', `${prose('storms')}<a href="/gutters">Gutters</a>`),
    '/gutters': page('Gutters', `<p>${GUIDE.split('\n').at(-1)}</p>`),
  });
  const links = { repository: { url: `git+${pathToFileURL(git)}` }, homepage: site.url };
  const release = (version) => ({ name: 'rain', version, dist: { tarball: `${url}/npm/rain.tgz` } });
  routes['/npm/rain'] = json({
    'dist-tags': { latest: '2.0.0' },
    versions: { '1.0.0': release('1.0.0'), '2.0.0': release('2.0.0') },
  });
  routes['/npm/rain.tgz'] = tarball('package', npmPackage('rain', '1.0.0', {}, links));

  const onWarning = () => undefined;
  const { libraries, failures } = await docs.add(['rain@1', 'nothing'], { project: folder(), onWarning });
  expect(failures).toMatchObject([{ error: { code: 'NO_PACKAGE' } }]);
  expect(pagesOf(libraries[0])).toEqual(['package/README.md', 'repository/docs/gutters.md', 'site/index.md']);
  expect(libraries[0].source).toMatch(/at v1\.0\.0 \(1\); site .* \(1, may be for another version\)/);
  expect((await docs.ask('rain@1.0.0', 'storms', { project: folder(), onWarning }))[0].isForVersion).toBe(false);
  expect(requests.every(({ headers }) => headers.authorization === 'Bearer secret')).toBe(true);
  expect(site.requests.some(({ headers }) => headers.authorization)).toBe(false);
});

test("a Python release is read from its source distribution, and its site at the version's path", async () => {
  const routes = {};
  const { url } = await serve(routes);
  isolate({ PIP_INDEX_URL: `${url}/simple` });
  Object.assign(routes, {
    '/simple/rain-gauge/':
      '<a href="/rain_gauge-1.2.tar.gz#sha256=0">a</a><a href="/rain_gauge-1.3.tar.gz" data-yanked>b</a>',
    '/rain_gauge-1.2.tar.gz': tarball('rain_gauge-1.2', {
      'PKG-INFO': `Name: rain-gauge\nVersion: 1.2\nProject-URL: Documentation, ${url}/en/latest/\n\nRain\n====\n\nIt measures \`\`rain\`\`.`,
      'docs/api.rst': 'API\n===\n\n.. autofunction:: rain.measure\n',
      'src/rain/__init__.py': 'from ._core import measure, empty',
      'src/rain/_core.py':
        'def measure(roof):\n    """Gives the depth of the water on a roof, in millimetres."""\ndef empty(): pass\ndef hidden():\n    "No."',
    }),
    '/en/latest/': page('Rain', prose('futures')),
    '/en/1.2/': page('Rain', prose('storms')),
  });
  const [library] = (await docs.add('pypi:Rain_Gauge', { project: folder() })).libraries;
  expect(library).toMatchObject({
    name: 'rain-gauge',
    version: '1.2',
    source: `package (2); declarations (1); site ${url}/en/1.2/ (1)`,
  });
  const read = (file) => readFileSync(join(library.dir, file), 'utf8');
  expect(read('package/docs/api.md')).toContain('def measure(roof)\n```\n\nGives the depth');
  expect(read('api/rain._core.md').match(/^## .*/gm)).toEqual(['## `rain.empty`']);
});

test('crates and Go modules come from their registries', async () => {
  const routes = {};
  const { url } = await serve(routes);
  const home = isolate({ GOPROXY: `${url}/go,direct` });
  writeFileSync(
    join(home, 'config.toml'),
    `[source.crates-io]\nreplace-with = "m"\n[source.m]\nregistry = "sparse+${url}/"`,
  );
  const module = under('code.example/Sun@v1.1.0', {
    'go.mod': '',
    'sun.go': 'package sun\n\n// Rise starts the day.\nfunc Rise() {}\n',
  });
  Object.assign(routes, {
    '/config.json': json({ dl: `${url}/dl` }),
    '/ra/in/rain': reply('{"vers":"0.2.0"}\n{"vers":"0.3.0","yanked":true}\n', { 'content-type': 'text/plain' }),
    '/dl/rain/0.2.0/download': tarball('rain-0.2.0', {
      'Cargo.toml': '',
      'src/lib.rs': '/// Starts a shower.\npub fn fall() {}',
    }),
    '/go/code.example/!sun/@latest': json({ Version: 'v1.1.0' }),
    '/go/code.example/!sun/@v/v1.1.0.zip': reply(
      zipSync(Object.fromEntries(Object.entries(module).map(([path, text]) => [path, Buffer.from(text)]))),
    ),
  });
  const project = folder();
  expect(await docs.ask('cargo:rain', 'shower', { project })).toMatchObject([
    { version: '0.2.0', text: /pub fn fall\(\)/ },
  ]);
  expect(await docs.ask('go:code.example/Sun', 'sun.Rise', { project })).toMatchObject([
    { version: '1.1.0', text: /starts the day/ },
  ]);
});

test('a folder is added under a name and follows its files, and a damaged entry costs only itself', async () => {
  isolate();
  const source = folder({ 'gutters.md': GUIDE });
  const at = { project: folder() };
  const [added] = (await docs.add(source, { ...at, name: 'roofing' })).libraries;
  writeFileSync(join(source, 'tiles.md'), '# Tiles\n\nSlate lasts for a century.');
  expect((await docs.sync(at)).libraries).toMatchObject([{ name: 'roofing', pages: 2, change: 'changed' }]);
  writeFileSync(join(added.dir, 'library.json'), '{ "format": 99 }');
  const warnings = [];
  expect(await docs.list({ onWarning: (message) => warnings.push(message) })).toEqual([]);
  expect(warnings.join()).toContain('newer sitesift');
});

test("a linked package does not take the place of its release, and a library's spoken name is understood", async () => {
  isolate();
  const fork = folder({
    ...dependingOn('rain'),
    ...under('fork', npmPackage('rain', '1.0.0', { 'README.md': '# Fork\n\nIt measures snow on a roof.' })),
    'node_modules/.keep': '',
  });
  symlinkSync(join(fork, 'fork'), join(fork, 'node_modules/rain'));
  const plain = folder({ ...dependingOn('rain'), ...installed('rain', '1.0.0') });
  const textIn = async (project) => (await docs.ask('Rain.js', 'roof', { project, offline: true }))[0].text;
  expect([await textIn(plain), await textIn(fork), await textIn(plain)].map((text) => text.includes('snow'))).toEqual([
    false,
    true,
    false,
  ]);
});

test('over MCP one call answers from an installed package, and nothing else local is read', async () => {
  isolate();
  const site = await serve({ '/': page('Private') });
  const secret = folder(npmPackage('linked', '1.0.0', { 'README.md': '# Secret\n\nThe combination.' }));
  const long = `# Gutters\n\n${Array.from({ length: 30 }, (_, n) => `## Gutter ${n}\n\n${prose('gutters', 30)}`).join('\n\n')}`;
  const escaping = `Notes\n=====\n\nThe combination is:\n\n.. include:: ../../../notes.txt\n`;
  const cwd = folder({
    ...dependingOn('rain'),
    'notes.txt': 'swordfish',
    ...installed(
      'rain',
      '1.0.0',
      { 'docs/gutters.md': long, 'docs/notes.rst': escaping },
      { homepage: site.url, repository: pathToFileURL(secret).href },
    ),
  });
  symlinkSync(secret, join(cwd, 'node_modules/linked'));
  const { client } = await startMcp([], cwd);
  const ask = async (library, question) =>
    (await client.callTool({ name: 'docs', arguments: { library, question } })).content[0].text;
  const answer = await ask('rain', 'gutters');
  expect(answer).toMatch(/^rain@1\.0\.0 .*gutters\.md.*private address/s);
  expect(estimateTokens(answer)).toBeLessThan(2000);
  expect(await ask('rain', 'combination')).not.toContain('swordfish');
  expect(await ask(secret, 'combination')).toMatch(/^LOCAL_FILE/);
  expect(await ask('linked', 'combination')).toMatch(/^PRIVATE_ADDRESS/);
  expect(site.requests).toEqual([]);
});
