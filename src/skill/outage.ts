import { join } from 'node:path';
import { judgeVersions, losesMany, suspectChange, unmoved } from '../mirror/index.js';
import type { OwnedFiles } from '../store/index.js';
import { textOf } from './files.js';
import type { Manifest, Recipe } from './manifest.js';
import { SKILL_FILE } from './spec.js';
import type { Update } from './write.js';

const KEPT = 'the skill was left as it was';

const isFromSite = ({ kind }: Recipe): boolean => kind === 'site' || kind === 'page' || kind === 'published';

const choicesOf = (recipe: Recipe): string =>
  JSON.stringify(
    Object.entries({ ...recipe, kind: undefined, name: undefined })
      .filter(([, value]) => value !== undefined)
      .sort(),
  );

/** Throws if a skill's new files look like those of a site that is down. A local source or a repository has no outages. */
export function refuseOutage(
  { folder, files, added, changed, removed, manifest }: Update,
  previous: Manifest,
  own: OwnedFiles,
): void {
  const [before, now] = [previous.skill, manifest.skill];
  if (![now, ...(now.also ?? [])].some(isFromSite) || choicesOf(before) !== choicesOf(now)) return;
  // A site that is down publishes no skill, and its one notice would become the pages.
  if (before.kind !== now.kind && !(before.kind === 'published' && files.size <= 3)) return;

  const versions = changed
    .filter((path) => path.endsWith('.md') && (path === SKILL_FILE || own.stateOf(path).state === 'intact'))
    .map((name) => ({
      name,
      old: name === SKILL_FILE ? previous.generated : own.read(name),
      now: name === SKILL_FILE ? manifest.generated : textOf(files.get(name)),
    }));
  for (const [name, fault] of judgeVersions(versions))
    throw suspectChange(`The source of ${join(folder, name)}`, fault, KEPT);
  const count = Object.keys(previous.files).length;
  if (!losesMany(removed.length, count)) return;
  const lost = unmoved(
    new Map(removed.map((path) => [path, own.read(path) ?? ''])),
    added.map((path) => textOf(files.get(path)) ?? ''),
  );
  if (losesMany(lost.length, count))
    throw suspectChange(folder, `would lose ${lost.length} of its ${count} files`, KEPT);
}
