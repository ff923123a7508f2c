export type TextKind = 'html' | 'markdown' | 'json' | 'text';
export type Kind = TextKind | { binary: string };

const SIGNATURES: [pattern: RegExp, name: string][] = [
  [/^\s{0,8}%PDF-/, 'a PDF'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP)/s, 'an image'],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: file signatures are bytes
  [/^(PK\x03\x04|\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ)/, 'an archive'],
];
// biome-ignore lint/suspicious/noControlCharactersInRegex: bytes that no text holds
const BINARY_BYTES = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/g;
const DOCUMENT_START = /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--[\s\S]*?-->\s*){0,3}<(?:!doctype html|html|head|body)[\s>]/i;
const ANY_TAG = /<(?:[a-z][a-z\d-]*(?:\s[^<>]*)?\/?>|!--|!doctype)/i;
const BY_EXTENSION: [RegExp, TextKind][] = [
  [/\.(x?html?|php|aspx?)$/i, 'html'],
  [/\.(md|mdx|markdown)$/i, 'markdown'],
  [/\.(json|jsonl|ndjson|ipynb)$/i, 'json'],
  [/\.(txt|csv|tsv|log|rst|rest|adoc|asciidoc|xml|ya?ml)$/i, 'text'],
];

/** Tells what a body is. Its bytes outrank its declared type, and that outranks its name. */
export function kindOf(bytes: Uint8Array, contentType: string | undefined, name: string): Kind {
  const type = contentType?.split(';')[0]?.trim().toLowerCase() ?? '';
  const head = Buffer.from(bytes.subarray(0, 2048));
  const raw = head.toString('latin1');
  const signature = SIGNATURES.find(([pattern]) => pattern.test(raw));
  if (signature) return { binary: signature[1] };

  const isUtf16 = /^(\xff\xfe|\xfe\xff)/.test(raw) || /utf-16/i.test(contentType ?? '');
  const start = isUtf16 ? raw.replace(/^[\xfe\xff]{2}|\0/g, '') : raw.replace(/^\xef\xbb\xbf/, '');
  const isDocument = DOCUMENT_START.test(start);
  if (
    !isUtf16 &&
    !isDocument &&
    (start.match(BINARY_BYTES)?.length ?? 0) > Math.max(start.length / 50, ANY_TAG.test(start) ? 3 : 0)
  ) {
    return { binary: type && !type.startsWith('text/') ? `a binary file (${type})` : 'a binary file' };
  }

  const byName = BY_EXTENSION.find(([pattern]) => pattern.test(name))?.[1];
  if (type === 'text/html' || type === 'application/xhtml+xml') return 'html';
  if (/^text\/(x-)?markdown$/.test(type)) return isDocument ? 'html' : 'markdown';
  if (/[/+]json$/.test(type)) return 'json';
  if (type === 'text/plain') return byName === 'markdown' ? 'markdown' : 'text';
  if (isDocument) return 'html';
  if (type && type !== 'application/octet-stream') return 'text';
  if (byName) return byName;
  if (/^\s*(\{\s*["}]|\[\s*[[{"\d\]])/.test(start)) return 'json';
  return /^\s*</.test(start) || (ANY_TAG.test(start) && !/^(#+ |```)/m.test(start)) ? 'html' : 'text';
}
