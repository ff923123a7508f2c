import { existsSync, statSync } from 'node:fs';
import { rm, rmdir } from 'node:fs/promises';
import { basename, join, posix } from 'node:path';
import { option, SitesiftError, usageError } from '../core/index.js';
import { fileError, readBytes, readText, writeAtomically } from '../store/index.js';
import { type Files, sha256, textOf } from './files.js';
import { formatManifest, MANIFEST_FILE, type Manifest, type Recipe, readSkillManifest } from './manifest.js';
import { keepEdits } from './merge.js';
import { toStored } from './sources/recipe.js';
import { SKILL_FILE, toSkillName, withField } from './spec.js';

/** A skill in memory, ready to be written anywhere. */
export interface Draft {
  name: string;
  files: Files;
  commit?: string;
  recipe: Recipe;
  /** A change to SKILL.md that counts as a person's, so that later updates keep it. */
  edit?: (skill: string) => string;
}

export interface Changes {
  added: string[];
  changed: string[];
  removed: string[];
  /** Outdated, but edited by a person and so left alone. */
  kept: string[];
}

/** What would bring one folder up to date. */
export interface Update extends Changes {
  folder: string;
  name: string;
  files: Files;
  manifest: Omit<Manifest, 'version'>;
}

interface Circumstances {
  previous?: Manifest;
  /** Also replace what a person or another tool wrote. */
  force?: boolean;
  /** Some pages failed, so a file that the draft lacks may not be gone from the source. */
  isPartial: boolean;
}

/** git on Windows changes line ends, which is no edit. */
const hashOf = (content: string | Uint8Array): string =>
  sha256(Buffer.from(Buffer.from(content).toString('latin1').replaceAll('\r\n', '\n'), 'latin1'));

const hashAt = async (path: string): Promise<string | undefined> =>
  existsSync(path) ? (statSync(path).isFile() ? hashOf(await readBytes(path, Infinity)) : '') : undefined;

const occupiedError = (folder: string, what: string): SitesiftError =>
  new SitesiftError(
    'SKILL_EXISTS',
    `${folder} holds ${what}. Choose another folder or ${option('name')}, or replace it with ${option('force')}.`,
  );

/** The manifest of the skill that a new one would update. Any other skill in the folder is refused. */
export async function previousIn(folder: string, recipe: Recipe, force: boolean): Promise<Manifest | undefined> {
  if (existsSync(folder) && statSync(folder).isFile()) throw usageError(`${folder} is a file. Name a folder.`);
  if (force) return readSkillManifest(folder).catch(() => undefined);
  const previous = await readSkillManifest(folder);
  const { source, path } = toStored(recipe, folder);
  const isSame =
    previous?.skill.source.replace(/\/$/, '') === source.replace(/\/$/, '') && previous.skill.path === path;
  if (previous && !isSame) throw occupiedError(folder, `a skill made from ${previous.skill.source}`);
  const foreign = [SKILL_FILE, MANIFEST_FILE].find((file) => existsSync(join(folder, file)));
  if (!previous && foreign) throw occupiedError(folder, foreign === SKILL_FILE ? 'another skill' : 'a mirror');
  return previous;
}

/** A commit that leaves the documentation as it was does not make the skill stale. */
function withOldCommit(draft: Draft, previous: Manifest | undefined): Draft {
  const { commit, files } = draft;
  const others = [...files].filter(([path]) => path !== SKILL_FILE);
  const isSame =
    others.length + 1 === Object.keys(previous?.files ?? {}).length &&
    others.every(([path, content]) => previous?.files[path] === hashOf(content));
  if (!commit || !previous?.commit || !isSame) return draft;
  const skill = textOf(files.get(SKILL_FILE)).replace(commit, previous.commit);
  return { ...draft, commit: previous.commit, files: new Map([[SKILL_FILE, skill], ...others]) };
}

/** Works out the changes, and makes none. */
export async function planUpdate(
  folder: string,
  fresh: Draft,
  { previous, force = false, isPartial }: Circumstances,
): Promise<Update> {
  const draft = withOldCommit(fresh, previous);
  const name = toSkillName(basename(folder)) || draft.name;
  const generated = withField(textOf(draft.files.get(SKILL_FILE)), 'name', name);
  const files: Files = new Map([...draft.files, [SKILL_FILE, generated]]);
  files.delete(MANIFEST_FILE);
  const hashes = new Map([...files].map(([path, content]) => [path, hashOf(content)]));
  const written = new Map(Object.entries(previous?.files ?? {}));
  const isMerged = previous && !force && existsSync(join(folder, SKILL_FILE));
  if (isMerged)
    files.set(SKILL_FILE, keepEdits(previous.generated, await readText(join(folder, SKILL_FILE)), generated));
  if (draft.edit) files.set(SKILL_FILE, draft.edit(textOf(files.get(SKILL_FILE))));

  const changes: Changes = { added: [], changed: [], removed: [], kept: [] };
  for (const path of [...new Set([...files.keys(), ...written.keys()])].sort()) {
    const [content, old, now] = [files.get(path), written.get(path), await hashAt(join(folder, path))];
    if (now === (content === undefined ? undefined : hashOf(content))) continue;
    const isOurs = force || now === old || (isMerged && path === SKILL_FILE);
    if (now === undefined) changes.added.push(path);
    else if (isOurs && content !== undefined) changes.changed.push(path);
    else if (isOurs && !isPartial) changes.removed.push(path);
    else if (!previous) throw occupiedError(folder, `a ${path} that sitesift did not write`);
    else if (old !== hashes.get(path)) {
      if (!isOurs) changes.kept.push(path);
      if (old) hashes.set(path, old);
    }
  }
  const sorted = Object.fromEntries([...hashes].sort(([a], [b]) => (a < b ? -1 : 1)));
  return {
    ...changes,
    folder,
    name,
    files,
    manifest: { skill: toStored(draft.recipe, folder), commit: draft.commit, files: sorted, generated },
  };
}

async function remove(folder: string, path: string): Promise<void> {
  await rm(join(folder, path), { force: true }).catch((error) => Promise.reject(fileError('write', path, error)));
  // Only an empty folder can be removed.
  for (let parent = posix.dirname(path); parent !== '.'; parent = posix.dirname(parent))
    await rmdir(join(folder, parent)).catch(() => undefined);
}

/** The manifest comes last, so that a run which is cut short is finished by the next. */
export async function applyUpdate({ folder, files, manifest, added, changed, removed }: Update): Promise<void> {
  for (const path of removed) await remove(folder, path);
  const paths = [...added, ...changed].sort((a, b) => Number(a === SKILL_FILE) - Number(b === SKILL_FILE));
  for (const path of paths) await writeAtomically(join(folder, path), files.get(path) ?? '');
  const text = formatManifest(manifest);
  if ((await hashAt(join(folder, MANIFEST_FILE))) !== hashOf(text))
    await writeAtomically(join(folder, MANIFEST_FILE), text);
}
