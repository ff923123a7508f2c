import { existsSync, realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { codeOf, type JsonObject } from '../../core/index.js';
import type { Api, ApiContext, Dependency, Ecosystem, Package } from '../ecosystem.js';
import { isInside, objectOf, type Project, readData, textOf, textsOf } from '../project.js';
import { notFound } from '../registry.js';
import { lockedVersion } from './locks.js';
import { endpointFor } from './settings.js';
import { readTypes } from './types.js';

const NAME = /^(?:@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/;
const ALIAS = /^npm:(@?[^@]+)(?:@(.*))?$/;
const SHORTHAND = /^(?:(github|gitlab|bitbucket):)?([\w.-]+\/[\w.-]+)$/;
const HOSTS: Record<string, string> = { github: 'github.com', gitlab: 'gitlab.com', bitbucket: 'bitbucket.org' };

const manifestIn = (folder: string): Promise<JsonObject> => readData(join(folder, 'package.json'), 'json');
const typesOf = (name: string): string => `@types/${name.replace(/^@(.*)\//, '$1__')}`;

function toPackage(manifest: JsonObject, { name, version = '' }: Dependency): Package {
  const written = textOf(manifest.repository) ?? textOf(objectOf(manifest.repository).url);
  const [, host = 'github', project] = SHORTHAND.exec(written ?? '') ?? [];
  return {
    name,
    version: textOf(manifest.version) ?? version,
    description: textOf(manifest.description),
    repository: project ? `https://${HOSTS[host]}/${project}` : written,
    directory: textOf(objectOf(manifest.repository).directory),
    site: textOf(manifest.homepage),
  };
}

async function findInstalled(project: Project, name: string, from = project.root): Promise<Dependency | undefined> {
  const link = [from, ...project.folders]
    .map((folder) => join(folder, 'node_modules', name))
    .find((folder) => existsSync(join(folder, 'package.json')));
  if (!link) return undefined;
  const folder = realpathSync(link);
  const isLinked = !folder.split(sep).includes('node_modules');
  if (isLinked && !project.allowsLocal && !isInside(folder, project.root)) return undefined;
  const { name: own, version } = await manifestIn(folder);
  const isNamed = typeof own === 'string' && NAME.test(own);
  return { name: isNamed ? own : name, version: textOf(version) ?? '0.0.0', folder, isUnlisted: isLinked };
}

async function toDependency(project: Project, folder: string, key: string, written: string): Promise<Dependency> {
  const [, name = key, range = written] = ALIAS.exec(written) ?? [];
  const isUnlisted = /[:/]/.test(range) && !range.startsWith('catalog:');
  // A damaged package is its own failure, which shows when it is read.
  const installed = await findInstalled(project, key, folder).catch(() => ({
    name,
    folder: join(folder, 'node_modules', key),
  }));
  if (installed) return { ...installed, ...(isUnlisted && { isUnlisted }) };
  const version = await lockedVersion(project, folder, key, written);
  return { name, version, range: range.startsWith('catalog:') ? undefined : range, isUnlisted };
}

async function dependencies(project: Project): Promise<Dependency[]> {
  const { workspaces } = await manifestIn(project.root);
  const pnpm = await readData(join(project.root, 'pnpm-workspace.yaml'), 'yaml');
  const patterns = [workspaces, objectOf(workspaces).packages, pnpm.packages].flatMap(textsOf);
  const folders = [project.root, ...project.members(patterns)];
  const manifests = await Promise.all(folders.map(manifestIn));
  const listed = manifests.flatMap((manifest, at) =>
    ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'].flatMap((kind) =>
      Object.entries(objectOf(manifest[kind])).map(([name, range]) => ({ name, range: String(range), at, kind })),
    ),
  );
  // A library's types are read with it.
  const covered = new Set([...manifests.slice(1).map(({ name }) => name), ...listed.map(({ name }) => typesOf(name))]);
  const found: Dependency[] = [];
  for (const { name, range, at, kind } of listed) {
    if (covered.has(name) || range.startsWith('workspace:') || !NAME.test(name)) continue;
    const dependency = await toDependency(project, folders[at] as string, name, range);
    if (dependency.version || /^(?:dev)?[dD]ependencies$/.test(kind)) found.push(dependency);
  }
  return found;
}

/** A package without declarations of its own may have them in DefinitelyTyped, numbered by its major and minor version. */
async function api(found: Package, context: ApiContext): Promise<Api> {
  const own = found.folder ? await readTypes(found, context) : { pages: [], unread: 0 };
  if (own.pages.length > 0 || found.name.startsWith('@types/')) return own;
  const name = typesOf(found.name);
  const line = (version = ''): string => /^(?:0\.)?\d+/.exec(version)?.[0] ?? '';
  const installed = await findInstalled(context.project, name);
  const types =
    installed && line(installed.version) === line(found.version)
      ? installed
      : ((await context.download?.({ name, range: line(found.version) }).catch((error) => {
          if (codeOf(error) === 'ABORTED') throw error;
        })) ?? installed);
  if (!types?.folder) return own;
  const { pages, unread } = await readTypes({ ...found, folder: types.folder }, context);
  const isForVersion = line(types.version) === line(found.version);
  return { pages, unread, origin: { location: `${name} ${types.version}`, isForVersion } };
}

export const npm: Ecosystem = {
  label: 'npm',
  isName: (name) => NAME.test(name),
  normalise: (name) => name,
  dependencies,
  findInstalled,
  api,
  describe: async (folder, dependency) => ({ ...toPackage(await manifestIn(folder), dependency), folder }),
  async release({ name, version: exact, range = 'latest' }, registry) {
    const endpoint = await endpointFor(registry.project, name);
    const path = name.replace('/', '%2f');
    const one = exact && (await registry.json(endpoint, `${path}/${encodeURIComponent(exact)}`).catch(() => undefined));
    let manifest = objectOf(one);
    if (!manifest.dist) {
      const listing = await registry.json(
        endpoint,
        path,
        'application/vnd.npm.install-v1+json, application/json;q=0.8',
      );
      if (!listing) throw notFound('npm', `package ${name}`);
      const [versions, tags] = [objectOf(objectOf(listing).versions), objectOf(objectOf(listing)['dist-tags'])];
      const { default: semver } = await import('semver');
      const tagged = textOf(tags[range]) ?? (semver.satisfies(String(tags.latest), range) && String(tags.latest));
      const version = exact ?? (tagged || semver.maxSatisfying(Object.keys(versions), range));
      manifest = objectOf(versions[version ?? '']);
      if (!manifest.version) throw notFound('npm', `version ${exact ?? range} of ${name}`);
    }
    return { ...toPackage(manifest, { name }), archive: textOf(objectOf(manifest.dist).tarball) };
  },
};
