import { pipeline, Readable, type Transform } from 'node:stream';
import { constants, createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { formatBytes, option, SitesiftError } from '../core/index.js';

export const ACCEPTED_ENCODINGS = 'gzip, deflate, br';
const MAX_ENCODINGS = 3;

// Like browsers, accept a stream that lacks its trailer. A connection that breaks is still an error.
const lenient = () => ({ finishFlush: constants.Z_SYNC_FLUSH });

function decoderFor(encoding: string, start: Uint8Array): Transform | undefined {
  if (encoding === 'gzip' || encoding === 'x-gzip') return start[0] === 0x1f ? createGunzip(lenient()) : undefined;
  // Servers send "deflate" both with and without its zlib header.
  if (encoding === 'deflate')
    return ((start[0] ?? 0) & 0x0f) === 8 ? createInflate(lenient()) : createInflateRaw(lenient());
  if (encoding === 'br') return createBrotliDecompress();
  if (encoding === 'zstd' || encoding === 'compress') {
    throw new SitesiftError('BAD_RESPONSE', `The response is compressed with ${encoding}, which was not asked for.`);
  }
  return undefined;
}

async function* decode(chunks: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  const first = await iterator.next();
  if (first.done) return;
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  const decoder = decoderFor(encoding, first.value);
  yield* decoder ? pipeline(Readable.from(whole()), decoder, () => undefined) : whole();
}

/** Undoes a `Content-Encoding`. */
export function decompress(chunks: AsyncIterable<Uint8Array>, contentEncoding = ''): AsyncIterable<Uint8Array> {
  const encodings = contentEncoding.toLowerCase().match(/[\w-]+/g) ?? [];
  return encodings.slice(-MAX_ENCODINGS).reduceRight(decode, chunks);
}

export const tooLargeError = (source: string, maxBytes: number): SitesiftError =>
  new SitesiftError(
    'BODY_TOO_LARGE',
    `${source} is larger than ${formatBytes(maxBytes)}. Raise ${option('maxBytes')} to read it.`,
  );

/** Passes chunks on, and fails as soon as they add up to more than `maxBytes`. */
export async function* limitSize(
  chunks: AsyncIterable<Uint8Array>,
  maxBytes: number,
  source: string,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > maxBytes) throw tooLargeError(source, maxBytes);
    yield chunk;
  }
}

export async function collect(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}
