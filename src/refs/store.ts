import { existsSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import {
  type Document,
  isBareHost,
  parseWebUrl,
  percentDecode,
  SitesiftError,
  tryParseUrl,
  withoutFragment,
} from '../core/index.js';
import { readFrontMatter, splitFrontMatter, withFrontMatter } from '../read/index.js';
import {
  fileError,
  harmlessStem,
  pathInside,
  readText,
  safeFileName,
  shortHash,
  writeAtomically,
} from '../store/index.js';

const FORMAT_VERSION = 1;
const LONGEST_ID = 60;

/** One saved page. Its file is the only record of it, so people may edit, rename and commit it. */
export interface Reference {
  id: string;
  path: string;
  title: string;
  url: string;
  /** The URL that was asked for, when it led to another. */
  requested?: string;
  /** The day when it was fetched. */
  date: string;
  note?: string;
  promoted: boolean;
}

export interface Folders {
  saved: string;
  promoted: string;
}

/** A fragment names a place in a page, unless it is a route. */
export const pageKey = (url: string): string => (/#[!/]/.test(url) ? url : withoutFragment(url));

async function readFolder(folder: string, promoted: boolean): Promise<Reference[]> {
  const references: Reference[] = [];
  let names: string[];
  try {
    names = existsSync(folder)
      ? readdirSync(folder, { withFileTypes: true }).flatMap((one) => (one.isFile() ? one.name : []))
      : [];
  } catch (error) {
    throw fileError('read', folder, error);
  }
  for (const name of names.filter((name) => name.endsWith('.md')).sort()) {
    const [id, path] = [basename(name, '.md'), join(folder, name)];
    const fields = await readFrontMatter(await readText(path).catch(() => ''));
    const { sitesift, url, title = id, requested, date = '', note } = fields;
    // Without the mark, a file is the project's own.
    if (!sitesift || !url) continue;
    if (Number(sitesift) > FORMAT_VERSION)
      throw new SitesiftError('NEWER_FORMAT', `${path} was written by a newer sitesift. Upgrade to open it.`);
    references.push({ id, path, title, url, requested, date, note, promoted });
  }
  return references;
}

function readableId({ metadata, url }: Document): string {
  const address = tryParseUrl(url);
  const text = metadata.title ?? percentDecode(`${address?.host}${address?.pathname}`);
  const words = text.toLowerCase().match(/[\p{L}\p{N}\p{M}]+/gu) ?? ['page'];
  return harmlessStem(safeFileName(`${words.join('-')}-`.slice(0, LONGEST_ID).replace(/-[^-]*$/, '')));
}

/** The saved references: those in the user's folder, and those promoted to the project's. */
export class ReferenceStore {
  private constructor(
    readonly folders: Folders,
    readonly references: Reference[],
  ) {}

  static async open(folders: Folders): Promise<ReferenceStore> {
    const saved = folders.saved === folders.promoted ? [] : await readFolder(folders.saved, false);
    return new ReferenceStore(folders, [...(await readFolder(folders.promoted, true)), ...saved]);
  }

  withUrl(url: string): Reference | undefined {
    const key = pageKey(url);
    return this.references.find((one) => [one.url, one.requested].some((known) => known && pageKey(known) === key));
  }

  /** Finds one by its id, file name or URL. */
  get(name: string): Reference {
    const found =
      this.withUrl(name) ??
      (isBareHost(name) && tryParseUrl(`http://${name}`) ? this.withUrl(parseWebUrl(name).href) : undefined) ??
      this.references.find(({ id }) => id === basename(name, '.md'));
    if (found) return found;
    throw new SitesiftError(
      'NO_REFERENCE',
      `No saved reference is called "${name}". \`sitesift refs list\` shows them.`,
    );
  }

  /** A page that was saved before keeps its place, and its note unless there is a new one. */
  async save(document: Document, requested: string, note?: string): Promise<Reference> {
    const url = document.url || `input:${shortHash(document.markdown)}`;
    const known = this.withUrl(requested) ?? this.withUrl(url);
    const reference = known ?? { ...this.#place(document), title: '', url, date: '' };
    if (!known) this.references.push(reference);
    Object.assign(reference, {
      title: document.metadata.title ?? url,
      url,
      requested: requested !== url && /^https?:/.test(requested) ? requested : known?.requested,
      date: new Date().toISOString().slice(0, 10),
      note: note ?? known?.note,
    });
    await this.#write(reference, document.markdown);
    return reference;
  }

  async annotate(reference: Reference, note: string): Promise<void> {
    reference.note = note;
    await this.#write(reference, splitFrontMatter(await readText(reference.path)).body);
  }

  async promote(reference: Reference): Promise<Reference> {
    if (reference.promoted) return reference;
    const path = pathInside(this.folders.promoted, basename(reference.path));
    if (existsSync(path)) throw new SitesiftError('FILE_EXISTS', `${path} exists already. Move or delete it first.`);
    // A copy, since the folders may be on different disks.
    await writeAtomically(path, await readText(reference.path));
    await this.delete(reference);
    return { ...reference, path, promoted: true };
  }

  async delete({ path }: Reference): Promise<void> {
    await rm(path, { force: true }).catch((error) => Promise.reject(fileError('write', path, error)));
  }

  #place(document: Document): Pick<Reference, 'id' | 'path' | 'promoted'> {
    const { saved, promoted } = this.folders;
    const isTaken = (id: string): boolean =>
      this.references.some((other) => other.id === id) || existsSync(join(saved, `${id}.md`));
    const readable = readableId(document);
    let id = readable;
    while (isTaken(id)) id = `${readable}-${shortHash(document.url + id)}`;
    return { id, path: pathInside(saved, `${id}.md`), promoted: saved === promoted };
  }

  #write({ path, title, url, requested, date, note }: Reference, markdown: string): Promise<void> {
    const fields = { title, url, requested, date, note, sitesift: FORMAT_VERSION };
    return writeAtomically(path, withFrontMatter(fields, `${markdown.trimEnd()}\n`));
  }
}
