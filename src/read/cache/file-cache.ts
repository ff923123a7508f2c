import { appendFile, mkdir, readdir, readFile, rm, stat, truncate, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { sha256, writeAtomically } from '../../store/index.js';

const BLOCK_BYTES = 4096;
/** Evicting a good part at once makes the scan of the folder rare. */
const KEPT_SHARE = 0.8;
const TALLY = 'tally';
const DIGEST_LENGTH = 64;

const blocksOf = (bytes: number): number => Math.ceil(bytes / BLOCK_BYTES);

/**
 * A folder of files, one for each key, that drops the least recently used to stay within its size.
 * It needs no lock and no database: each write appends a byte for each block to a tally, whose length is the size.
 */
export class FileCache {
  #sweep?: Promise<void>;

  constructor(
    readonly folder: string,
    private readonly maxBytes: number,
  ) {}

  /** A damaged file counts as missing. */
  async get(key: string): Promise<Buffer | undefined> {
    const path = this.#pathOf(key);
    const file = await readFile(path).catch(() => undefined);
    const data = file?.subarray(DIGEST_LENGTH);
    if (!data || file?.toString('latin1', 0, DIGEST_LENGTH) !== sha256(data)) return undefined;
    await utimes(path, new Date(), new Date()).catch(() => undefined);
    return data;
  }

  async set(key: string, data: Uint8Array): Promise<void> {
    const file = Buffer.concat([Buffer.from(sha256(data)), data]);
    if (blocksOf(file.length) > this.#blocksKept) return this.delete(key);
    const tally = join(this.folder, TALLY);
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await appendFile(tally, Buffer.alloc(blocksOf(file.length)));
    await writeAtomically(this.#pathOf(key), file, 0o600);
    if ((await stat(tally)).size * BLOCK_BYTES <= this.maxBytes) return;
    this.#sweep ??= this.#evict().finally(() => {
      this.#sweep = undefined;
    });
    await this.#sweep;
  }

  async delete(key: string): Promise<void> {
    await rm(this.#pathOf(key), { force: true });
  }

  get #blocksKept(): number {
    return (this.maxBytes * KEPT_SHARE) / BLOCK_BYTES;
  }

  #pathOf(key: string): string {
    return join(this.folder, sha256(key));
  }

  async #evict(): Promise<void> {
    const files: { path: string; blocks: number; usedAt: number }[] = [];
    for (const name of await readdir(this.folder)) {
      const path = join(this.folder, name);
      const found = name === TALLY ? undefined : await stat(path).catch(() => undefined);
      if (found?.isFile()) files.push({ path, blocks: blocksOf(found.size), usedAt: found.mtimeMs });
    }
    let total = files.reduce((sum, { blocks }) => sum + blocks, 0);
    for (const { path, blocks } of files.sort((a, b) => a.usedAt - b.usedAt)) {
      if (total <= this.#blocksKept) break;
      await rm(path, { force: true });
      total -= blocks;
    }
    await truncate(join(this.folder, TALLY), total);
  }
}
