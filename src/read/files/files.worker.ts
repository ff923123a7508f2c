// The process in which files are read. It takes one job at a time.
import { messageOf, SitesiftError } from '../../core/index.js';
import { type FileFormat, type Job, MAX_MEGABYTES, type Report } from './job.js';
import { type Draft, Work } from './work.js';

const READERS: Record<FileFormat, () => Promise<(bytes: Uint8Array, work: Work) => Promise<Draft>>> = {
  pdf: async () => (await import('../pdf/read.js')).readPdf,
  picture: async () => (await import('../ocr/picture.js')).readPicture,
  office: async () => (await import('../office/read.js')).readOffice,
  epub: async () => (await import('../office/epub.js')).readEpub,
};

const report = (message: Report): void => void process.send?.(message, () => undefined);

process.on('message', async (job: Job) => {
  try {
    const work = new Work(job, report);
    const read = await READERS[job.format]();
    report({ reading: await work.finish(await read(job.bytes, work)) });
  } catch (error) {
    const code = error instanceof SitesiftError ? error.code : 'INTERNAL';
    report({ error: { code, message: messageOf(error) } });
  }
});
// The limit on the heap does not bind native code.
setInterval(() => {
  if (process.memoryUsage.rss() > MAX_MEGABYTES * 2 ** 20)
    report({ error: { code: 'INTERNAL', message: 'out of memory' } });
}, 250).unref();
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
