import { labelToName, TextDecoder } from '@exodus/bytes/encoding.js';
import { percentEncodeAfterEncoding } from '@exodus/bytes/whatwg.js';
import { ResultType, Sniffer } from 'encoding-sniffer/sniffer';
import { option, usageError } from '../core/index.js';
import { guessEncoding, readsAsUtf8 } from './guess-encoding.js';

const MARK_BYTES = 3;
const PRESCAN_BYTES = 1024;
const LATE_META_BYTES = 256 * 1024;

export interface DecodeOptions {
  contentType?: string;
  /** It may name its own encoding, in a `<meta>` or an XML declaration. */
  isMarkup?: boolean;
  /** The user's word, which only a byte-order mark outranks. */
  encoding?: string;
}

/** The encoding that a browser would take: by byte-order mark, Content-Type and markup, and else by a guess. */
export function encodingOf(bytes: Uint8Array, { contentType = '', isMarkup, encoding }: DecodeOptions = {}): string {
  const sniffer = new Sniffer({
    userEncoding: encoding,
    transportLayerEncodingLabel: /charset\s*=\s*["']?\s*([\w:.-]+)/i.exec(contentType)?.[1],
    maxBytes: !isMarkup ? MARK_BYTES : readsAsUtf8(bytes) ? PRESCAN_BYTES : LATE_META_BYTES,
  });
  sniffer.write(bytes);
  const isUnstated = sniffer.resultType === ResultType.DEFAULT || sniffer.encoding === 'replacement';
  return isUnstated ? guessEncoding(bytes) : sniffer.encoding;
}

/** Node's own decoder gets windows-1252 and several Asian encodings wrong. */
export const decoderFor = (encoding: string) => new TextDecoder(encoding);

export const decodeText = (bytes: Uint8Array, options?: DecodeOptions): string =>
  decoderFor(encodingOf(bytes, options)).decode(bytes);

export function checkEncoding(label: string): string {
  if ((labelToName(label) ?? 'replacement') !== 'replacement') return label;
  throw usageError(`${option('encoding')} must name an encoding, such as shift_jis or windows-1251, not "${label}".`);
}

/** A browser writes the query of a link in the encoding of its page. Undefined where that comes to UTF-8. */
export const queryEncoderFor = (encoding: string): ((query: string) => string) | undefined =>
  /^utf-/i.test(encoding) ? undefined : (query) => percentEncodeAfterEncoding(encoding, query, ` "#'<>`);
