import { setTimeout as sleep } from 'node:timers/promises';
import { parseWebUrl } from '../../core/index.js';
import { toDelayMs } from '../crawl-fields.js';

/** Gives the function that waits until `--delay` lets the next listed page of a host be read. */
export function createSpacing(delay: string | undefined, signal: AbortSignal): (url: string) => Promise<void> {
  const [least, most] = toDelayMs(delay);
  const freeAt = new Map<string, number>();
  return async (url) => {
    if (most === 0) return;
    const { host } = parseWebUrl(url);
    const now = performance.now();
    const start = Math.max(now, freeAt.get(host) ?? now);
    freeAt.set(host, start + least + Math.random() * (most - least));
    await sleep(start - now, undefined, { signal });
  };
}
