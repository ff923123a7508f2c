import { randomBytes } from 'node:crypto';
import { accessSync, constants, createReadStream, existsSync, type Stats } from 'node:fs';
import { type FileHandle, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, extname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, LIMITS, messageOf, SitesiftError } from '../core/index.js';
import { collect, decodeText, limitSize, tooLargeError } from '../net/index.js';

const RENAME_TRIES = 5;

const REASONS: Record<string, string | undefined> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a part of the path is a file, not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** Node reports a folder that cannot be made as one that is missing. The nearest folder that exists knows better. */
function realCause(path: string, cause: unknown): unknown {
  let folder = resolve(path);
  while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  try {
    accessSync(folder, constants.W_OK);
    return cause;
  } catch (error) {
    return error;
  }
}

export function fileError(action: 'read' | 'write', path: string, thrown: unknown): SitesiftError {
  if (thrown instanceof SitesiftError) return thrown;
  const cause = action === 'write' && codeOf(thrown) === 'ENOENT' ? realCause(path, thrown) : thrown;
  const code = action === 'write' ? 'WRITE_FAILED' : codeOf(cause) === 'ENOENT' ? 'FILE_NOT_FOUND' : 'READ_FAILED';
  return new SitesiftError(code, `Cannot ${action} ${path}: ${REASONS[codeOf(cause) ?? ''] ?? messageOf(cause)}.`, {
    cause,
  });
}

export async function readBytes(path: string, maxBytes: number = LIMITS.bodyBytes): Promise<Uint8Array> {
  try {
    if ((await stat(path)).size > maxBytes) throw tooLargeError(path, maxBytes);
    // Pipes and devices report no size, so the limit is also kept while reading.
    return await collect(limitSize(createReadStream(path, { highWaterMark: 1 << 20 }), maxBytes, path));
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Reads a text file in whatever encoding it was saved. */
export const readText = async (path: string, maxBytes?: number): Promise<string> =>
  decodeText(await readBytes(path, maxBytes));

/** A device or pipe, such as /dev/stdout, is written to and never replaced. */
const isWrittenInPlace = (existing?: Stats): boolean => existing !== undefined && !existing.isFile();

const besideOf = (path: string, word: string): string =>
  `${path.slice(0, path.length - extname(path).length)}.${word}${extname(path)}`;

/** Where unfinished work for a path goes, so that it never passes for the whole. A device or pipe is its own. */
export async function partialPathOf(path: string): Promise<string> {
  const existing = await stat(path).catch(() => undefined);
  return isWrittenInPlace(existing) ? path : besideOf(path, 'partial');
}

/** Where a result goes. One that lacks pages must not replace a file that is there, which may be the last good one. */
export const resultPathOf = async (path: string, isWhole: boolean): Promise<string> =>
  isWhole || !existsSync(path) ? path : partialPathOf(path);

/** A file that takes its place only once it is complete. Until then, whatever was at its path stays. */
export class AtomicFile {
  private constructor(
    private readonly handle: FileHandle,
    private readonly path: string,
    private readonly draft: string | undefined,
  ) {}

  static async create(path: string, mode?: number): Promise<AtomicFile> {
    try {
      const existing = await stat(path).catch(() => undefined);
      if (isWrittenInPlace(existing)) return new AtomicFile(await open(path, 'w'), path, undefined);
      const target = existing ? await realpath(path) : path;
      await mkdir(dirname(target), { recursive: true });
      const draft = join(dirname(target), `.sitesift-${randomBytes(6).toString('hex')}.tmp`);
      return new AtomicFile(await open(draft, 'wx', mode ?? existing?.mode), target, draft);
    } catch (error) {
      throw fileError('write', path, error);
    }
  }

  async write(data: string | Uint8Array): Promise<void> {
    await this.#guard(() => this.handle.writeFile(data));
  }

  /** Given another path, it lands there, and what is at its own stays. */
  async commit(path = this.path): Promise<void> {
    await this.#guard(async () => {
      await this.handle.close();
      if (this.draft) await this.#place(this.draft, path);
    });
  }

  /** Does nothing after a commit. */
  async discard(): Promise<void> {
    await this.handle.close().catch(() => undefined);
    if (this.draft) await rm(this.draft, { force: true });
  }

  /** Windows replaces no file that is open, as one is in Excel, or for a moment in a virus scanner. */
  async #place(draft: string, path: string): Promise<void> {
    for (let tries = 1; ; tries++) {
      try {
        return await rename(draft, path);
      } catch (error) {
        if (!/^E(BUSY|PERM)$/.test(codeOf(error) ?? '')) throw error;
        if (tries === RENAME_TRIES) break;
        await sleep(50 * tries);
      }
    }
    const beside = besideOf(path, 'new');
    await rename(draft, beside);
    throw new SitesiftError(
      'WRITE_FAILED',
      `Cannot replace ${path}, which another program may have open. The result is in ${beside}.`,
    );
  }

  async #guard(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      await this.discard();
      throw fileError('write', this.path, error);
    }
  }
}

export async function writeAtomically(path: string, data: string | Uint8Array, mode?: number): Promise<void> {
  const file = await AtomicFile.create(path, mode);
  await file.write(data);
  await file.commit();
}

/** So that long work is not lost to a wrong path. */
export async function checkWritable(path: string): Promise<void> {
  // Opening a named pipe and closing it again would end its reader.
  if ((await stat(path).catch(() => undefined))?.isFIFO()) return;
  await (await AtomicFile.create(path)).discard();
}
