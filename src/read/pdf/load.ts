import type { getDocumentProxy } from 'unpdf';
import { isJsonObject, type Metadata, messageOf, SitesiftError, squash, throwIfAborted } from '../../core/index.js';
import { withLinks } from './links.js';
import type { Span } from './model.js';
import { type Parts, partsOf } from './tags.js';

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
type PdfPage = Awaited<ReturnType<Pdf['getPage']>>;
type Face = Pick<Span, 'isBold' | 'isItalic' | 'isMono'>;
type Six = [number, number, number, number, number, number];

export interface PdfText {
  /** For each page, its spans in the order drawn: a list for each direction of writing, the commonest first. */
  pages: Span[][][];
  /** The titles of its bookmarks. */
  bookmarks: string[];
  metadata: Omit<Metadata, 'wordCount'>;
}

const BOLD = /bold|black|heavy|demi|medi(?!um)|^(cm|sf|ec)(ss)?bx|^cmb\d|^Lin\w+T?[BZ]I?$/i;
const ITALIC = /ital|oblique|slant|^(cm|sf|ec)(bx)?(ti|sl)\d|^Lin\w+TB?I$/i;
const MONO = /mono|courier|consol|menlo|typewriter|nimbusmon|^(cm|sf|ec)(sl|i)?tt\d|^t1?xtt/i;
const LIGATURE = /[\ufb00-\ufb06]/g;

/** Node 20 lacks this, and without it PDF.js names no font. */
function lendTransfer(): void {
  if ('transferToFixedLength' in ArrayBuffer.prototype) return;
  Object.defineProperty(ArrayBuffer.prototype, 'transferToFixedLength', {
    value(this: ArrayBuffer, length = this.byteLength) {
      const copy = new Uint8Array(length);
      copy.set(new Uint8Array(structuredClone(this, { transfer: [this] })).subarray(0, length));
      return copy.buffer;
    },
    writable: true,
    configurable: true,
  });
}

/** Fonts are named only once a page is drawn, which is slow, so only a page that brings a new one is. */
async function learnFaces(page: PdfPage, styles: Record<string, { fontFamily: string }>, faces: Map<string, Face>) {
  const fresh = Object.entries(styles).filter(([id]) => !faces.has(id));
  if (fresh.length === 0) return;
  await page.getOperatorList().catch(() => undefined);
  await new Promise(setImmediate);
  for (const [id, { fontFamily }] of fresh) {
    const font: { name?: string } | undefined = page.commonObjs.has(id) ? page.commonObjs.get(id) : undefined;
    const name = font?.name?.replace(/^[A-Z]{6}\+/, '') ?? '';
    faces.set(id, {
      isBold: BOLD.test(name),
      isItalic: ITALIC.test(name),
      isMono: MONO.test(name) || fontFamily === 'monospace',
    });
  }
}

async function spansOf(page: PdfPage, faces: Map<string, Face>): Promise<Span[][]> {
  const { items, styles } = await page.getTextContent({ includeMarkedContent: true });
  const tagged = partsOf(await page.getStructTree().catch(() => null));
  const begun = new Set<unknown>([undefined]);
  const open: (Parts | undefined)[] = [];
  await learnFaces(page, styles, faces);
  const links = (await page.getAnnotations().catch(() => [])).filter(({ url }) => typeof url === 'string');
  const byDirection = new Map<number, Span[]>();
  for (const item of items) {
    if ('type' in item && item.type === 'endMarkedContent') open.pop();
    else if ('type' in item) open.push(tagged.get(item.id) ?? open.at(-1));
    const parts = open.at(-1);
    if (!('str' in item) || !item.str.trim()) continue;
    const [a, b, c, d, x, y] = item.transform as Six;
    const angle = Math.atan2(b, a);
    const left = x * Math.cos(angle) + y * Math.sin(angle);
    const text = item.str.replace(LIGATURE, (ligature) => ligature.normalize('NFKC'));
    const direction = Math.round(angle * 4);
    if (!byDirection.has(direction)) byDirection.set(direction, []);
    const span = {
      ...(faces.get(item.fontName) as Face),
      // Every ideograph is as wide as the next, whatever the font.
      ...(/[\u3000-\u9fff\uac00-\ud7af]/.test(text) && { isMono: false }),
      text,
      left,
      right: left + item.width,
      y: x * Math.sin(angle) - y * Math.cos(angle),
      size: Math.abs(a * d - b * c) / Math.hypot(a, b) || 1,
      isRightToLeft: item.dir === 'rtl',
      opensItem: !begun.has(parts?.item),
      parts,
    };
    begun.add(parts?.item);
    byDirection.get(direction)?.push(...(direction === 0 ? withLinks(span, links) : [span]));
  }
  return [...byDirection.values()].sort((one, other) => other.length - one.length);
}

async function metadataOf(pdf: Pdf): Promise<PdfText['metadata']> {
  const { info } = await pdf.getMetadata();
  const text = (name: string): string => {
    const value = isJsonObject(info) && info[name];
    return typeof value === 'string' ? squash(value) : '';
  };
  const date = (name: string) => /^(?:D:)?(\d{4})(\d\d)(\d\d)/.exec(text(name))?.slice(1).join('-');
  const fields = {
    // Programs fill the title in with the name of a file.
    title: text('Title').replace(/^(untitled.*|.*\.(docx?|dvi|tex|pdf|odt|indd|ps|html?)|about:blank)$/i, ''),
    author: text('Author'),
    published: date('CreationDate'),
    modified: date('ModDate'),
    description: text('Subject'),
    language: text('Language'),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}

type Bookmark = { title: string; items: Bookmark[] };
const titlesOf = (bookmarks: Bookmark[]): string[] =>
  bookmarks.flatMap(({ title, items }) => [title, ...titlesOf(items)]);

/** Reads the text of a PDF, with its places and fonts. */
export async function loadPdf(bytes: Uint8Array, name: string, signal?: AbortSignal): Promise<PdfText> {
  const unpdf = await import('unpdf');
  lendTransfer();
  let pdf: Pdf | undefined;
  try {
    // PDF.js takes its input away from the caller. No image is decoded.
    pdf = await unpdf.getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, maxImageSize: 1, disableFontFace: true });
    const faces = new Map<string, Face>();
    const pages: Span[][][] = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      await new Promise(setImmediate);
      throwIfAborted(signal);
      // A damaged page counts as one without text, which is reported.
      const page = await pdf.getPage(number).catch(() => undefined);
      pages.push((await (page && spansOf(page, faces).catch(() => undefined))) ?? []);
      page?.cleanup();
    }
    const bookmarks = titlesOf((await pdf.getOutline().catch(() => undefined)) ?? []);
    return { pages, bookmarks, metadata: await metadataOf(pdf) };
  } catch (cause) {
    throwIfAborted(signal);
    const fault =
      cause instanceof Error && cause.name === 'PasswordException'
        ? 'is encrypted, and needs a password. Save a copy without one, as qpdf --decrypt does'
        : `is a damaged or incomplete PDF (${messageOf(cause).replace(/\.$/, '')})`;
    throw new SitesiftError('UNREADABLE_PDF', `${name} ${fault}.`, { cause });
  } finally {
    await pdf?.loadingTask.destroy();
  }
}
