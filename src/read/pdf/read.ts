import { option, plural, SitesiftError, usageError } from '../../core/index.js';
import type { Draft, Work } from '../files/work.js';
import { readLayout } from './layout.js';
import { PdfFile } from './load/document.js';
import type { Page } from './load/page.js';
import { listPages, parsePages } from './page-ranges.js';

type Lack = NonNullable<Page['lack']>;

const USE_OCR = `Read them with ${option('ocr')}.`;
const LACKS: Record<Lack, string> = {
  scanned: 'no text, and may be scanned',
  unnamed: 'text in fonts that do not say what their letters are',
  damaged: 'damaged content',
};

function lacksOf(pages: Map<number, Page>): string[] {
  return Object.entries(LACKS).flatMap(([lack, what]) => {
    const numbers = [...pages].flatMap(([number, page]) => (page.lack === lack ? number : []));
    if (numbers.length === 0) return [];
    const count = `${numbers.length} of ${plural(pages.size, 'page')} ${numbers.length === 1 ? 'holds' : 'hold'}`;
    return `${count} ${what}: ${listPages(numbers)}.${lack === 'damaged' ? '' : ` ${USE_OCR}`}`;
  });
}

async function nothingToRead(name: string, pages: Page[], triedOcr: boolean): Promise<SitesiftError> {
  const lack = pages.find((page) => page.lack)?.lack;
  let fault = triedOcr ? 'holds no text, and OCR found none.' : 'holds no text.';
  if (lack === 'damaged') fault = 'is a damaged or incomplete PDF.';
  else if (lack) {
    const cause = lack === 'scanned' ? 'holds no text, so it is probably scanned' : `holds only ${LACKS[lack]}`;
    fault = `${cause}. ${await (await import('../ocr/index.js')).adviseOcr()}`;
  }
  return new SitesiftError('UNREADABLE_PDF', `${name} ${fault}`);
}

async function readPages(file: PdfFile, work: Work): Promise<{ pages: Map<number, Page>; scanned: number[] }> {
  const { name, options } = work;
  const isWanted = options.pages ? parsePages(options.pages) : () => true;
  const numbers = Array.from({ length: file.pageCount }, (_, index) => index + 1).filter(isWanted);
  if (numbers.length === 0 && options.pages)
    throw usageError(`${name} has ${plural(file.pageCount, 'page')}, so pages "${options.pages}" chooses none.`);
  const pages = new Map<number, Page>();
  for (const number of numbers) {
    pages.set(number, file.read(number, options.media ? work.keepPicture : undefined));
    work.advance();
  }
  const scanned = numbers.filter((number) => options.ocr && /scanned|unnamed/.test(pages.get(number)?.lack ?? ''));
  if (scanned.length === 0) return { pages, scanned };
  const { withOcr } = await import('../ocr/index.js');
  await withOcr(options.language, async (recognise) => {
    for (const [index, number] of scanned.entries()) {
      work.advance({ done: index, total: scanned.length, message: 'pages read by OCR' });
      const scan = file.scan(number);
      pages.set(number, { sheets: scan ? await recognise(scan) : [] });
    }
  });
  return { pages, scanned };
}

export async function readPdf(bytes: Uint8Array, work: Work): Promise<Draft> {
  const { name, options } = work;
  const file = await PdfFile.open(bytes, name, options.password);
  try {
    const { metadata, bookmarks, isXfaForm } = file;
    const { pages, scanned } = await readPages(file, work);
    const hasContent = [...pages.values()].some(({ sheets }) => sheets.some(({ spans }) => spans.length > 0));
    if (!hasContent) throw await nothingToRead(name, [...pages.values()], scanned.length > 0);
    const element = readLayout(new Map([...pages].map(([number, { sheets }]) => [number, sheets])), bookmarks, work);
    return {
      ...metadata,
      element,
      missing: [
        ...lacksOf(pages),
        ...(isXfaForm ? ['This is an XFA form, whose content only Adobe Reader shows.'] : []),
      ],
      issues: scanned.length > 0 ? ['ocr'] : [],
    };
  } finally {
    file.close();
  }
}
