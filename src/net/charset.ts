import { isUtf8 } from 'node:buffer';

const PRESCAN_BYTES = 1024;
const LATE_META_BYTES = 256 * 1024;
const XML_DECLARATION = /^<\?xml[^>]{1,100}encoding\s*=\s*["']([\w:.-]+)/;
const META_CHARSET = /<meta\s[^<>]{0,300}?charset\s*=\s*["']?\s*([\w:.-]+)/i;

const latin1 = (bytes: Uint8Array, length: number): string => Buffer.from(bytes.subarray(0, length)).toString('latin1');

function fromByteOrderMark([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

/** A browser reads a `<meta>` wherever it meets one, but not in a comment or a script. */
function fromMarkup(bytes: Uint8Array): string | undefined {
  const declared = (length: number): string | undefined => {
    const markup = latin1(bytes, length).replace(/<!--[\s\S]*?(?:-->|$)|<script\b[\s\S]*?(?:<\/script|$)/gi, '');
    return (META_CHARSET.exec(markup) ?? XML_DECLARATION.exec(markup))?.[1];
  };
  // Markup that could be read this far is not UTF-16, whatever it says.
  return (declared(PRESCAN_BYTES) ?? declared(LATE_META_BYTES))?.replace(/^(utf-?16.*|unicode)$/i, 'utf-8');
}

/** UTF-8 with a stray byte, or cut off mid-character, is still UTF-8. */
function looksLikeUtf8(bytes: Uint8Array): boolean {
  if (isUtf8(bytes)) return true;
  const text = new TextDecoder().decode(bytes.subarray(0, LATE_META_BYTES));
  const broken = text.match(/\ufffd/g)?.length ?? 0;
  return (text.match(/[\u0080-\ufffc]/g)?.length ?? 0) > broken * 4;
}

/**
 * Decodes bytes as a browser does: by byte-order mark, then the Content-Type's charset, then the markup's own word.
 * With none of these, it is UTF-8 if it reads as such, and windows-1252 otherwise.
 */
export async function decodeText(bytes: Uint8Array, { contentType = '', isMarkup = false } = {}): Promise<string> {
  const clues = [
    () => fromByteOrderMark(bytes),
    () => /charset\s*=\s*["']?\s*([\w:.-]+)/i.exec(contentType)?.[1],
    () => (isMarkup ? fromMarkup(bytes) : undefined),
    () => (looksLikeUtf8(bytes) ? 'utf-8' : 'windows-1252'),
  ];
  for (const clue of clues) {
    const label = clue();
    if (!label) continue;
    if (/^utf-?8$/i.test(label)) break;
    // Node's own decoder gets windows-1252 and several Asian encodings wrong.
    const { normalizeEncoding, TextDecoder: StandardDecoder } = await import('@exodus/bytes/encoding.js');
    const encoding = normalizeEncoding(label);
    if (encoding && encoding !== 'replacement') return new StandardDecoder(encoding).decode(bytes);
  }
  return new TextDecoder().decode(bytes);
}
