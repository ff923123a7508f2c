// Installs and builds whatever is missing or stale. It imports no package, and writes to standard error only.
// --force builds even when dist/ is current; --types also writes the type declarations.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));
const changedAt = (...path) => statSync(join(root, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command, args) {
  // A global install from git runs this script with settings that would send the packages elsewhere.
  const env = {
    ...process.env,
    npm_config_global: 'false',
    npm_config_location: 'project',
    npm_config_dry_run: 'false',
  };
  const shell = command === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(command, args, { cwd: root, env, shell, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`Set-up failed in: ${command} ${args.join(' ')}${error ? `\n${error.message}` : ''}`);
  process.exit(status ?? 1);
}

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  return Object.entries({ ...dependencies, ...devDependencies }).every(
    ([name, version]) =>
      existsSync(join(root, 'node_modules', name, 'package.json')) &&
      readJson('node_modules', name, 'package.json').version === version,
  );
}

function isBuilt() {
  const builtAt = changedAt('dist/cli.js');
  const sources = readdirSync(join(root, 'src'), { recursive: true }).map((path) => join('src', path));
  const scripts = readdirSync(join(root, 'scripts')).map((name) => join('scripts', name));
  return [...sources, 'package.json', ...scripts].every((path) => changedAt(path) < builtAt);
}

export function setUp({ force = false, types = false } = {}) {
  if (!isInstalled()) {
    console.error('Installing dependencies...');
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--no-json']);
  }
  if (force || !isBuilt()) run(process.execPath, ['scripts/build.js']);
  if (types && !existsSync(join(root, 'dist/index.d.ts'))) {
    run(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly', '--noCheck']);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  setUp({ force: process.argv.includes('--force'), types: process.argv.includes('--types') });
}
