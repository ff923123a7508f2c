import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { codeOf } from '../core/index.js';

/** Names this run of this server, among those that share a database. */
export const newOwner = (): string => `${process.pid} ${randomUUID()} ${hostname()}`;

/** Whether another owner is known to have ended. Of one on another machine, only its silence tells. */
export function hasEnded(owner: string): boolean {
  const [pid, , ...host] = owner.split(' ');
  if (host.join(' ') !== hostname()) return false;
  // In a container, each start has the same process id.
  if (Number(pid) === process.pid) return true;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}
