import { codeOf, SitesiftError, toSitesiftError, VERSION } from '../core/index.js';
import { MirrorFiles } from './files.js';
import { type Manifest, readManifest, type StoredOptions } from './manifest.js';
import type { Edition } from './publish.js';
import { WorkFolder } from './work-folder.js';
import { Workshop } from './workshop.js';

export const GENERATOR = `sitesift ${VERSION}`;

export interface Commission {
  source: string[];
  options: StoredOptions;
  dryRun?: boolean;
  signal?: AbortSignal;
}

export interface Session extends Edition {
  work: WorkFolder;
  isResumed: boolean;
}

function refuseOtherSource(folder: string, previous: Manifest | undefined, source: string[]): void {
  const hostOf = (url: string): string => new URL(url).host;
  const hosts = new Set([...(previous?.source ?? []), ...(previous?.scope ?? [])].map(hostOf));
  if (!previous || source.some((url) => hosts.has(hostOf(url)))) return;
  throw new SitesiftError('OTHER_MIRROR', `${folder} holds a mirror of ${previous.source[0]}. Choose another folder.`);
}

/** Holds a mirror's folder while `job` runs. If the job throws, its state stays for the next run to resume. */
export async function inSession<T>(
  folder: string,
  commission: Commission,
  job: (session: Session) => Promise<T>,
): Promise<T> {
  const { source, options, dryRun = false, signal } = commission;
  const work = await WorkFolder.open(folder, dryRun);
  let workshop: Workshop | undefined;
  let isFinished = false;
  try {
    const previous = await readManifest(folder);
    refuseOtherSource(folder, previous, source);
    const isResumed = work.resume(JSON.stringify([GENERATOR, source, options]));
    workshop = await Workshop.open(work.path('pages.db'));
    const files = new MirrorFiles(folder, work, previous, dryRun);
    const before = new Map(previous?.pages.map((page) => [page.url, page]));
    const result = await job({ work, workshop, files, previous, before, isResumed, signal });
    isFinished = true;
    return result;
  } catch (error) {
    if (codeOf(error) !== 'STORE_FAILED' && codeOf(error) !== 'WRITE_FAILED') throw error;
    const { code, message } = toSitesiftError(error);
    throw new SitesiftError(code, `${message} Once there is room to write, the same command resumes.`, {
      cause: error,
    });
  } finally {
    workshop?.close();
    if (isFinished || dryRun) work.discardRun();
    work.close();
  }
}
