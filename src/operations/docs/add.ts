import {
  mapInOrder,
  option,
  SitesiftError,
  statusOf,
  throwIfAborted,
  toFailure,
  usageError,
} from '../../core/index.js';
import { isWebSource, refuseUntrusted } from '../../read/index.js';
import { indexFolders } from '../../search/index.js';
import {
  type Added,
  type AddOptions,
  dependenciesOf,
  type Entry,
  labelOf,
  type Shelf,
  toSource,
  type Wanted,
} from '../../shelf/index.js';
import type { Context, Run } from '../operation.js';
import { startJob } from '../skill/job.js';
import type { AddInput, LibraryResult, SyncInput } from './definition.js';
import { openShelf, showEntry } from './list.js';

/** Most of a library's time is spent waiting for its registry and its repository. */
const AT_ONCE = 4;

type Input = SyncInput & Partial<Pick<AddInput, 'name'>> & Omit<AddOptions, 'from'>;

const counted = (count: number): string => `${count} ${count === 1 ? 'library' : 'libraries'}`;

/** What a reader must know of an entry's sources. */
export function caveatsOf(entry: Entry): string[] {
  return entry.sources.flatMap(({ kind, location, pages, isForVersion, note = '', failed }) => {
    const source = `${labelOf(entry)}: ${[kind === 'api' ? 'declarations' : kind, location].filter(Boolean).join(' ')}`;
    if (failed) return `${source} could not be read. ${note}`;
    if (pages > 0 && !isForVersion) return `${source} may describe another version. ${note}`.trim();
    return pages > 0 && note ? `${source}: ${note}` : [];
  });
}

export async function addOne(
  target: Wanted | string,
  shelf: Shelf,
  input: Input,
  context: Context<never>,
): Promise<Added> {
  const job = { ...startJob(input, context), fromShelf: undefined };
  if (typeof target !== 'string') {
    const from = input.offline ? [] : [...new Set(['package', ...(input.docsFrom ?? ['repository', 'site'])] as const)];
    return shelf.addPackage(target, job, { ...input, from });
  }
  if (!isWebSource(target)) refuseUntrusted(context);
  function check(kind: string): void {
    if (kind !== 'site') refuseUntrusted(context);
    if (input.offline && isWebSource(target as string))
      throw new SitesiftError('NOT_CACHED', `${option('offline')} uses only what is installed, so it takes no URL.`);
  }
  return shelf.addLocation(target, job, check, input.name);
}

/** One library's failure does not stop the others. */
async function addAll(
  targets: (Wanted | string)[],
  shelf: Shelf,
  input: Input,
  context: Context<LibraryResult>,
  failed = 0,
) {
  const results = mapInOrder(targets, AT_ONCE, async (target) => {
    try {
      const added = await addOne(
        typeof target === 'string' ? await shelf.resolve(target) : target,
        shelf,
        input,
        context,
      );
      await indexFolders([toSource({ entry: added.entry, isOwn: false })], { ...input, ...context });
      return added;
    } catch (error) {
      throwIfAborted(input.signal);
      if (targets.length === 1 && failed === 0) throw error;
      context.fail(toFailure(typeof target === 'string' ? target : labelOf(target), error), error);
      return undefined;
    }
  });
  const all: (Added | undefined)[] = [];
  for await (const added of results) {
    context.progress({ done: all.push(added), total: targets.length, message: added?.entry.name });
    if (!added) continue;
    for (const caveat of caveatsOf(added.entry)) context.warn(caveat);
    await showEntry(added.entry, input.json, context, added.change);
  }
  const count = (change?: Added['change']): number => all.filter((one) => one?.change === change).length;
  const tally = Object.entries({
    added: count('added'),
    updated: count('changed'),
    unchanged: count('unchanged'),
    failed: count(),
  }).flatMap(([word, number]) => (number > 0 ? `${number} ${word}` : []));
  const isPartial = all.some((one) => one?.entry.origin && one.entry.sources[0]?.note);
  return {
    status: statusOf(all.length - count(), failed + count() + Number(isPartial)),
    summary: `${counted(all.length)}${tally.length > 0 ? `: ${tally.join(', ')}` : ''}.`,
  };
}

async function readProject({ project }: Shelf, context: Context<never>) {
  const { wanted, errors } = await dependenciesOf(project);
  if (wanted.length === 0 && errors.length > 0) throw errors[0];
  for (const error of errors) context.fail(toFailure(project.root, error), error);
  return { wanted, failed: errors.length };
}

export const add: Run<AddInput, LibraryResult> = async (input, context) => {
  const shelf = await openShelf(input, context);
  const { libraries = [], name } = input;
  if (name && (libraries.length !== 1 || typeof (await shelf.resolve(libraries[0] ?? '')) !== 'string'))
    throw usageError(`${option('name')} names the docs of one URL or folder.`);
  if (libraries.length > 0) return addAll([...new Set(libraries)], shelf, input, context);
  const { wanted, failed } = await readProject(shelf, context);
  if (wanted.length === 0)
    throw new SitesiftError(
      'NO_CONTENT',
      `No package.json, pyproject.toml, requirements.txt, Cargo.toml or go.mod in ${shelf.project.root} lists a dependency. Run this in a project, or name a library.`,
    );
  return addAll(wanted, shelf, input, context, failed);
};

export const sync: Run<SyncInput, LibraryResult> = async (input, context) => {
  const shelf = await openShelf(input, context);
  const { wanted, failed } = await readProject(shelf, context);
  const followed = wanted.filter((one) => shelf.of({ ...one, version: undefined, range: undefined }));
  const mayRead = (origin: string): boolean => (isWebSource(origin) ? !input.offline : shelf.project.allowsLocal);
  const origins = shelf.entries.flatMap(({ origin }) => (origin && mayRead(origin) ? origin : []));
  const outcome = await addAll([...followed, ...origins], shelf, input, context, failed);
  const missing = wanted.filter((one) => !followed.includes(one)).map(({ name }) => name);
  const advice = ` Not on the shelf: ${missing.slice(0, 8).join(', ')}${missing.length > 8 ? ' and more' : ''}; \`sitesift docs add\` adds them.`;
  return { ...outcome, summary: outcome.summary + (missing.length > 0 ? advice : '') };
};
