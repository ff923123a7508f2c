import { codeOf, SitesiftError, toSitesiftError, VERSION } from '../core/index.js';
import { MirrorFiles } from './files.js';
import { type Manifest, type ManifestPage, readManifest, type StoredOptions } from './manifest.js';
import { PageStore } from './page-store.js';
import { WorkFolder } from './work-folder.js';

export const GENERATOR = `sitesift ${VERSION}`;

export interface MirrorRequest {
  source: string[];
  options: StoredOptions;
  dryRun?: boolean;
  signal?: AbortSignal;
}

export interface Session extends MirrorRequest {
  folder: string;
  work: WorkFolder;
  store: PageStore;
  files: MirrorFiles;
  previous: Manifest | undefined;
  /** The pages of the previous manifest, by URL. */
  before: Map<string, ManifestPage>;
  isResumed: boolean;
}

/** An update from elsewhere on the site would remove every page outside its own scope. */
function refuseOtherSource(folder: string, previous: Manifest | undefined, { source, options }: MirrorRequest): void {
  if (!previous) return;
  const bare = (url: string): string => url.replace(/^https?:|\/(index\.html?)?$/g, '');
  const starts = new Set([...previous.source, ...previous.scope].map(bare));
  if ([...source, ...(options.scope ?? [])].some((url) => starts.has(bare(url)))) return;
  throw new SitesiftError('OTHER_MIRROR', `${folder} holds a mirror of ${previous.source[0]}. Choose another folder.`);
}

/** Holds a mirror's folder while `job` runs. If the job throws, its state stays for the next run to resume. */
export async function inSession<T>(
  folder: string,
  request: MirrorRequest,
  job: (session: Session) => Promise<T>,
): Promise<T> {
  const { source, options, dryRun = false } = request;
  const work = await WorkFolder.open(folder, dryRun);
  let store: PageStore | undefined;
  let isFinished = false;
  try {
    const previous = await readManifest(folder);
    refuseOtherSource(folder, previous, request);
    const isResumed = work.resume(JSON.stringify([GENERATOR, source, options]));
    store = await PageStore.open(work.path('pages.db'));
    const files = new MirrorFiles(folder, work, previous, dryRun);
    const before = new Map(previous?.pages.map((page) => [page.url, page]));
    const result = await job({ ...request, folder, work, store, files, previous, before, isResumed });
    isFinished = true;
    return result;
  } catch (error) {
    if (codeOf(error) !== 'STORE_FAILED' && codeOf(error) !== 'WRITE_FAILED') throw error;
    const { code, template: message } = toSitesiftError(error);
    throw new SitesiftError(code, `${message} Once there is room to write, the same command resumes.`, {
      cause: error,
    });
  } finally {
    store?.close();
    if (isFinished || dryRun) work.discardRun();
    work.close();
  }
}
