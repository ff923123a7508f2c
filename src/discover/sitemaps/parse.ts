import { decompress } from '../../net/index.js';
import { listTooLarge } from '../download.js';
import { badList } from '../site.js';
import { type SitemapEntry, type SitemapParser, XmlSitemapParser } from './xml.js';

const SLICE_BYTES = 64 * 1024;

class TextSitemapParser implements SitemapParser {
  isSitemap = false;
  #rest = '';

  constructor(private readonly emit: (entry: SitemapEntry) => void) {}

  write(text: string): void {
    const lines = (this.#rest + text).split(/[\r\n]/);
    this.#rest = lines.pop()?.slice(0, SLICE_BYTES) ?? '';
    for (const line of lines) {
      const location = line.trim();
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

async function decoderFor(start: Uint8Array): Promise<InstanceType<typeof TextDecoder>> {
  const head = Buffer.from(start.subarray(0, 200)).toString('latin1');
  const marked = head.startsWith('\xff\xfe') ? 'utf-16le' : head.startsWith('\xfe\xff') ? 'utf-16be' : undefined;
  const label = marked ?? /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  if (!label) return new TextDecoder();
  const { normalizeEncoding, TextDecoder: StandardDecoder } = await import('@exodus/bytes/encoding.js');
  return new StandardDecoder(normalizeEncoding(label) ?? 'utf-8');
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
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let parser: SitemapParser | undefined;
  let room = maxBytes;
  // This unzips only what starts as gzip does.
  for await (const chunk of decompress(drain(chunks), 'gzip')) {
    decoder ??= await decoderFor(chunk);
    const text = decoder.decode(chunk.subarray(0, room), { stream: true });
    if (!parser && text.trim()) parser = new (/^\s*</.test(text) ? XmlSitemapParser : TextSitemapParser)(emit);
    parser?.write(text);
    if (entries.length > 0) yield entries.splice(0);
    room -= chunk.length;
    if (room < 0) throw listTooLarge(url, maxBytes);
  }
  if (isWhole) parser?.write('\n');
  if (entries.length > 0) yield entries;
  if (!parser?.isSitemap) throw badList(url, 'is not a sitemap, a feed or a list of URLs');
}
