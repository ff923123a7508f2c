import { createHash } from 'node:crypto';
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
import { fileError } from '../store/index.js';
import { formatManifest, MANIFEST, type Manifest, type StreamedManifest } from './manifest.js';
import { JOURNAL, removeIfEmpty, type WorkFolder } from './work-folder.js';

const WRITE_CHARACTERS = 1 << 16;

/** Git may change line ends on checkout, which is no edit. */
const evenLines = (text: string): string => text.replaceAll('\r\n', '\n');

export function hashOf(parts: Iterable<string>): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(evenLines(part));
  return hash.digest('hex');
}

/** A mirror's files. It replaces or removes only one that holds exactly what sitesift put there. */
export class MirrorFiles {
  /** By file, the hashes that it was written with. */
  readonly #written = new Map<string, string>();
  readonly #folders = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly work: WorkFolder,
    previous: Manifest | undefined,
    private readonly isDryRun: boolean,
  ) {
    const journal = work.lastingPath(JOURNAL);
    for (const { file, hash } of previous?.pages ?? []) this.#own(file, hash);
    for (const [file, hash] of Object.entries(previous?.files ?? {})) if (hash) this.#own(file, hash);
    const lines = existsSync(journal) ? readFileSync(journal, 'utf8') : '';
    for (const [, hash = '', file = ''] of lines.matchAll(/^(\w{64}) ((?!.*(?:\.\.[/\\]))[^./].*)\.$/gm))
      this.#own(file, hash);
  }

  /** The files that earlier runs wrote. */
  get known(): string[] {
    return [...this.#written.keys()];
  }

  isForeign(file: string): boolean {
    return (
      !this.#written.has(file) &&
      this.#guard('read', file, (path) => lstatSync(path, { throwIfNoEntry: false })) !== undefined
    );
  }

  read(file: string): string | undefined {
    return this.#guard('read', file, (path) => (existsSync(path) ? evenLines(readFileSync(path, 'utf8')) : undefined));
  }

  /** `edited` also covers a file that sitesift never wrote. */
  stateOf(file: string): { state: 'missing' | 'intact' | 'edited'; hash?: string } {
    const text = this.read(file);
    if (text === undefined) return { state: 'missing' };
    const hash = hashOf([text]);
    return { state: this.#written.get(file)?.includes(hash) ? 'intact' : 'edited', hash };
  }

  /** `content` is called again for the writing, so that a large file is never in memory. */
  put(file: string, content: () => Iterable<string>): { hash: string; outcome: 'same' | 'written' | 'edited' } {
    const hash = hashOf(content());
    const found = this.stateOf(file);
    if (found.hash === hash) return { hash, outcome: 'same' };
    if (found.state === 'edited') return { hash, outcome: 'edited' };
    if (!this.isDryRun) {
      this.#guard('write', file, () => appendFileSync(this.work.lastingPath(JOURNAL), `\n${hash} ${file}.`));
      this.#write(file, content());
    }
    return { hash, outcome: 'written' };
  }

  /** Returns false for a file that a person has edited, which stays. */
  remove(file: string): boolean {
    if (this.stateOf(file).state === 'edited') return false;
    if (this.isDryRun) return true;
    this.#guard('write', file, (path) => rmSync(path, { force: true }));
    for (let parent = posix.dirname(file); parent !== '.'; parent = posix.dirname(parent))
      removeIfEmpty(join(this.folder, parent));
    this.#folders.clear();
    return true;
  }

  /** The manifest goes last, and takes over from the journal. */
  commit(manifest: StreamedManifest): void {
    if (this.isDryRun) return;
    const { hash } = this.stateOf(MANIFEST);
    if (!hash || hash !== hashOf(formatManifest(manifest))) this.#write(MANIFEST, formatManifest(manifest));
    rmSync(this.work.lastingPath(JOURNAL), { force: true });
  }

  #own(file: string, hash: string): void {
    this.#written.set(file, (this.#written.get(file) ?? '') + hash);
  }

  /** The draft lies among the run's state, so that a kill leaves none beside the pages. */
  #write(file: string, parts: Iterable<string>): void {
    this.#guard('write', file, (path) => {
      const draft = this.work.path('file');
      const handle = openSync(draft, 'w');
      try {
        let pending = '';
        for (const part of parts) {
          pending += part;
          if (pending.length < WRITE_CHARACTERS) continue;
          writeFileSync(handle, pending);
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

  #guard<T>(action: 'read' | 'write', file: string, step: (path: string) => T): T {
    const path = join(this.folder, file);
    try {
      return step(path);
    } catch (error) {
      throw fileError(codeOf(error) === 'ENOTDIR' ? 'write' : action, path, error);
    }
  }
}
