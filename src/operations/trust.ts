// A cloned folder is a stranger's input. SECURITY.md says what it may do before the user trusts it.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseWebUrl, SitesiftError } from '../core/index.js';
import type { AccessOptions } from '../read/index.js';
import type { Recipe } from '../skill/index.js';
import { hashOf, homePath, realPathOf, stepsWithin, writeAtomically } from '../store/index.js';
import { PROJECT_FILE, Settings } from './settings.js';

/** The repository or project that holds a folder. Without one, only the folder's neighbours count as its own. */
function projectOf(folder: string): string {
  const start = realPathOf(folder) ?? resolve(folder);
  for (let one = start; one !== homedir() && dirname(one) !== one; one = dirname(one))
    if (existsSync(join(one, '.git')) || existsSync(join(one, PROJECT_FILE))) return one;
  return dirname(start);
}

const markOf = (folder: string, sources: string[]): string =>
  homePath('made', hashOf([JSON.stringify([realPathOf(folder), sources])]));

/** Notes that the user made this folder from these sources, so that its manifest is no stranger's. */
export const noteMadeHere = (folder: string, sources: string[]): Promise<void> =>
  writeAtomically(markOf(folder, sources), '{ "version": 1 }\n');

async function demandTrust(folder: string, sources: string[], doubt: string): Promise<void> {
  const settings = await Settings.ofUser();
  if (existsSync(markOf(folder, sources)) || settings.trustsWithin(folder)) return;
  const project = projectOf(folder);
  const named = project === homedir() || dirname(project) === project ? resolve(folder) : project;
  throw new SitesiftError('NOT_TRUSTED', `The manifest in ${folder} ${doubt}. ${settings.howToTrust(named)}`);
}

export const hasSeveralOrigins = (sources: string[]): boolean =>
  new Set(sources.map((url) => parseWebUrl(url).origin)).size > 1;

/** Credentials go to each origin that a mirror starts from, and the user may know of only one. */
export async function checkMirrorTrust(
  folder: string,
  sources: string[],
  { headers = {}, cookies, cookieFile, session, actions, js }: AccessOptions,
) {
  if (
    !hasSeveralOrigins(sources) ||
    !(Object.keys(headers).length > 0 || (cookies ?? cookieFile ?? session ?? actions ?? js))
  )
    return;
  const origins = [...new Set(sources.map((url) => new URL(url).origin))].join(', ');
  await demandTrust(folder, sources, `names several sites, and each would get your credentials: ${origins}`);
}

/** What a skill's source would take from the user's machine or accounts, if anything. */
export const doubtAbout = (recipe: Recipe, folder: string): string | undefined =>
  [recipe, ...(recipe.also ?? [])].map((one) => doubtAboutOne(one, folder)).find(Boolean);

export const addressesOf = (recipe: Recipe): string[] => [recipe, ...(recipe.also ?? [])].map(({ source }) => source);

export const sitesOf = (recipe: Recipe): string[] => addressesOf(recipe).filter((source) => /^https?:/i.test(source));

function doubtAboutOne({ kind, source }: Recipe, folder: string): string | undefined {
  const isPath = kind === 'folder' || kind === 'file';
  if (!isPath && (kind !== 'git' || /^(https?|git):\/\//i.test(source))) return undefined;
  const path = source.startsWith('file:') ? fileURLToPath(source) : isPath || existsSync(source) ? source : undefined;
  if (path === undefined) return `names the repository ${source}, which git would open with your keys`;
  return stepsWithin(projectOf(folder), path) ? undefined : `names ${path}, which is outside its project`;
}

export async function checkSkillTrust(recipe: Recipe, folder: string, access: AccessOptions): Promise<void> {
  const doubt = doubtAbout(recipe, folder);
  if (doubt) await demandTrust(folder, addressesOf(recipe), doubt);
  await checkMirrorTrust(folder, sitesOf(recipe), access);
}

/** For a path that sitesift chose in the working project, where a link may lead out of it. */
export async function checkStaysInProject(path: string): Promise<void> {
  const project = projectOf(join(process.cwd(), '_'));
  const route = relative(project, path);
  if (route.startsWith('..') || isAbsolute(route) || stepsWithin(project, path)) return;
  const settings = await Settings.ofUser();
  if (!settings.trustsWithin(project))
    throw new SitesiftError(
      'NOT_TRUSTED',
      `${path} leads out of the project through a link. ${settings.howToTrust(project)}`,
    );
}
