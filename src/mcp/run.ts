import { serveStdio } from '@modelcontextprotocol/server/stdio';
import type { Context, Outcome } from '../operations/index.js';
import { type OperatorInput, Service } from '../service/index.js';
import { serverFactory } from './server.js';

const CAPACITY = { maxRequests: 128, maxJobs: 0, requestTimeoutMs: 3_600_000 };

export async function run(input: OperatorInput, context: Context<never>): Promise<Outcome> {
  const service = await Service.start(input, CAPACITY, context.warn);
  const ended = new Promise((resolve) => {
    process.stdin.once('end', resolve).once('close', resolve);
    context.signal.addEventListener('abort', resolve);
  });
  const connection = serveStdio(serverFactory(service), { onerror: ({ message }) => context.warn(message) });
  if (process.stdin.isTTY) context.note('Waiting for an MCP client on standard input. Ctrl-C stops.');
  service.warm();
  if (!context.signal.aborted) await ended;
  await connection.close();
  await service.close();
  return { status: 'done' };
}
