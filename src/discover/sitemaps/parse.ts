import { listTooLarge } from '../../fetch/index.js';
import { badList } from '../site.js';
import { decodeChunks, lineSplitter, unzipped } from '../text-stream.js';
import type { SitemapEntry, SitemapParser } from './xml.js';

const SLICE_BYTES = 64 * 1024;

class TextSitemapParser implements SitemapParser {
  isSitemap = false;
  readonly #linesOf = lineSplitter();

  constructor(private readonly emit: (entry: SitemapEntry) => void) {}

  write(text: string): void {
    for (const location of this.#linesOf(text)) {
      if (!/^https?:\/\/\S+$/i.test(location)) continue;
      this.isSitemap = true;
      this.emit({ location });
    }
  }
}

/** Hands the chunks over in small slices, letting go of each. */
async function* drain(chunks: Uint8Array[]): AsyncGenerator<Uint8Array> {
  chunks.reverse();
  // The first bytes tell the compression and the encoding, so they must arrive together.
  while (chunks.length > 1 && (chunks.at(-1)?.length ?? 0) < 256)
    chunks.push(Buffer.concat(chunks.splice(-2).reverse()));
  for (let chunk = chunks.pop(); chunk; chunk = chunks.pop()) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) yield chunk.subarray(start, start + SLICE_BYTES);
  }
}

async function* upTo(maxBytes: number, chunks: AsyncIterable<Uint8Array>, url: string): AsyncGenerator<Uint8Array> {
  let room = maxBytes;
  for await (const chunk of chunks) {
    yield chunk.subarray(0, room);
    room -= chunk.length;
    if (room < 0) throw listTooLarge(url, maxBytes);
  }
}

/**
 * Reads a sitemap of any kind, gzipped or not, and yields its entries in batches. It uses up `chunks`.
 * When the file is not `isWhole`, its last line may be half a URL, and is left out.
 */
export async function* parseSitemap(
  chunks: Uint8Array[],
  { url, maxBytes, isWhole = true }: { url: string; maxBytes: number; isWhole?: boolean },
): AsyncGenerator<SitemapEntry[]> {
  const entries: SitemapEntry[] = [];
  const emit = (entry: SitemapEntry): void => void entries.push(entry);
  let parser: SitemapParser | undefined;
  for await (const text of decodeChunks(upTo(maxBytes, unzipped(drain(chunks)), url))) {
    if (!parser && text.trim())
      parser = new (/^\s*</.test(text) ? (await import('./xml.js')).XmlSitemapParser : TextSitemapParser)(emit);
    parser?.write(text);
    if (entries.length > 0) yield entries.splice(0);
  }
  if (isWhole) parser?.write('\n');
  if (entries.length > 0) yield entries;
  if (!parser?.isSitemap) throw badList(url, 'is not a sitemap, a feed or a list of URLs');
}
