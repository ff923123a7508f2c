import type { Changes } from '../../mirror/index.js';
import type { Context } from '../operation.js';
import type { SyncChange, SyncInput } from './definition.js';

const KINDS = ['added', 'changed', 'removed'] as const;

type Listed = Pick<Changes, (typeof KINDS)[number] | 'unchanged'>;

export const isStale = (changes: Listed): boolean => KINDS.some((kind) => changes[kind].length > 0);

export async function emitChanges(
  changes: Listed,
  { json }: Pick<SyncInput, 'json'>,
  context: Context<SyncChange>,
): Promise<void> {
  for (const change of KINDS) {
    for (const file of changes[change].toSorted())
      await context.emit(
        { change, file },
        `${json ? JSON.stringify({ change, file }) : `${change.padEnd(7)} ${file}`}\n`,
      );
  }
}

export function describeChanges(folder: string, changes: Listed, isDryRun = false): string {
  if (!isStale(changes)) return `${folder} is up to date.`;
  const counts = KINDS.flatMap((kind) => (changes[kind].length > 0 ? `${changes[kind].length} ${kind}` : []));
  const same = changes.unchanged > 0 ? `, ${changes.unchanged} as before` : '';
  return `${folder}: ${counts.join(', ')}${same}.${isDryRun ? ' Nothing was written.' : ''}`;
}

export const untouched = (folder: string): string =>
  `The site seems to be down or closed, so ${folder} was left as it was.`;
