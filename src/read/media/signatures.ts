const SIGNATURES: [pattern: RegExp, extension: string][] = [
  [/^\x89PNG/, 'png'],
  [/^\xff\xd8\xff/, 'jpg'],
  [/^GIF8[79]a/, 'gif'],
  [/^RIFF.{4}WEBP/s, 'webp'],
  [/^RIFF.{4}AVI /s, 'avi'],
  [/^.{4}ftypavi[fs]/s, 'avif'],
  [/^.{4}ftyp(?:hei[cx]|mif1)/s, 'heic'],
  [/^.{4}ftypqt/s, 'mov'],
  [/^.{4}ftyp/s, 'mp4'],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: file signatures are bytes
  [/^\x1aE\xdf\xa3/, 'webm'],
  [/^OggS/, 'ogv'],
  [/^BM.{4}\0{4}/s, 'bmp'],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: file signatures are bytes
  [/^\0\0\x01\0/, 'ico'],
  [/^(?:II\*\0|MM\0\*)/, 'tiff'],
  [/^(?![\s\S]*<html)[^<]{0,9}\s*(?:<[?!][\s\S]*)?<svg[\s>]/i, 'svg'],
];
const TYPES: Record<string, string | undefined> = {
  jpeg: 'jpg',
  'svg+xml': 'svg',
  quicktime: 'mov',
  ogg: 'ogv',
  ...Object.fromEntries(['png', 'gif', 'webp', 'avif', 'jxl', 'mp4', 'webm'].map((name) => [name, name])),
};

/** The extension for an image or video, from its first bytes or else its type. The URL never chooses it. */
export function extensionOf(start: Uint8Array, contentType = ''): string | undefined {
  const head = Buffer.from(start.subarray(0, 2048)).toString('latin1');
  const signed = SIGNATURES.find(([pattern]) => pattern.test(head))?.[1];
  // An error page may come with the type of what was asked for.
  if (signed || head === '' || /^\s*<(?:!doctype html|html)/i.test(head)) return signed;
  const subtype = /^(?:image|video)\/([\w+-]+)/.exec(contentType.toLowerCase())?.[1] ?? '';
  return Object.hasOwn(TYPES, subtype) ? TYPES[subtype] : undefined;
}
