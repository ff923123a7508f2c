import { decoderFor, decompress, encodingOf } from '../net/index.js';

const MAX_LINE_LENGTH = 65_536;

/** Undoes gzip, which the first bytes tell. */
export const unzipped = (chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> => decompress(chunks, 'gzip');

/** Decodes in the encoding of the first chunk. */
export async function* decodeChunks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: ReturnType<typeof decoderFor> | undefined;
  for await (const chunk of chunks) {
    decoder ??= decoderFor(encodingOf(chunk, { isMarkup: true }));
    yield decoder.decode(chunk, { stream: true });
  }
}

/** Makes a function that takes text piece by piece, and returns the lines that each piece completes. */
export function lineSplitter(): (text: string) => string[] {
  let rest = '';
  return (text) => {
    const lines = (rest + text).split(/[\r\n]/);
    rest = lines.pop()?.slice(0, MAX_LINE_LENGTH) ?? '';
    return lines.map((line) => line.trim()).filter(Boolean);
  };
}
