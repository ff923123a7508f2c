import { Readable } from 'node:stream';
import { SitesiftError, spellOptions } from '../core/index.js';
import {
  collectSooner,
  type Door,
  OPERATIONS,
  type OperationTable,
  type Outcome,
  runOperation,
} from '../operations/index.js';
import type { Event, Task } from './events.js';
import { callerSpelling } from './offer.js';
import { checkFreshWrite } from './working-folder.js';

/** Cutting a long page takes as much work as an operation, so it runs where they do. */
const TASKS: OperationTable = { ...OPERATIONS, excerpt: () => import('./excerpt.js') };

/** Runs a task in this process. A result waits until `tell` has taken it. */
export async function execute(
  task: Task,
  signal: AbortSignal,
  tell: (event: Event) => unknown,
  options?: Door['options'],
): Promise<Outcome> {
  const { name, input, offered, isTrusted = false, allowsLocal, wantsText, upload } = task;
  const door: Door = {
    signal,
    spelling: offered && callerSpelling(offered),
    options,
    stdin: upload && Readable.from([upload.bytes]),
    stdinName: upload?.name,
    collectSooner,
    isTrusted,
    allowsLocal,
    checkWrite: async (path) => checkFreshWrite(path),
    emit: async (item, text) => void (await tell({ kind: 'item', item, text: wantsText ? text : undefined })),
    fail(failure, thrown) {
      const attempts =
        thrown instanceof SitesiftError
          ? thrown.attempts?.map((one) => ({ ...one, outcome: spellOptions(one.outcome, door.spelling) }))
          : undefined;
      tell({ kind: 'failure', failure: attempts ? { ...failure, attempts } : failure });
    },
    skip: (url, reason) => tell({ kind: 'skip', url, reason }),
    warn: (message) => tell({ kind: 'warning', message }),
    progress: (progress) => tell({ kind: 'progress', ...progress }),
    note: () => undefined,
    detail: () => undefined,
  };
  const { operation } = await (TASKS[name] as OperationTable[string])();
  return runOperation(operation, input, door);
}
