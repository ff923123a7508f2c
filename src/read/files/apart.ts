import { type ChildProcess, fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { abortedError, SitesiftError, throwIfAborted } from '../../core/index.js';
import type { Reading } from '../sites/reading.js';
import type { ReaderOptions } from '../sites/registry.js';
import { type Job, MAX_MEGABYTES, type Report } from './job.js';

/** The longest that one step, such as a page, may take. */
const STEP_MS = 60_000;
const OCR_STEP_MS = 300_000;
const IDLE_MS = 5000;
const MAX_AT_ONCE = 4;

/** Processes without a job, and the timers that end them. */
const idle = new Map<ChildProcess, NodeJS.Timeout>();
const waiting: (() => void)[] = [];
let running = 0;

function takeProcess(): ChildProcess {
  for (const [child, timer] of idle) {
    idle.delete(child);
    clearTimeout(timer);
    if (!child.connected) continue;
    child.channel?.ref();
    child.ref();
    return child;
  }
  const script = createRequire(import.meta.url).resolve('#files-worker');
  const child = fork(script, {
    serialization: 'advanced',
    execArgv: [`--max-old-space-size=${MAX_MEGABYTES * 0.75}`],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  return child.on('error', () => undefined);
}

function putBack(child: ChildProcess): void {
  child.channel?.unref();
  child.unref();
  idle.set(child, setTimeout(() => idle.delete(child) && child.kill(), IDLE_MS).unref());
}

function run(job: Job, { signal, onWarning, onProgress }: ReaderOptions): Promise<Reading> {
  const child = takeProcess();
  const limit = job.options.ocr ? OCR_STEP_MS : STEP_MS;
  return new Promise((resolve, reject) => {
    const leave = (isSound: boolean): void => {
      clearTimeout(watch);
      signal?.removeEventListener('abort', cancel);
      child.off('message', listen).off('exit', ended).off('error', ended);
      if (isSound) putBack(child);
      else child.kill('SIGKILL');
    };
    const giveUp = (cause: string): void => {
      leave(false);
      const code = job.format === 'pdf' ? 'UNREADABLE_PDF' : 'UNREADABLE_FILE';
      reject(new SitesiftError(code, `${job.name} is damaged or too large: its reader ${cause}.`));
    };
    const cancel = (): void => {
      leave(false);
      reject(abortedError(signal as AbortSignal));
    };
    const ended = (cause: number | Error | null, stop?: string): void => giveUp(`ended (${stop ?? cause})`);
    const listen = ({ progress, warning, reading, error }: Report): void => {
      watch.refresh();
      if (progress) onProgress?.(progress);
      if (warning) onWarning?.(`${job.name}: ${warning}`);
      if (error?.code === 'INTERNAL') giveUp(`failed (${error.message})`);
      else if (reading || error) {
        leave(true);
        if (error) reject(new SitesiftError(error.code, error.message));
        else resolve(reading as Reading);
      }
    };
    const watch = setTimeout(() => giveUp(`made no progress for ${limit / 1000} s`), limit);
    signal?.addEventListener('abort', cancel);
    child.on('message', listen).on('exit', ended).on('error', ended).send(job);
  });
}

/** Reads a file in a process of its own, so that one which crashes, hangs or exhausts its reader fails alone. */
export async function readApart(file: Omit<Job, 'options'>, listeners: ReaderOptions): Promise<Reading> {
  const { url, full, images, links, pages, pageMarkers, password, ocr, language, media, maxBytes } = listeners;
  const options = { url, full, images, links, pages, pageMarkers, password, ocr, language, media, maxBytes };
  if (running < MAX_AT_ONCE) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    throwIfAborted(listeners.signal);
    return await run({ ...file, options }, listeners);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}
