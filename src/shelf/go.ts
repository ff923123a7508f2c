import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, posix } from 'node:path';
import { addTo, SitesiftError } from '../core/index.js';
import { GO, type Module, readBraces } from '../declarations/index.js';
import { listFiles } from '../store/index.js';
import { ApiPages } from './api-pages.js';
import type { Dependency, Ecosystem } from './ecosystem.js';
import { objectOf, type Project, readIfThere, textOf } from './project.js';
import { notFound } from './registry.js';

const NAME = /^[a-z\d][a-z\d-]*(?:\.[a-z\d-]+)+(?:\/[\w~-][\w.~-]*)*$/;
const NOT_API = /(?:^|\/)(?:internal|testdata|vendor|cmd|_?examples?)\/|_test\.go$/;

/** Module paths are stored where letter case may not count. */
const escaped = (text: string): string => text.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`);

async function required(project: Project): Promise<(Dependency & { isDirect: boolean })[]> {
  const text = await readIfThere(join(project.root, 'go.mod'));
  const { GOMODCACHE, GOPATH } = process.env;
  const cache = GOMODCACHE || join(GOPATH?.split(delimiter)[0] || join(homedir(), 'go'), 'pkg', 'mod');
  const replaced = new Map(
    Array.from(text.matchAll(/(\S+)(?: v\S+)? => (\S+)(?: v(\S+))?/g), ([, from, name, version]) => [
      from,
      { name, version },
    ]),
  );
  const blocks = text.match(/^require\s*(?:\([^)]*\)|.*)/gm) ?? [];
  return [...blocks.join('\n').matchAll(/^(?:require)?[ \t]*(\S+) v(\d[\w.+-]*)(.*)/gm)].flatMap(
    ([, own, stated, rest = '']) => {
      const { name = '', version } = replaced.get(own) ?? { name: own, version: stated };
      if (!version || !NAME.test(name)) return [];
      const folder = [join(cache, escaped(`${name}@v${version}`)), join(project.root, 'vendor', name)].find(existsSync);
      return { name, version, folder, isDirect: !rest.includes('// indirect') };
    },
  );
}

/** The first proxy in `GOPROXY`. The name of a private module is told to none. */
function proxyFor(name: string): string {
  const { GOPROXY, GONOPROXY, GOPRIVATE } = process.env;
  const isPrivate = (GONOPROXY || GOPRIVATE || '').split(',').some((glob) => {
    const pattern = glob
      .trim()
      .replace(/\/$/, '')
      .replace(/[^\w*/-]/g, '\\$&')
      .replaceAll('*', '[^/]*');
    return pattern && new RegExp(`^${pattern}(?:/|$)`).test(name);
  });
  const proxy = (GOPROXY || 'https://proxy.golang.org').split(/[,|]/).find((one) => /^https?:/.test(one));
  if (proxy && !isPrivate) return proxy;
  throw new SitesiftError('NO_PACKAGE', `Go is set up to ask no proxy for ${name}. Run \`go mod download\` first.`);
}

export const go: Ecosystem = {
  label: 'The Go module proxy',
  isName: (name) => NAME.test(name),
  normalise: (name) => name,
  dependencies: async (project) => (await required(project)).filter(({ isDirect }) => isDirect),
  findInstalled: async (project, name) => (await required(project)).find((one) => one.name === name),
  // A module is its repository at the tag.
  describe: async (folder, { name, version = '' }) => ({ name, version, folder }),
  async release({ name, version: exact, range }, registry) {
    const [proxy, path] = [{ url: proxyFor(name) }, escaped(name)];
    async function find(): Promise<string | undefined> {
      if (!range) return textOf(objectOf(await registry.json(proxy, `${path}/@latest`)).Version);
      const listed = (await registry.text(proxy, `${path}/@v/list`))?.split(/\s+/) ?? [];
      return (await import('semver')).default.maxSatisfying(listed, range) ?? undefined;
    }
    const version = exact ?? (await find())?.replace(/^v/, '');
    if (!version) throw notFound('The Go module proxy', `module ${name}${range ? ` ${range}` : ''}`);
    registry.endpoint = proxy;
    return { name, version, archive: `${path}/@v/v${escaped(version)}.zip` };
  },
  async api({ name, folder = '' }, context) {
    const api = new ApiPages({ language: 'go', toMarkdown: (doc) => doc }, context);
    const packages = new Map<string, Module[]>([['.', []]]);
    for (const file of folder ? listFiles(folder).filter((one) => one.endsWith('.go') && !NOT_API.test(one)) : []) {
      const module = readBraces(await api.read(join(folder, file)), GO);
      addTo(packages, posix.dirname(file), module);
    }
    for (const [path, modules] of packages) {
      const title = posix.join(name, path);
      const owner = posix.basename(title.replace(/[/.]v\d+$/, ''));
      const doc = modules.find((one) => one.doc.startsWith('Package '))?.doc ?? '';
      const declarations = modules.flatMap((one) => one.declarations);
      api.add({ path: path === '.' ? owner : path, title, doc, declarations: declarations.map((one) => [owner, one]) });
    }
    return api;
  },
};
