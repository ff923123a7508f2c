import { plural, usageError } from '../../core/index.js';
import { isFolder } from '../../read/index.js';
import { describeSources, type Entry, labelOf, Project, removeEntry, requireNamed, Shelf } from '../../shelf/index.js';
import type { Context, Run } from '../operation.js';
import type { LibraryResult, ListInput, RemoveInput } from './definition.js';

export function openShelf({ project = '.' }: { project?: string }, context: Context<never>): Promise<Shelf> {
  if (!isFolder(project)) throw usageError(`${project} is not a folder.`);
  return Shelf.open(new Project(project, context.isTrusted || context.allowsLocal === true, context.warn));
}

export function showEntry(
  entry: Entry,
  json: boolean,
  context: Context<LibraryResult>,
  change?: LibraryResult['change'],
) {
  const { name, version, pages, ecosystem, dir, sources } = entry;
  const result = { name, version, source: describeSources(entry), pages, ecosystem, dir, sources, change };
  const label = `${ecosystem === 'docs' ? '' : `${ecosystem}:`}${labelOf(entry)}`;
  const line = `${label.padEnd(28)}  ${plural(pages, 'page').padStart(10)}  ${result.source}`;
  return context.emit(result, `${json ? JSON.stringify(result) : line}\n`);
}

export const list: Run<ListInput, LibraryResult> = async (input, context) => {
  const { entries } = await openShelf(input, context);
  for (const entry of entries) await showEntry(entry, input.json, context);
  return {
    status: 'done',
    summary: entries.length > 0 ? undefined : 'The shelf is empty. Fill it with `sitesift docs add`.',
  };
};

export const remove: Run<RemoveInput, LibraryResult> = async (input, context) => {
  const shelf = await openShelf(input, context);
  const entries = new Set(input.libraries.flatMap((name) => requireNamed(name, shelf)));
  for (const entry of entries) {
    await removeEntry(entry);
    await showEntry(entry, input.json, context, 'removed');
  }
  return { status: 'done', summary: `Removed ${[...entries].map(labelOf).join(', ')}.` };
};
