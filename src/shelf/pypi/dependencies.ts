import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Json } from '../../core/index.js';
import type { Dependency } from '../ecosystem.js';
import {
  isInside,
  listOf,
  namesIn,
  objectOf,
  type Project,
  readData,
  readIfThere,
  textOf,
  textsOf,
} from '../project.js';
import { findInstalled } from './installed.js';
import { newest, normalise } from './versions.js';

const REQUIREMENT = /^([a-z\d][\w.-]*)\s*(?:\[[^\]]*\])?\s*(?:(@).*|\(?([<>=!~][^;)]*)\)?\s*(?:;.*)?|;.*)?$/i;

interface Listed extends Dependency {
  /** It is for some systems or extras only, so it counts only where it is installed. */
  isOptional?: boolean;
}

function toListed(line: string, isOptional = line.includes(';')): Listed[] {
  const [, name, at, range] = REQUIREMENT.exec(line.trim()) ?? [];
  const version = /^===?\s*([\w.!+-]+)\s*$/.exec(range ?? '')?.[1];
  return name ? [{ name: normalise(name), version, range: range?.trim(), isUnlisted: at === '@', isOptional }] : [];
}

/** Poetry and Pipenv give a name a range, or a table. */
const fromTable = (table: Json | undefined): Listed[] =>
  Object.entries(objectOf(table)).flatMap(([name, value]) => {
    const { version, git, path, url, optional } = objectOf(listOf(value)[0] ?? value);
    const range = textOf(value) ?? textOf(version);
    const exact = /^(?:==)?(\d+\.\d+\.\d[\w.]*)$/.exec(range ?? '')?.[1];
    const isUnlisted = Boolean(git ?? path ?? url);
    return name === 'python'
      ? []
      : { name: normalise(name), version: exact, range, isUnlisted, isOptional: !!optional };
  });

async function fromPyproject(folder: string, project: Project): Promise<Listed[]> {
  const file = await readData(join(folder, 'pyproject.toml'), 'toml');
  const [own, tool] = [objectOf(file.project), objectOf(file.tool)];
  const [poetry, uv] = [objectOf(tool.poetry), objectOf(tool.uv)];
  const required = [own.dependencies, ...Object.values(objectOf(file['dependency-groups'])), uv['dev-dependencies']];
  const groups = Object.values(objectOf(poetry.group)).map((group) => objectOf(group).dependencies);
  const members = folder === project.root ? project.members(textsOf(objectOf(uv.workspace).members)) : [];
  const sources = new Map(Object.entries(objectOf(uv.sources)).map(([name, one]) => [normalise(name), objectOf(one)]));
  const listed = [
    ...required.flatMap(textsOf).flatMap((line) => toListed(line)),
    ...[poetry.dependencies, poetry['dev-dependencies'], ...groups].flatMap(fromTable),
    ...Object.values(objectOf(own['optional-dependencies'])).flatMap((lines) =>
      textsOf(lines).flatMap((line) => toListed(line, true)),
    ),
    ...(await Promise.all(members.filter((one) => one !== folder).map((one) => fromPyproject(one, project)))).flat(),
  ];
  return listed.flatMap((one) => {
    const { workspace, git, path, url } = sources.get(one.name) ?? {};
    if (workspace || one.name === normalise(textOf(own.name) ?? '')) return [];
    return (git ?? path ?? url) ? { ...one, isUnlisted: true } : one;
  });
}

async function fromRequirements(path: string, project: Project, seen: Set<string>): Promise<Listed[]> {
  if (seen.has(path) || !(project.allowsLocal ? existsSync(path) : isInside(path, project.root))) return [];
  seen.add(path);
  const listed: Listed[] = [];
  for (const entry of (await readIfThere(path)).replace(/\\\r?\n/g, ' ').split(/\r?\n(?! +#)/)) {
    const line = entry.replace(/(?:^|\s)(?:#|--hash\b)[\s\S]*/, '').trim();
    const included = /^(?:-r|--requirement)[ =]*(.+)/.exec(line)?.[1];
    // pip-compile says for each package what brought it in.
    const isIndirect = /# via\b/.test(entry) && !/-r |\(\S+\.(?:toml|py|cfg)\)/.test(entry);
    const egg = /#egg=([\w.-]+)/.exec(entry)?.[1];
    if (included) listed.push(...(await fromRequirements(resolve(dirname(path), included), project, seen)));
    else if (egg) listed.push({ name: normalise(egg), isUnlisted: true });
    else if (!isIndirect) listed.push(...toListed(line));
  }
  return listed;
}

async function readLock(project: Project): Promise<Map<string, string | undefined>> {
  const path = project.nearest('uv.lock', 'poetry.lock', 'pdm.lock', 'pylock.toml');
  const lock = path ? await readData(path, 'toml') : {};
  const pipenv = await readData(join(project.root, 'Pipfile.lock'), 'json');
  const entries = [
    ...listOf(lock.package ?? lock.packages).map((one) => [String(objectOf(one).name), one] as const),
    ...[pipenv.default, pipenv.develop].flatMap((table) => Object.entries(objectOf(table))),
  ];
  return new Map(entries.map(([name, one]) => [normalise(name), textOf(objectOf(one).version)?.replace('==', '')]));
}

export async function dependencies(project: Project): Promise<Dependency[]> {
  const { root } = project;
  const pipfile = await readData(join(root, 'Pipfile'), 'toml');
  const listed = [
    ...(await fromPyproject(root, project)),
    ...[pipfile.packages, pipfile['dev-packages']].flatMap(fromTable),
  ];
  const files = [
    ...namesIn(root).filter((name) => /^(?:\w+[-_])?requirements[\w.-]*\.txt$/i.test(name)),
    ...namesIn(join(root, 'requirements')).flatMap((name) => (name.endsWith('.txt') ? `requirements/${name}` : [])),
  ];
  const seen = new Set<string>();
  for (const file of files) listed.push(...(await fromRequirements(join(root, file), project, seen)));

  const found = new Map<string, Dependency>();
  for (const { isOptional, ...one } of listed) {
    const installed = await findInstalled(project, one.name);
    const isOwn = installed && !installed.isShared;
    const pinned = listed.find(({ name, version }) => name === one.name && version)?.version;
    const version = isOwn
      ? undefined
      : ((await project.once('python lock', () => readLock(project))).get(one.name) ?? pinned);
    const fits = isOwn || (version ? installed?.version === version : newest([installed?.version ?? ''], one.range));
    if (installed && fits) found.set(one.name, { ...one, version: installed.version, folder: installed.folder });
    else if (!isOptional && !found.has(one.name)) found.set(one.name, { ...one, version });
  }
  return [...found.values()];
}
