import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { type JsonObject, tryParseJson } from '../core/index.js';
import { RUST, readBraces } from '../declarations/index.js';
import { listFiles } from '../store/index.js';
import { ApiPages } from './api-pages.js';
import type { Dependency, Ecosystem } from './ecosystem.js';
import { listOf, namesIn, objectOf, type Project, readData, textOf, textsOf } from './project.js';
import { notFound } from './registry.js';

const NAME = /^[a-z][\w-]*$/i;
const cargoHome = (): string => process.env.CARGO_HOME ?? join(homedir(), '.cargo');
const manifestIn = (folder: string): Promise<JsonObject> => readData(join(folder, 'Cargo.toml'), 'toml');

/** Cargo reads a bare version as npm reads one after `^`. */
async function newest(versions: string[], range = '*'): Promise<string | undefined> {
  const clauses = range.split(',').map((clause) => clause.trim().replace(/^(?=\d[^*]*$)/, '^'));
  return (await import('semver')).default.maxSatisfying(versions, clauses.join(' ')) ?? undefined;
}

async function locked(project: Project, name: string, range?: string): Promise<Dependency | undefined> {
  const path = project.nearest('Cargo.lock');
  const lock = path ? await project.once(path, () => readData(path, 'toml')) : {};
  const entries = listOf(lock.package)
    .map(objectOf)
    .filter((one) => one.name === name);
  const version =
    entries.length > 0
      ? await newest(
          entries.map((one) => String(one.version)),
          range,
        )
      : undefined;
  if (!version) return undefined;
  const sources = join(cargoHome(), 'registry', 'src');
  const unpacked = namesIn(sources).map((registry) => join(sources, registry, `${name}-${version}`));
  const vendored = [`${name}-${version}`, ...(entries.length === 1 ? [name] : [])].map((one) =>
    join(project.root, 'vendor', one),
  );
  return { name, version, folder: [...unpacked, ...vendored].find((one) => existsSync(join(one, 'Cargo.toml'))) };
}

async function dependencies(project: Project): Promise<Dependency[]> {
  const root = await manifestIn(project.root);
  const workspace = objectOf(root.workspace);
  const manifests = [
    root,
    workspace,
    ...(await Promise.all(project.members(textsOf(workspace.members)).map(manifestIn))),
  ];
  const listed = manifests
    .flatMap((manifest) => [manifest, ...Object.values(objectOf(manifest.target)).map(objectOf)])
    .flatMap((table) =>
      ['dependencies', 'dev-dependencies', 'build-dependencies'].flatMap((kind) =>
        Object.entries(objectOf(table[kind])),
      ),
    );
  const found: Dependency[] = [];
  for (const [key, value] of listed) {
    const own = objectOf(value).workspace ? (objectOf(workspace.dependencies)[key] ?? value) : value;
    const { version, path, git, registry, package: renamed } = objectOf(own);
    const [name, range] = [textOf(renamed) ?? key, textOf(own) ?? textOf(version)];
    if (path || !NAME.test(name)) continue;
    const dependency = (await locked(project, name, range)) ?? { name, range: range?.replace(/^(?=\d[^*]*$)/, '^') };
    found.push({ ...dependency, isUnlisted: Boolean(git ?? registry) });
  }
  return found;
}

/** The sparse index that takes the place of crates.io in Cargo's settings, if one does. */
async function findIndex(project: Project): Promise<string> {
  for (const folder of [...project.folders.map((one) => join(one, '.cargo')), cargoHome()]) {
    const { source, registries } = await readData(join(folder, 'config.toml'), 'toml');
    const name = textOf(objectOf(objectOf(source)['crates-io'])['replace-with']) ?? '';
    const url = textOf(objectOf(objectOf(source)[name]).registry ?? objectOf(objectOf(registries)[name]).index);
    if (url?.startsWith('sparse+')) return url.slice('sparse+'.length);
  }
  return 'https://index.crates.io';
}

export const cargo: Ecosystem = {
  label: 'crates.io',
  isName: (name) => NAME.test(name),
  normalise: (name) => name.toLowerCase().replaceAll('_', '-'),
  dependencies,
  findInstalled: locked,
  async describe(folder, { name, version = '' }) {
    const { description, repository, documentation } = objectOf((await manifestIn(folder)).package);
    // docs.rs shows the comments that the API pages hold.
    const site = textOf(documentation)?.replace(/^https:\/\/docs\.rs\/.*/, '') || undefined;
    return { name, version, folder, site, description: textOf(description), repository: textOf(repository) };
  },
  async release({ name, version: exact, range }, registry) {
    const index = { url: await findIndex(registry.project) };
    const lower = name.toLowerCase();
    const prefix =
      lower.length < 4 ? ['1', '2', `3/${lower[0]}`][lower.length - 1] : `${lower.slice(0, 2)}/${lower.slice(2, 4)}`;
    const lines = (await registry.text(index, `${prefix}/${lower}`))
      ?.split('\n')
      .map((line) => objectOf(tryParseJson(line)));
    if (!lines) throw notFound('crates.io', `crate ${name}`);
    const offered = lines.flatMap(({ vers, yanked }) => (yanked && vers !== exact ? [] : (textOf(vers) ?? [])));
    const version = exact
      ? offered.find((one) => one === exact)
      : await newest(offered, range?.replace(/^(?=\d)/, '='));
    if (!version) throw notFound('crates.io', `version ${exact ?? range} of ${name}`);
    const pattern = String(objectOf(await registry.json(index, 'config.json')).dl);
    const values: Record<string, string | undefined> = { crate: name, version, prefix, lowerprefix: prefix };
    const template = pattern.includes('{') ? pattern : `${pattern}/{crate}/{version}/download`;
    return { name, version, archive: template.replace(/\{(\w+)\}/g, (_all, key) => values[key] ?? '') };
  },
  async api({ name, folder }, context) {
    const api = new ApiPages({ language: 'rust', toMarkdown: (doc) => doc }, context);
    const files = folder
      ? listFiles(folder).filter((file) => /^src\/(?!bin\/|main\.rs|.*\btests?\b).*\.rs$/.test(file))
      : [];
    for (const file of files.sort((a, b) => Number(b === 'src/lib.rs') - Number(a === 'src/lib.rs'))) {
      const { doc, declarations } = readBraces(await api.read(join(folder ?? '', file)), RUST);
      const path = file.replace(/^src\/|(?:\/mod)?\.rs$/g, '');
      const title = [name, ...(path === 'lib' ? [] : path.split('/'))].join('::');
      const items = declarations.filter((one) => one.doc || one.members.some((member) => member.doc));
      api.add({ path, title, doc, declarations: items.map((one) => ['', one]) });
    }
    return api;
  },
};
