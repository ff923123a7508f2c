import { option } from '../../core/index.js';
import type { Changes } from '../../mirror/index.js';
import type { Context } from '../operation.js';
import type { SyncChange, SyncInput } from './definition.js';

const KINDS = ['added', 'changed', 'removed'] as const;

type Listed = Pick<Changes, (typeof KINDS)[number] | 'unchanged'>;

export const isStale = (changes: Listed): boolean => KINDS.some((kind) => changes[kind].length > 0);

export const listChanges = (changes: Listed): SyncChange[] =>
  KINDS.flatMap((change) => changes[change].toSorted().map((file) => ({ change, file })));

export async function emitChanges(
  changes: Listed,
  { json }: Pick<SyncInput, 'json'>,
  context: Context<SyncChange>,
): Promise<void> {
  for (const item of listChanges(changes))
    await context.emit(item, `${json ? JSON.stringify(item) : `${item.change.padEnd(7)} ${item.file}`}\n`);
}

export function describeChanges(folder: string, changes: Listed, isDryRun = false): string {
  if (!isStale(changes)) return `${folder} is up to date.`;
  const counts = KINDS.flatMap((kind) => (changes[kind].length > 0 ? `${changes[kind].length} ${kind}` : []));
  const same = changes.unchanged > 0 ? `, ${changes.unchanged} as before` : '';
  return `${folder}: ${counts.join(', ')}${same}.${isDryRun ? ' Nothing was written.' : ''}`;
}

export const untouched = (folder: string): string =>
  `The site seems to be down or closed, so ${folder} was left as it was. If it has really changed so much, pass ${option('accept')}.`;
