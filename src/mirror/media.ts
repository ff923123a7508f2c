import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { mapInOrder, throwIfAborted } from '../core/index.js';
import { namedOriginFor } from '../crawl/index.js';
import type { Fetcher } from '../fetch/index.js';
import { download, isEmbedded, isFatal, MEDIA_FOLDER, mediaIn, notSaved, rewriteMedia } from '../read/index.js';
import { fileError, hashOf, pathInside, removeIfEmpty } from '../store/index.js';
import { relativeLink } from './contents.js';
import { fillMarks } from './drafts/marks.js';
import type { ManifestMedia } from './manifest.js';
import type { MirrorOptions } from './options.js';
import type { Page, PageIndex } from './page-index.js';
import { trustedDate } from './record.js';
import type { Session } from './session.js';
import { conditionsFor } from './update.js';

const AT_ONCE = 8;

async function hashOfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

/** A mirror's images and videos. They wait among the run's state until its pages are written. */
export class MirrorMedia {
  failed = 0;
  readonly #entries = new Map<string, ManifestMedia>();
  readonly #urlsByPage = new Map<string, string[]>();
  readonly #earlier: Map<string, ManifestMedia>;

  constructor(private readonly session: Session) {
    this.#earlier = new Map(session.previous?.media?.map((entry) => [entry.url, entry]));
  }

  get saved(): number {
    return this.#files().size;
  }

  /** For the manifest. */
  get entries(): ManifestMedia[] | undefined {
    return this.#entries.size > 0 ? [...this.#entries.values()] : undefined;
  }

  urlsOf(page: Page): string[] | undefined {
    const urls = this.#urlsByPage.get(page.url)?.filter((url) => this.#entries.has(url));
    return urls?.length ? urls : undefined;
  }

  /** Fetches what the pages use, unless this run has it already. */
  async gather(index: PageIndex, options: MirrorOptions & { fetcher: Fetcher }): Promise<void> {
    const { store, before } = this.session;
    for (const { url, isKept } of index.pages) {
      // A file that is read back cannot tell which of two equal images it showed.
      const known = (isKept && before.get(url)?.media) || [];
      this.#urlsByPage.set(url, [...new Set([...known, ...mediaIn(fillMarks(store.markdown(url)), '')])].sort());
    }
    const urls = [...new Set([...this.#urlsByPage.values()].flat())].sort();
    const fileByHash = new Map([...this.#earlier.values()].map(({ hash, file }) => [hash, file]));
    let done = 0;
    for await (const entry of mapInOrder(urls, options.concurrency ?? AT_ONCE, (url) => this.#obtain(url, options))) {
      options.onFurtherFetch?.(urls[done++] ?? '', { done, total: urls.length });
      if (!entry) continue;
      const file = fileByHash.get(entry.hash) ?? entry.file;
      fileByHash.set(entry.hash, file);
      this.#entries.set(entry.url, { ...entry, file });
    }
  }

  /** Points a page's Markdown at the files. */
  rewrite(page: Page, markdown: string): string {
    if (!this.urlsOf(page)) return markdown;
    return rewriteMedia(markdown, '', (url) => {
      const file = this.#entries.get(url)?.file;
      return file && relativeLink(page.file, file);
    });
  }

  /** Moves the new files into the mirror. A name stands for one content, so a file that is there stays. */
  async place(): Promise<void> {
    for (const { url, file } of this.session.dryRun ? [] : this.#entries.values()) {
      const path = this.#pathOf(file);
      if (existsSync(path) || !existsSync(this.#waitingPath(url))) continue;
      await mkdir(this.#pathOf(MEDIA_FOLDER), { recursive: true })
        .then(() => rename(this.#waitingPath(url), path))
        .catch((error) => Promise.reject(fileError('write', path, error)));
    }
  }

  /** Removes the files that no page uses any more. What a person has edited stays, as does what such a page uses. */
  async sweep(editedPages: string[]): Promise<void> {
    const { dryRun, before } = this.session;
    if (dryRun || this.#earlier.size === 0) return;
    const [wanted, edited] = [this.#files(), new Set(editedPages)];
    for (const { file, media = [] } of before.values())
      for (const url of edited.has(file) ? media : []) wanted.add(this.#earlier.get(url)?.file ?? '');
    for (const { file, hash } of this.#earlier.values()) {
      const path = this.#pathOf(file);
      if (!wanted.has(file) && (await hashOfFile(path).catch(() => undefined)) === hash)
        await rm(path, { force: true });
    }
    removeIfEmpty(this.#pathOf(MEDIA_FOLDER));
  }

  async #obtain(url: string, options: MirrorOptions & { fetcher: Fetcher }): Promise<ManifestMedia | undefined> {
    const { store, dryRun } = this.session;
    const earlier = this.#earlier.get(url);
    const held = earlier && existsSync(this.#pathOf(earlier.file)) ? earlier : undefined;
    if (dryRun) return earlier;
    try {
      const entry = store.media(url) ?? (await this.#fetch(url, options.refresh ? undefined : held, options));
      if (entry) store.addMedia(entry);
      return entry;
    } catch (error) {
      throwIfAborted(options.signal);
      if (isFatal(error)) throw error;
      if (held) return held;
      this.failed++;
      options.onWarning?.(notSaved(error));
      return undefined;
    }
  }

  async #fetch(url: string, held: ManifestMedia | undefined, { fetcher }: MirrorOptions & { fetcher: Fetcher }) {
    const { source, options } = this.session;
    const namedUrl = namedOriginFor(url, new Set(source.map((start) => new URL(start).origin)));
    const asked = {
      url,
      namedUrl,
      headers: held && conditionsFor(held),
      maxBytes: options.maxMediaBytes,
    };
    const request = isEmbedded(url) ? asked : await fetcher.found(asked);
    const found = await download(fetcher.reader.client, request, this.#waitingPath(url));
    if (!found) return held;
    const { name, hash, headers } = found;
    return { url, file: `${MEDIA_FOLDER}/${name}`, hash, etag: headers.etag, lastModified: trustedDate(headers) };
  }

  #files(): Set<string> {
    return new Set(Array.from(this.#entries.values(), ({ file }) => file));
  }

  #pathOf(file: string): string {
    return pathInside(this.session.folder, file);
  }

  #waitingPath(url: string): string {
    return this.session.work.path(join(MEDIA_FOLDER, hashOf([url])));
  }
}
