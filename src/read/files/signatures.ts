import type { FileFormat } from './job.js';

const OFFICE_PARTS = ['word/document', 'ppt/presentation', 'xl/workbook', 'application/vnd.oasis.opendocument'];
const OLD_OFFICE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1';
/** The kinds of picture that Tesseract opens. */
const PICTURE = /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|II\*\0|MM\0\*|BM.{4}\0{4})/s;

/** The format that some bytes show themselves to have. A zip file is known by the names of its parts. */
export function fileFormatOf(bytes: Uint8Array): FileFormat | undefined {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const head = all.toString('latin1', 0, 1024);
  // A server's script may have written a line or two before the file.
  if (/^(?:\xef\xbb\xbf)?\s*%PDF-|%PDF-[12]\.\d\s{1,3}%[\x80-\xff]{4}/.test(head)) return 'pdf';
  if (PICTURE.test(head)) return 'picture';
  if (head.startsWith(OLD_OFFICE) || head.startsWith('{\\rtf')) return 'office';
  if (!head.startsWith('PK\x03\x04')) return undefined;
  if (head.slice(0, 200).includes('application/epub+zip')) return 'epub';
  if (OFFICE_PARTS.some((name) => all.includes(name))) return 'office';
  return all.includes('META-INF/container.xml') ? 'epub' : undefined;
}

const SAMPLE_ROWS = 20;

/** By its name or type, or when it has neither, by rows that all have the same number of cells. */
export function isCsv(text: string, name: string, contentType = ''): boolean {
  const path = name.replace(/[?#].*/s, '');
  if (/\.[ct]sv$/i.test(path) || /^\s*(?:\w+\/csv|text\/tab-separated)/i.test(contentType)) return true;
  if (/[^/\\]\.\w+$/.test(path.replace(/^\w+:\/\/[^/]*/, '')) || /text\/plain/i.test(contentType)) return false;
  const rows = text
    .slice(0, 16_384)
    .replace(/"[^"]*"/g, 'x')
    .trimEnd()
    .split(/\r\n?|\n/);
  const sample = rows.slice(0, text.length > 16_384 ? -1 : undefined).slice(0, SAMPLE_ROWS);
  return [',', ';', '\t'].some((separator) => {
    const [head = [], ...body] = sample.map((row) => row.split(separator));
    const isHead = head.length > 1 && head.every((cell) => /^\S/.test(cell));
    return isHead && body.length > (head.length > 2 ? 0 : 1) && body.every((cells) => cells.length === head.length);
  });
}
