// A child process that runs operations for a server, many at once.
import { getPriority, setPriority } from 'node:os';
import { toSitesiftError } from '../core/index.js';
import { collectSooner } from '../operations/index.js';
import { execute } from './execute.js';
import { BEAT_MS, HEAP_GROWTH_PERCENT, type Order, type Report } from './protocol.js';

const LOWER_PRIORITY = 2;
const LAST_WORK_MS = 3000;

const running = new Map<number, AbortController>();
const send = (report: Report): Promise<unknown> => new Promise((resolve) => process.send?.(report, resolve));

async function obey({ id, task }: Order): Promise<void> {
  if (!task) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  try {
    await send({ id, outcome: await execute(task, controller.signal, (event) => send({ id, event })) });
  } catch (thrown) {
    const { code, message } = toSitesiftError(thrown);
    await send({ id, error: { code, message } });
  } finally {
    running.delete(id);
    if (!process.connected && running.size === 0) process.exit();
  }
}

collectSooner(HEAP_GROWTH_PERCENT);
process.on('message', obey);
// Ctrl-C reaches the whole process group, but the server decides when this process ends.
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => undefined);
process.on('disconnect', () => {
  for (const controller of running.values()) controller.abort();
  setTimeout(() => process.exit(), running.size > 0 ? LAST_WORK_MS : 0);
});
process.stderr.on('error', () => undefined);
setInterval(() => running.size > 0 && send({}), BEAT_MS).unref();
try {
  // When the cores are full, answering goes before converting.
  setPriority(Math.min(getPriority() + LOWER_PRIORITY, 19));
} catch {
  // Some sandboxes forbid it.
}
