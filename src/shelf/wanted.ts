import { existsSync } from 'node:fs';
import { codeOf, isBareHost, messageOf, usageError } from '../core/index.js';
import { cargo } from './cargo.js';
import { type Dependency, ECOSYSTEMS, type Ecosystem, type EcosystemName } from './ecosystem.js';
import type { Entry } from './entry.js';
import { go } from './go.js';
import { npm } from './npm/index.js';
import type { Project } from './project.js';
import { pypi } from './pypi/index.js';
import { isWithin } from './pypi/versions.js';

export const ECOSYSTEM: Record<EcosystemName, Ecosystem> = { npm, pypi, cargo, go };

const PREFIXES: Record<string, EcosystemName | undefined> = {
  ...{ npm: 'npm', pypi: 'pypi', pip: 'pypi', python: 'pypi' },
  ...{ cargo: 'cargo', crate: 'cargo', crates: 'cargo', go: 'go', golang: 'go' },
};
const SPEC = /^(?:([a-z]+):)?(@?[^@=<>~!\s[]+)(?:\[[\w,-]+\])?(?:[@\s]+(?=[\w^~<>=*])|(?=[=<>~!]))?(.*)$/i;

export type Wanted = Dependency & { ecosystem: EcosystemName };

/** What a user typed for a package, such as `pypi:requests@2.31`. */
export interface Spec extends Pick<Dependency, 'name' | 'version' | 'range'> {
  ecosystem?: EcosystemName;
}

export function parseSpec(text: string): Spec {
  const [, prefix, name = '', rest = ''] = SPEC.exec(text.trim()) ?? [];
  const named = prefix === undefined ? undefined : PREFIXES[prefix.toLowerCase()];
  const ecosystem = named ?? (/^[=~!]=/.test(rest) ? 'pypi' : undefined);
  const version = /^(?:==v?(\d[\w.!+-]*)|=?v?(\d+\.\d+\.\d[\w.+-]*))$/.exec(rest)?.slice(1).find(Boolean);
  if (prefix !== undefined && !named) return { name: text };
  return {
    ecosystem,
    name,
    version,
    range: version ? undefined : rest.replace(/^v(?=\d)|(?<=\d)\.x$/g, '') || undefined,
  };
}

/** Whether a version is the one asked for, as far as that is plain without a registry. */
const fits = (version = '', spec: Spec): boolean =>
  spec.version
    ? version === spec.version
    : !spec.range || `${version}.`.startsWith(`${spec.range}.`) || isWithin(version, spec.range);

export function matches(one: Pick<Entry, 'ecosystem' | 'name'> & { version?: string }, spec: Spec): boolean {
  const normalise = (name: string): string =>
    (one.ecosystem === 'docs' ? name : ECOSYSTEM[one.ecosystem].normalise(name)).toLowerCase();
  const isNamed = (spec.ecosystem ?? one.ecosystem) === one.ecosystem && normalise(one.name) === normalise(spec.name);
  return isNamed && fits(one.version, spec);
}

export const copyOf = ({ isUnlisted, folder }: Dependency): string | undefined => (isUnlisted ? folder : undefined);

/** People write Next.js for next, and gin for a Go module whose path ends so. */
const spokenName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[. ]js$|\/v\d+$/, '')
    .replace(/^[^@].*\//, '');

/** The project's direct dependencies. A manifest that cannot be read costs only its own ecosystem. */
export const dependenciesOf = (project: Project): Promise<{ wanted: Wanted[]; errors: unknown[] }> =>
  project.once('dependencies', async () => {
    const wanted = new Map<string, Wanted>();
    const errors: unknown[] = [];
    for (const ecosystem of ECOSYSTEMS) {
      const found = await ECOSYSTEM[ecosystem].dependencies(project).catch((error) => {
        errors.push(error);
        return [];
      });
      for (const one of found) wanted.set(`${ecosystem} ${one.name} ${one.version}`, { ...one, ecosystem });
    }
    return { wanted: [...wanted.values()], errors };
  });

/** The same, for a caller that can go on without them. */
export async function knownDependencies(project: Project): Promise<Wanted[]> {
  const { wanted, errors } = await dependenciesOf(project);
  await project.once('told', async () => {
    for (const error of errors) if (codeOf(error) !== 'ABORTED') project.warn(messageOf(error));
  });
  return wanted;
}

/** Whether an argument names a site, a repository or a folder. `socket.io` is a package. */
export const isLocation = (text: string, project: Project): boolean =>
  /^(?:[a-z][a-z\d+.-]*:\/\/|\.{1,2}(?:[\\/]|$)|[\\/]|[a-z]:\\|[\w.-]+@[\w.-]+:)/i.test(text) ||
  (isBareHost(text) && /[/:]/.test(text) && !/^[a-z]+:\D/i.test(text)) ||
  (project.allowsLocal && existsSync(text));

/** The package that a name means here: the project's, an installed one, one on the shelf, or one in its registry. */
export async function resolveSpec(spec: Spec, project: Project, shelf: Entry[]): Promise<Wanted> {
  const direct = await knownDependencies(project);
  const isSpoken = (one: Wanted): boolean =>
    spokenName(one.name) === spokenName(spec.name) && matches(one, { ...spec, name: one.name });
  const own = direct.find((one) => matches(one, spec)) ?? direct.find(isSpoken);
  if (own) return own;
  const unversioned = { ...spec, version: undefined, range: undefined };
  const known = [...direct, ...shelf].find((one) => one.ecosystem !== 'docs' && matches(one, unversioned));
  const isDirect = direct.some((one) => one === known);
  const used = [...new Set(direct.map(({ ecosystem }) => ecosystem))];
  const likely = spec.ecosystem ? [spec.ecosystem] : isDirect || used.length === 0 ? [known?.ecosystem ?? 'npm'] : used;
  const fitting = ECOSYSTEMS.filter((one) => ECOSYSTEM[one].isName(spec.name) && (spec.ecosystem ?? one) === one);
  const candidates = fitting.filter((one) => likely.includes(one));
  for (const ecosystem of candidates) {
    const installed = await ECOSYSTEM[ecosystem].findInstalled(project, spec.name);
    if (installed && fits(installed.version, spec)) return { ...installed, ecosystem };
  }
  const ecosystem = candidates.find((one) => one === known?.ecosystem) ?? candidates[0] ?? fitting[0];
  if (!ecosystem)
    throw usageError(
      `${JSON.stringify(spec.name)} is no package, URL or folder. Write it like zod@3.23.8 or pypi:requests.`,
    );
  return { ...spec, ecosystem };
}
