import { decompress } from '../net/index.js';

const MAX_LINE_LENGTH = 65_536;

type Decoder = InstanceType<typeof TextDecoder>;

async function decoderFor(start: Uint8Array): Promise<Decoder> {
  const head = Buffer.from(start.subarray(0, 200)).toString('latin1');
  const wide = /^(\xff\xfe|.\0.\0)/.test(head) ? 'utf-16le' : /^(\xfe\xff|\0.\0.)/.test(head) ? 'utf-16be' : undefined;
  const label = wide ?? /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  if (!label) return new TextDecoder();
  const { normalizeEncoding, TextDecoder: StandardDecoder } = await import('@exodus/bytes/encoding.js');
  return new StandardDecoder(normalizeEncoding(label) ?? 'utf-8');
}

/** Undoes gzip, which the first bytes tell. */
export const unzipped = (chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> => decompress(chunks, 'gzip');

/** Decodes by the first chunk's byte-order mark or XML declaration, and otherwise as UTF-8. */
export async function* decodeChunks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  for await (const chunk of chunks) {
    decoder ??= await decoderFor(chunk);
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
