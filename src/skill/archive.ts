import { gunzipSync } from 'node:zlib';
import { codeOf, formatBytes, messageOf, SitesiftError } from '../core/index.js';
import { type Files, isSafePath } from './files.js';

export const ARCHIVE_LIMITS = { bytes: 50 * 1024 * 1024, files: 1000 } as const;

const refusal = (reason: string): SitesiftError => new SitesiftError('BAD_SKILL', `its archive ${reason}`);
const tooLarge = (): SitesiftError => refusal(`unpacks to more than ${formatBytes(ARCHIVE_LIMITS.bytes)}`);

/** Checks each entry by what it declares, before its content is unpacked. Gives the path to keep it under. */
function createGate(): (name: string, size: number) => string {
  let [bytes, files] = [0, 0];
  return (name, size) => {
    const path = name.replace(/^(\.\/)+/, '');
    if (!isSafePath(path)) throw refusal(`holds the unsafe path ${JSON.stringify(name)}`);
    bytes += size;
    if (bytes > ARCHIVE_LIMITS.bytes) throw tooLarge();
    if (++files > ARCHIVE_LIMITS.files) throw refusal(`holds more than ${ARCHIVE_LIMITS.files} files`);
    return path;
  };
}

/** A link in a zip file comes out as a plain file that holds the link's target. */
async function unzip(archive: Uint8Array): Promise<Files> {
  const { unzipSync } = await import('fflate');
  const admit = createGate();
  const paths = new Map<string, string>();
  const entries = unzipSync(archive, {
    filter({ name, size, originalSize }) {
      if (!name.endsWith('/')) paths.set(name, admit(name, Math.max(size, originalSize)));
      return paths.has(name);
    },
  });
  return new Map([...paths].map(([name, path]) => [path, entries[name] ?? '']));
}

async function untar(archive: Uint8Array): Promise<Files> {
  const { Parser } = await import('tar');
  const admit = createGate();
  const files: Files = new Map();
  // Headers and padding take up to 2 KiB an entry.
  const tar = gunzipSync(archive, { maxOutputLength: ARCHIVE_LIMITS.bytes + ARCHIVE_LIMITS.files * 2048 });
  return new Promise((resolve, reject) => {
    const parser = new Parser({
      strict: true,
      onReadEntry(entry) {
        if (entry.type === 'Directory') return void entry.resume();
        try {
          if (!entry.type.endsWith('File'))
            throw refusal(`holds ${JSON.stringify(entry.path)}, which is no plain file`);
          const path = admit(entry.path, entry.size);
          const chunks: Buffer[] = [];
          entry.on('end', () => files.set(path, Buffer.concat(chunks))).on('data', (chunk) => chunks.push(chunk));
        } catch (error) {
          reject(error);
        }
      },
    });
    parser.on('error', reject).on('end', () => resolve(files));
    parser.end(tar);
  });
}

/** Unpacks a zip or tar.gz file in memory. One unsafe entry refuses all of it. */
export async function unpack(archive: Uint8Array): Promise<Files> {
  try {
    return await (archive[0] === 0x50 ? unzip(archive) : untar(archive));
  } catch (error) {
    if (error instanceof SitesiftError) throw error;
    throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : refusal(`cannot be read: ${messageOf(error)}`);
  }
}
