import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isJsonObject, option, SitesiftError, tryParseJson, usageError } from '../core/index.js';
import { hashOf, OwnedFiles, readText, WorkFolder } from '../store/index.js';
import { type Files, textOf } from './files.js';
import { formatManifest, MANIFEST_FILE, type Manifest, type Recipe, readSkillManifest } from './manifest.js';
import { keepEdits } from './merge.js';
import { refuseOutage } from './outage.js';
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
  /** Also replace what a person or another tool wrote. */
  force?: boolean;
  /** Take changes that look like an outage. */
  accept?: boolean;
  /** Some pages failed, so a file that the draft lacks may not be gone from the source. */
  isPartial: boolean;
  /** Work out the changes, and make none. */
  dryRun?: boolean;
}

/** Where a run notes how it is about to change SKILL.md. */
const MERGE_NOTE = 'merge.json';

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
  // A first run that was killed has left files, and no manifest yet.
  const own = new OwnedFiles(folder, []);
  const foreign = [SKILL_FILE, MANIFEST_FILE].find(
    (file) => existsSync(join(folder, file)) && own.stateOf(file).state !== 'intact',
  );
  if (!previous && foreign) throw occupiedError(folder, foreign === SKILL_FILE ? 'another skill' : 'a mirror');
  return previous;
}

/** A commit that leaves the documentation as it was does not make the skill stale. */
function withOldCommit(draft: Draft, previous: Manifest | undefined): Draft {
  const { commit, files } = draft;
  const others = [...files].filter(([path]) => path !== SKILL_FILE);
  const isSame =
    others.length + 1 === Object.keys(previous?.files ?? {}).length &&
    others.every(([path, content]) => previous?.files[path] === hashOf([content]));
  if (!commit || !previous?.commit || !isSame) return draft;
  const skill = textOf(files.get(SKILL_FILE)).replace(commit, previous.commit);
  return { ...draft, commit: previous.commit, files: new Map([[SKILL_FILE, skill], ...others]) };
}

/** The generated text that SKILL.md was last made from. A killed run may have got further than the manifest says. */
function baseOf(previous: Manifest, own: OwnedFiles): string {
  const note = tryParseJson(own.recall(MERGE_NOTE) ?? '');
  if (!isJsonObject(note) || note.listed !== hashOf([previous.generated])) return previous.generated;
  return String(own.stateOf(SKILL_FILE).hash === note.hashBefore ? note.base : note.generated);
}

async function plan(
  own: OwnedFiles,
  fresh: Draft,
  previous: Manifest | undefined,
  { force = false, isPartial }: Circumstances,
): Promise<Update> {
  const { folder } = own;
  const draft = withOldCommit(fresh, previous);
  const name = toSkillName(basename(folder)) || draft.name;
  const generated = withField(textOf(draft.files.get(SKILL_FILE)), 'name', name);
  const files: Files = new Map([...draft.files, [SKILL_FILE, generated]]);
  files.delete(MANIFEST_FILE);
  const hashes = new Map([...files].map(([path, content]) => [path, hashOf([content])]));
  const current =
    previous && !force && own.stateOf(SKILL_FILE).hash ? await readText(join(folder, SKILL_FILE)) : undefined;
  if (previous && current !== undefined) files.set(SKILL_FILE, keepEdits(baseOf(previous, own), current, generated));
  if (draft.edit) files.set(SKILL_FILE, draft.edit(textOf(files.get(SKILL_FILE))));

  const changes: Changes = { added: [], changed: [], removed: [], kept: [] };
  for (const path of [...new Set([...files.keys(), ...own.known])].sort()) {
    const [content, { state, hash }] = [files.get(path), own.stateOf(path)];
    if (hash === (content === undefined ? undefined : hashOf([content]))) continue;
    const isOurs = force || state === 'intact' || (current !== undefined && path === SKILL_FILE);
    const old = state === 'intact' ? hash : previous?.files[path];
    if (state === 'missing') changes.added.push(path);
    else if (isOurs && content !== undefined) changes.changed.push(path);
    else if (isOurs && !isPartial) changes.removed.push(path);
    else if (!previous && !isOurs) throw occupiedError(folder, `a ${path} that sitesift did not write`);
    else if (old !== hashes.get(path)) {
      if (!isOurs) changes.kept.push(path);
      if (old) hashes.set(path, old);
    }
  }
  const sorted = Object.fromEntries([...hashes].sort(([a], [b]) => (a < b ? -1 : 1)));
  const manifest = { skill: toStored(draft.recipe, folder), commit: draft.commit, files: sorted, generated };
  return { ...changes, folder, name, files, manifest };
}

function apply(
  own: OwnedFiles,
  { files, manifest, added, changed, removed }: Update,
  previous: Manifest | undefined,
): void {
  const paths = [...added, ...changed].filter((path) => path !== SKILL_FILE);
  for (const path of removed) own.remove(path, true);
  for (const path of paths) own.replace(path, () => [files.get(path) ?? '']);
  if (previous) {
    const [listed, hashBefore] = [hashOf([previous.generated]), own.stateOf(SKILL_FILE).hash];
    own.remember(
      MERGE_NOTE,
      JSON.stringify({ version: 1, listed, hashBefore, base: baseOf(previous, own), generated: manifest.generated }),
    );
  }
  if (paths.length < added.length + changed.length) own.replace(SKILL_FILE, () => [files.get(SKILL_FILE) ?? '']);
  own.commit(MANIFEST_FILE, () => [formatManifest(manifest)]);
}

/** Brings a folder in line with a draft. If that is cut short, the next run finishes it. */
export async function updateSkill(folder: string, draft: Draft, circumstances: Circumstances): Promise<Update> {
  const { force = false, accept, dryRun } = circumstances;
  const work = dryRun ? undefined : WorkFolder.open(folder);
  try {
    const previous = await previousIn(folder, draft.recipe, force);
    const own = new OwnedFiles(folder, Object.entries(previous?.files ?? {}), work);
    const update = await plan(own, draft, previous, circumstances);
    if (previous && !force && !accept) refuseOutage(update, previous, own);
    apply(own, update, previous);
    return update;
  } finally {
    work?.close();
  }
}
