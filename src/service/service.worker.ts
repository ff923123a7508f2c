// A child process that runs operations for a server.
import { getPriority, setPriority } from 'node:os';
import { LIMITS, toSitesiftError } from '../core/index.js';
import { collectSooner, OPERATIONS } from '../operations/index.js';
import type { Task } from './events.js';
import { execute } from './execute.js';
import { HandOver } from './hand-over.js';
import { PermitClient } from './permit-client.js';
import { BEAT_MS, HEAP_GROWTH_PERCENT, type Order, type Report } from './protocol.js';

const LAST_WORK_MS = 3000;

const running = new Map<number, { controller: AbortController; permits: PermitClient }>();
const send = (report: Report): Promise<unknown> => new Promise((resolve) => process.send?.(report, resolve));

async function run(id: number, task: Task): Promise<Report> {
  const controller = new AbortController();
  const { signal } = controller;
  const permits = new PermitClient((permit) => send({ id, permit }));
  const handOver = new HandOver(task, controller);
  running.set(id, { controller, permits });
  const options = {
    pacer: permits.pacer(Number(task.input.concurrency ?? LIMITS.requestsPerHost)),
    relay: handOver.relay,
    spend: task.hasOwnModelKey ? undefined : (tokens: number) => permits.ask({ kind: 'model', tokens }, signal),
  };
  const report = await execute(task, signal, (event) => handOver.fetched ?? send({ id, event }), options).then(
    (outcome) => ({ outcome }),
    (thrown) => {
      const { code, message } = toSitesiftError(thrown);
      return { error: { code, message } };
    },
  );
  return handOver.fetched ? { fetched: handOver.fetched } : report;
}

async function obey({ id, task, permit }: Order): Promise<void> {
  if (permit) return running.get(id)?.permits.take(permit);
  if (!task) return running.get(id)?.controller.abort();
  await send({ id, ...(await run(id, task)) });
  running.delete(id);
  if (!process.connected && running.size === 0) process.exit();
}

collectSooner(HEAP_GROWTH_PERCENT);
process.on('message', obey);
// Ctrl-C reaches the whole process group, but the server decides when this process ends.
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => undefined);
process.on('disconnect', () => {
  for (const { controller } of running.values()) controller.abort();
  setTimeout(() => process.exit(), running.size > 0 ? LAST_WORK_MS : 0);
});
process.stderr.on('error', () => undefined);
setInterval(() => running.size > 0 && send({}), BEAT_MS).unref();
try {
  setPriority(Math.min(getPriority() + Number(process.argv[2]), 19));
} catch {
  // Some sandboxes forbid it.
}
// Its first sign of life says that a page would not wait for code to load.
void OPERATIONS.read?.()
  .then(({ operation }) => operation.load())
  .then(() => send({}));
