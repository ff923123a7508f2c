import { beforeEach, expect, test } from 'vitest';
import { dependenciesOf, Project } from '../../src/shelf/index.js';
import { newest } from '../../src/shelf/pypi/versions.js';
import { findTag } from '../../src/shelf/repository.js';
import { parseSpec } from '../../src/shelf/wanted.js';
import { folder } from '../support/cli.js';
import { installed, isolate } from './support.js';

beforeEach(() => void isolate());

async function versionsIn(files) {
  const { wanted, errors } = await dependenciesOf(new Project(folder(files), true, () => undefined));
  return [
    ...wanted.map(({ name, version, range }) => `${name} ${version ?? range}`),
    ...errors.map(({ code }) => code),
  ];
}

const MANIFEST = JSON.stringify({ dependencies: { '@acme/rain': '^1.0.0' }, devDependencies: { old: 'npm:sun@^2' } });

test.each(
  Object.entries({
    'package-lock.json': JSON.stringify({
      packages: {
        'node_modules/@acme/rain': { version: '1.2.3' },
        'node_modules/old': { name: 'sun', version: '2.0.1' },
        'node_modules/other': { version: '9.0.0' },
      },
    }),
    'pnpm-lock.yaml':
      "lockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:\n      '@acme/rain':\n        specifier: ^1.0.0\n        version: 1.2.3(react@18.0.0)\n    devDependencies:\n      old:\n        version: sun@2.0.1\n",
    'yarn.lock':
      '"@acme/rain@^0.9.0":\r\n  version "0.9.0"\r\n\r\n"@acme/rain@^1.0.0", "@acme/rain@^1.1.0":\r\n  version "1.2.3"\r\n\r\n"old@npm:sun@^2":\r\n  version: 2.0.1\r\n',
    'bun.lock':
      '{\n "packages": {\n  "@acme/rain": ["@acme/rain@1.2.3", "", {}, "sha"],\n  "old": ["sun@2.0.1"],\n },\n}',
  }),
)('%s gives the exact versions of the direct dependencies', async (name, lock) => {
  expect(await versionsIn({ 'package.json': MANIFEST, [name]: lock })).toEqual(['@acme/rain 1.2.3', 'sun 2.0.1']);
});

test("a workspace gives its members' dependencies, and what is installed wins", async () => {
  const files = {
    'package.json': JSON.stringify({ workspaces: ['packages/*'], devDependencies: { '@types/rain': '1' } }),
    'packages/a/package.json': JSON.stringify({ name: 'a', dependencies: { b: '*', rain: '^1' } }),
    'packages/b/package.json': JSON.stringify({ name: 'b', dependencies: { sun: '~2.1' } }),
    ...installed('rain', '1.4.0'),
  };
  expect(await versionsIn(files)).toEqual(['rain 1.4.0', 'sun ~2.1']);
});

test('Python projects are read from their manifests, locks and environments', async () => {
  const pyproject =
    '[project]\nname = "app"\ndependencies = ["Rain_Gauge[cli]>=1", "tomli; python_version<\'3.11\'"]\n';
  const lock = '[[package]]\nname = "rain-gauge"\nversion = "1.5"\n[[package]]\nname = "indirect"\nversion = "3"\n';
  expect(await versionsIn({ 'pyproject.toml': pyproject, 'uv.lock': lock })).toEqual(['rain-gauge 1.5']);
  const poetry = '[tool.poetry.dependencies]\npython = "^3.10"\nrain-gauge = { version = "^1.0" }\n';
  expect(await versionsIn({ 'pyproject.toml': poetry, 'poetry.lock': lock })).toEqual(['rain-gauge 1.5']);
  expect(
    await versionsIn({
      'requirements.txt': Buffer.from(
        '\ufeff-r base.in\r\nsun==2.0 \\\r\n  --hash=sha256:00\r\n    # via -r app.in\r\nidna==3\r\n    # via sun\r\n',
        'utf16le',
      ),
      'base.in': 'wind>=1  # a comment\nhail~=4.1\n',
      '.venv/lib/python3.12/site-packages/Wind-1.7.dist-info/METADATA': 'Name: Wind',
    }),
  ).toEqual(['wind 1.7', 'hail ~=4.1', 'sun 2.0']);
});

test('Cargo and Go are read too, and a broken manifest costs only its own packages', async () => {
  const files = {
    'package.json': '{ "dependencies": ',
    'Cargo.toml': '[dependencies]\nrand = "0.8"\nown = { path = "own" }\nser = { package = "serde", version = "1" }\n',
    'Cargo.lock': ['rand 0.7.3', 'rand 0.8.5', 'serde 1.0.200']
      .map((one) => `[[package]]\nname = "${one.replace(' ', '"\nversion = "')}"\n`)
      .join(''),
    'go.mod': 'module app\n\nrequire (\n\tcode.example/Rain/v2 v2.1.0\n\tcode.example/x v1.0.0 // indirect\n)\n',
  };
  expect(await versionsIn(files)).toEqual([
    'rand 0.8.5',
    'serde 1.0.200',
    'code.example/Rain/v2 2.1.0',
    'BAD_MANIFEST',
  ]);
});

test.each([
  ['@acme/rain@1.2.3', { name: '@acme/rain', version: '1.2.3' }],
  ['rain@3', { name: 'rain', range: '3' }],
  ['socket.io', { name: 'socket.io' }],
  ['requests==2.31', { ecosystem: 'pypi', name: 'requests', version: '2.31' }],
  ['go:code.example/a@v1.2.3', { ecosystem: 'go', name: 'code.example/a', version: '1.2.3' }],
])('%s names a package', (text, spec) => expect(parseSpec(text)).toEqual(spec));

test("Python's ranges choose the newest final version", () => {
  const versions = ['1.9', '1.10.2', '2.0', '2.1rc1'];
  expect(['', '<2', '~=1.9', '1.9', '>=1,!=2.*', '>3'].map((range) => newest(versions, range))).toEqual([
    '2.0',
    '1.10.2',
    '1.10.2',
    '1.9',
    '1.10.2',
    undefined,
  ]);
});

test('a release has the tag of its own package', () => {
  const tagOf = (...tags) => findTag(tags, { name: '@acme/rain', version: '2.1.0' });
  expect(tagOf('v2.1.0', '@acme/sun@2.1.0', '@acme/rain@2.1.0')).toBe('@acme/rain@2.1.0');
  expect([tagOf('rel_2_1_0'), tagOf('2.1'), tagOf('sun-2.1.0', 'v2.1.0-rc.1', 'v2.10')]).toEqual([
    'rel_2_1_0',
    '2.1',
    undefined,
  ]);
});
