import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import type { Dependency, Package } from '../ecosystem.js';
import { namesIn, type Project, readIfThere } from '../project.js';
import { normalise } from './versions.js';

export const METADATA_FOLDER = /([^-\\/]+)-([^-\\/]+?)(?:-py[\d.]+)?\.(?:dist|egg)-info$/;

function packageFoldersOf(prefix: string): string[] {
  const pythons = namesIn(join(prefix, 'lib')).filter((name) => /^(?:python|pypy)3/.test(name));
  return [
    ...pythons.flatMap((python) => ['site-packages', 'dist-packages'].map((name) => join(prefix, 'lib', python, name))),
    join(prefix, 'Lib', 'site-packages'),
  ].filter(existsSync);
}

/** Where the project's Python keeps packages. No Python is started to ask, since it would run their code. */
function packageFolders(project: Project): { folders: string[]; isShared: boolean } {
  const { VIRTUAL_ENV, CONDA_PREFIX, PATH = '' } = process.env;
  const own = ['.venv', 'venv', 'env', '.env'].map((name) => join(project.root, name));
  const folders = [...own, VIRTUAL_ENV, project.nearest('.venv')]
    .map((prefix) => (prefix ? packageFoldersOf(prefix) : []))
    .find(({ length }) => length > 0);
  if (folders) return { folders, isShared: false };
  const hasPython = (folder: string): boolean => ['python3', 'python.exe'].some((one) => existsSync(join(folder, one)));
  const bin = PATH.split(delimiter).find(hasPython);
  const system = [join(homedir(), '.local'), ...(bin ? [dirname(bin), bin, join(dirname(bin), 'local')] : [])];
  return { folders: (CONDA_PREFIX ? [CONDA_PREFIX] : system).flatMap(packageFoldersOf), isShared: true };
}

export interface Installed extends Dependency {
  /** It is in no environment of the project's own, so it says less than the project's files do. */
  isShared: boolean;
}

export async function findInstalled(project: Project, name: string): Promise<Installed | undefined> {
  const all = await project.once('python', async () => {
    const { folders, isShared } = packageFolders(project);
    const found = folders.flatMap((packages) =>
      namesIn(packages).flatMap((entry) => {
        const [, own, version] = METADATA_FOLDER.exec(entry) ?? [];
        return own ? { name: normalise(own), version, folder: join(packages, entry), isShared } : [];
      }),
    );
    return new Map(found.reverse().map((one) => [one.name, one]));
  });
  return all.get(normalise(name));
}

/** The repository and the docs, among the links that a package labels as it likes. */
export function linksAmong(links: [label: string, url: string][]): Pick<Package, 'repository' | 'site'> {
  const labelled = (label: RegExp): string | undefined => links.find(([one]) => label.test(one))?.[1];
  const onForge = links.map(
    ([, url]) => /^https:\/\/(?:github|gitlab)\.com\/(?!sponsors\/)[^/]+\/[^/#?]+/.exec(url)?.[0],
  );
  return {
    repository: labelled(/^(?:source|repo|code$|github$)/i) ?? onForge.find(Boolean),
    site: labelled(/^doc(?!.*change)/i) ?? labelled(/^home/i),
  };
}

export const readmeOf = (text: string | undefined, type = ''): Package['readme'] =>
  text?.trim() && text.trim() !== 'UNKNOWN'
    ? { file: /markdown/i.test(type) || (!type && /^(?:#+ |```)/m.test(text)) ? 'README.md' : 'README.rst', text }
    : undefined;

/** Reads the metadata of an installed package, an unpacked wheel or a source distribution. */
export async function describe(folder: string, { name, version = '' }: Dependency): Promise<Package> {
  const inWheel = namesIn(folder).find((entry) => entry.endsWith('.dist-info'));
  const own = inWheel ? join(folder, inWheel) : folder;
  const text = (await readIfThere(join(own, 'METADATA'))) || (await readIfThere(join(own, 'PKG-INFO')));
  const [head = '', body] = text.replaceAll('\r\n', '\n').split(/\n\n([\s\S]*)/);
  const values = (key: string): string[] =>
    Array.from(head.matchAll(new RegExp(`^${key}: ?(.*(?:\\n[ \\t].*)*)`, 'gim')), ([, value = '']) => value);
  const links = [...values('Project-URL'), ...values('Home-page').map((url) => `home, ${url}`)];
  const readme = body?.trim() || values('Description')[0]?.replace(/^ {7}[ |]/gm, '');
  return {
    name: normalise(name),
    version: values('Version')[0] ?? version,
    description: values('Summary')[0],
    folder: own,
    readme: readmeOf(readme, values('Description-Content-Type')[0]),
    ...linksAmong(links.map((link) => [link.split(',')[0] ?? '', link.replace(/^[^,]*, */, '')])),
  };
}
