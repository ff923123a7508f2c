import { Template } from '../content/index.js';
import { codeOf, SitesiftError, toSitesiftError, VERSION } from '../core/index.js';
import { OwnedFiles, WorkFolder } from '../store/index.js';
import { type Manifest, type ManifestPage, readManifest, type StoredOptions } from './manifest.js';
import { wantsTemplate } from './options.js';
import { PageStore } from './page-store.js';

export const GENERATOR = `sitesift ${VERSION}`;

export interface MirrorRequest {
  source: string[];
  options: StoredOptions;
  dryRun?: boolean;
  /** That of a detached crawl, whose pages must not mix with those of another run. */
  crawlId?: string;
  signal?: AbortSignal;
}

export interface Session extends MirrorRequest {
  folder: string;
  work: WorkFolder;
  store: PageStore;
  files: OwnedFiles;
  previous: Manifest | undefined;
  /** The pages of the previous manifest, by URL. */
  before: Map<string, ManifestPage>;
  isResumed: boolean;
  /** What the site's pages have in common. */
  template?: Template;
}

/** An update from elsewhere on the site would remove every page outside its own scope. */
function refuseOtherSource(folder: string, previous: Manifest | undefined, { source, options }: MirrorRequest): void {
  if (!previous) return;
  const bare = (url: string): string => url.replace(/^https?:|\/(index\.html?)?$/g, '');
  const starts = new Set([...previous.source, ...previous.scope].map(bare));
  if ([...source, ...(options.scope ?? [])].some((url) => starts.has(bare(url)))) return;
  throw new SitesiftError('OTHER_MIRROR', `${folder} holds a mirror of ${previous.source[0]}. Choose another folder.`);
}

function* hashesIn(manifest: Manifest | undefined): Generator<[file: string, hash: string | undefined]> {
  for (const { file, hash } of manifest?.pages ?? []) yield [file, hash];
  yield* Object.entries(manifest?.files ?? {});
}

/** Holds a mirror's folder while `job` runs. If the job throws, the state of a first crawl stays for the next run to resume. */
export async function inSession<T>(
  folder: string,
  request: MirrorRequest,
  job: (session: Session) => Promise<T>,
): Promise<T> {
  const { source, options, dryRun = false } = request;
  const work = WorkFolder.open(folder, dryRun);
  let store: PageStore | undefined;
  let keepsRun = !dryRun;
  try {
    const previous = await readManifest(folder);
    refuseOtherSource(folder, previous, request);
    // What a stopped update had fetched may be from a bad day, or outdated by now. Its validators make a new start cheap.
    if (previous) work.discardRun();
    keepsRun &&= !previous;
    const isResumed = work.resume(
      JSON.stringify([GENERATOR, source, options, ...(request.crawlId ? [request.crawlId] : [])]),
    );
    store = await PageStore.open(work.path('pages.db'));
    const files = new OwnedFiles(folder, hashesIn(previous), dryRun ? undefined : work);
    const before = new Map(previous?.pages.map((page) => [page.url, page]));
    const template = previous?.template && wantsTemplate(options) ? Template.from(previous.template) : undefined;
    const result = await job({ ...request, folder, work, store, files, previous, before, isResumed, template });
    keepsRun = false;
    return result;
  } catch (error) {
    if (codeOf(error) !== 'STORE_FAILED' && codeOf(error) !== 'WRITE_FAILED') throw error;
    const { code, template: message } = toSitesiftError(error);
    throw new SitesiftError(code, `${message} Once there is room to write, the same command resumes.`, {
      cause: error,
    });
  } finally {
    store?.close();
    if (!keepsRun) work.discardRun();
    work.close();
  }
}
