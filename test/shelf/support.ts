import { execFileSync } from 'node:child_process';
import { create } from 'tar';
import { vi } from 'vitest';
import { folder } from '../support/cli.js';
import { reply } from '../support/server.js';

export const json = (value) => reply(JSON.stringify(value), { 'content-type': 'application/json' });

export const under = (prefix, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${prefix}/${path}`, text]));

export const npmPackage = (name, version, files = {}, fields = {}) => ({
  'package.json': JSON.stringify({ name, version, ...fields }),
  'README.md': `# ${name}\n\nVersion ${version} of ${name} measures the rain that falls on a roof.`,
  ...files,
});

export const installed = (name, ...rest) => under(`node_modules/${name}`, npmPackage(name, ...rest));

export const tarball = (top, files) =>
  reply(create({ cwd: folder(under(top, files)), gzip: true, sync: true }, [top]).read(), {
    'content-type': 'application/octet-stream',
  });

/** A git repository with a commit for each tag. */
export function repository(tags) {
  const root = folder();
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@t.example', ...args], { cwd: root });
  git('init', '-q');
  for (const [tag, files] of Object.entries(tags)) {
    git('--work-tree', folder(files), 'add', '-A');
    git('commit', '-qm', tag);
    git('tag', tag);
  }
  return root;
}

/** An empty shelf, and no package manager's settings or packages of this machine. */
export function isolate(variables = {}) {
  const home = folder();
  const closed = 'http://127.0.0.1:9/';
  const own = {
    SITESIFT_HOME: home,
    HOME: home,
    CARGO_HOME: home,
    GOMODCACHE: home,
    CONDA_PREFIX: home,
    VIRTUAL_ENV: '',
  };
  const registries = {
    npm_config_registry: closed,
    npm_config_userconfig: `${home}/.npmrc`,
    PIP_INDEX_URL: closed,
    GOPROXY: 'off',
  };
  for (const name of Object.keys(process.env)) if (/^(npm_config_|UV_)/i.test(name)) vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries({ ...own, ...registries, ...variables })) vi.stubEnv(name, value);
  return home;
}
