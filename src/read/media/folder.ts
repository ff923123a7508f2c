import { randomUUID } from 'node:crypto';
import { rename, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, type Document, LIMITS, mapInOrder, messageOf } from '../../core/index.js';
import type { HttpClient } from '../../net/index.js';
import { fileError, pathInside } from '../../store/index.js';
import { type Download, download, MEDIA_FOLDER } from './download.js';
import { mediaIn, rewriteMedia } from './links.js';

/** Stands for the address of a saved page that names none, which is no reason to reach a private one. */
const NOWHERE = 'https://saved.invalid/';

interface MediaOptions {
  maxBytes?: number;
  onFailure(message: string): void;
}

/** Ends a run, where any other failure only leaves one address as it was. */
export const isFatal = (error: unknown): boolean => /^(ABORTED|WRITE_FAILED)$/.test(codeOf(error) ?? '');

export const notSaved = (error: unknown): string => `Not saved, so it keeps its address: ${messageOf(error)}`;

/** The `media` folder beside some Markdown. Give it one page at a time. */
export class MediaFolder {
  failed = 0;
  /** The file for each URL that was tried, or nothing if it failed. */
  readonly #byUrl = new Map<string, string | undefined>();
  readonly #byHash = new Map<string, string>();
  readonly #path: string;

  constructor(
    beside: string,
    private readonly client: HttpClient,
    private readonly options: MediaOptions,
  ) {
    this.#path = pathInside(beside, MEDIA_FOLDER);
  }

  get saved(): number {
    return this.#byHash.size;
  }

  /** Saves a page's media, and points its Markdown at the files. `namedUrl` is what the user asked for. */
  async localise<T extends Document>(document: T, namedUrl: string = NOWHERE): Promise<T> {
    const { maxBytes, onFailure } = this.options;
    const urls = mediaIn(document.markdown, document.url).filter((url) => !this.#byUrl.has(url));
    const drafts = new Map(urls.map((url) => [url, join(this.#path, `.sitesift-${randomUUID()}.tmp`)]));
    const fetchOne = async ([url, draft]: [string, string]) =>
      download(this.client, { url, namedUrl, maxBytes }, draft).then(
        (found) => ({ url, draft, found, error: undefined }),
        (error: unknown) => ({ url, draft, found: undefined, error }),
      );
    try {
      // In the page's order, so that the same one of two equal files always gives the name.
      for await (const { url, draft, found, error } of mapInOrder(drafts, LIMITS.requestsPerHost, fetchOne)) {
        if (isFatal(error)) throw error;
        this.#byUrl.set(url, found && (await this.#keep(found, draft)));
        if (found) continue;
        this.failed++;
        onFailure(notSaved(error));
      }
    } finally {
      await Promise.all([...drafts.values()].map((draft) => rm(draft, { force: true }).catch(() => undefined)));
      if (this.saved === 0 && urls.length > 0) await rmdir(this.#path).catch(() => undefined);
    }
    const rewrite = (markdown: string): string =>
      rewriteMedia(markdown, document.url, (url) => {
        const name = this.#byUrl.get(url);
        return name && `${MEDIA_FOLDER}/${name}`;
      });
    const chunks = document.chunks?.map((chunk) => ({ ...chunk, text: rewrite(chunk.text) }));
    return { ...document, markdown: rewrite(document.markdown), ...(chunks && { chunks }) };
  }

  async #keep({ hash, name }: Download, draft: string): Promise<string> {
    const known = this.#byHash.get(hash);
    if (known) return known;
    const path = join(this.#path, name);
    await rename(draft, path).catch((error) => Promise.reject(fileError('write', path, error)));
    this.#byHash.set(hash, name);
    return name;
  }
}
