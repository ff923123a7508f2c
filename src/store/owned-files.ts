import {
  appendFileSync,
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { codeOf } from '../core/index.js';
import { fileError } from './files.js';
import { hashOf } from './hash.js';
import { pathInside } from './inside.js';
import { JOURNAL, removeIfEmpty, statePathOf, type WorkFolder } from './work-folder.js';

const WRITE_CHARACTERS = 1 << 16;

/** A file's content in parts. It is asked for again to be written, so that a large file is never in memory. */
type Content = () => Iterable<string | Uint8Array>;

/**
 * The one writer of mirrors and skills. It tells the files that sitesift wrote from a person's, by the hashes in the
 * folder's manifest. Each write is first noted in a journal, so that after a kill those files are still known.
 */
export class OwnedFiles {
  /** By file, the hashes that it was written with. */
  readonly #written = new Map<string, string>();
  readonly #folders = new Set<string>();

  /** Without `work`, the run's hold on the folder, nothing is written. */
  constructor(
    readonly folder: string,
    listed: Iterable<[file: string, hash: string | undefined]>,
    private readonly work?: WorkFolder,
  ) {
    for (const [file, hash] of listed) if (hash) this.#own(file, hash);
    for (const [, hash = '', file = ''] of this.#readState(JOURNAL)?.matchAll(/^(\w{64}) (.+)\.$/gm) ?? [])
      this.#own(file, hash);
    // A link is refused before anything has changed.
    for (const file of this.#written.keys()) pathInside(folder, file);
  }

  /** The files that earlier runs wrote. */
  get known(): string[] {
    return [...this.#written.keys()];
  }

  /** Whether something that sitesift did not write, a link too, has this name. */
  isForeign(file: string): boolean {
    const parent = file.includes('/') ? pathInside(this.folder, posix.dirname(file)) : this.folder;
    const look = () => lstatSync(join(parent, posix.basename(file)), { throwIfNoEntry: false });
    return !this.#written.has(file) && guarded('read', join(this.folder, file), look) !== undefined;
  }

  read(file: string): string | undefined {
    return this.#bytes(file)?.toString().replaceAll('\r\n', '\n');
  }

  /** `edited` also covers a file that sitesift never wrote, and a folder in its place. */
  stateOf(file: string): { state: 'missing' | 'intact' | 'edited'; hash?: string } {
    const bytes = this.#bytes(file);
    if (!bytes) return existsSync(join(this.folder, file)) ? { state: 'edited', hash: '' } : { state: 'missing' };
    const hash = hashOf([bytes]);
    return { state: this.#written.get(file)?.includes(hash) ? 'intact' : 'edited', hash };
  }

  /** Writes a file, unless it is right already or a person has edited it. */
  put(file: string, content: Content): { hash: string; outcome: 'same' | 'written' | 'edited' } {
    const hash = hashOf(content());
    const found = this.stateOf(file);
    if (found.hash === hash) return { hash, outcome: 'same' };
    if (found.state === 'edited') return { hash, outcome: 'edited' };
    this.replace(file, content, hash);
    return { hash, outcome: 'written' };
  }

  /** Writes a file, whatever is there. */
  replace(file: string, content: Content, hash = hashOf(content())): void {
    const journal = this.work?.lastingPath(JOURNAL);
    if (!journal) return;
    guarded('write', journal, () => appendFileSync(journal, `\n${hash} ${file}.`));
    this.#write(pathInside(this.folder, file), content);
  }

  /** Returns false for a file that a person has edited, which stays unless it is `forced` out. */
  remove(file: string, isForced = false): boolean {
    if (!isForced && this.stateOf(file).state === 'edited') return false;
    if (!this.work) return true;
    const path = pathInside(this.folder, file);
    guarded('write', path, () => rmSync(path, { force: true }));
    for (let parent = posix.dirname(file); parent !== '.'; parent = posix.dirname(parent))
      removeIfEmpty(join(this.folder, parent));
    this.#folders.clear();
    return true;
  }

  /** Keeps some text for the next run, in case this one is killed. */
  remember(name: string, text: string): void {
    if (this.work) this.#write(join(this.work.lastingPath('notes'), name), () => [text]);
  }

  recall(name: string): string | undefined {
    return this.#readState(join('notes', name));
  }

  /** The manifest goes last, and takes over from the journal. */
  commit(manifest: string, content: Content): void {
    if (!this.work) return;
    if (this.stateOf(manifest).hash !== hashOf(content())) this.#write(pathInside(this.folder, manifest), content);
    rmSync(this.work.lastingPath(JOURNAL), { force: true });
  }

  #readState(name: string): string | undefined {
    const path = guarded('read', this.folder, () => join(statePathOf(this.folder), name));
    return guarded('read', path, () => (existsSync(path) ? readFileSync(path, 'utf8') : undefined));
  }

  #own(file: string, hash: string): void {
    this.#written.set(file, (this.#written.get(file) ?? '') + hash);
  }

  #bytes(file: string): Buffer | undefined {
    const path = pathInside(this.folder, file);
    return guarded('read', path, () =>
      lstatSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : undefined,
    );
  }

  /** The draft lies among the run's state, so that a kill leaves none beside the pages. */
  #write(path: string, content: Content): void {
    const draft = (this.work as WorkFolder).lastingPath('draft');
    guarded('write', path, () => {
      const handle = openSync(draft, 'w');
      try {
        let pending = '';
        for (const part of content()) {
          if (typeof part === 'string') pending += part;
          if (typeof part === 'string' && pending.length < WRITE_CHARACTERS) continue;
          writeFileSync(handle, pending);
          if (typeof part !== 'string') writeFileSync(handle, part);
          pending = '';
        }
        writeFileSync(handle, pending);
      } finally {
        closeSync(handle);
      }
      if (!this.#folders.has(dirname(path))) mkdirSync(dirname(path), { recursive: true });
      this.#folders.add(dirname(path));
      renameSync(draft, path);
    });
  }
}

function guarded<T>(action: 'read' | 'write', path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw fileError(codeOf(error) === 'ENOTDIR' ? 'write' : action, path, error);
  }
}
