import { SitesiftError } from '../../core/index.js';
import type { Draft, Work } from '../files/work.js';
import { readLayout } from '../pdf/layout.js';
import { adviseOcr, withOcr } from './index.js';

/** Reads the text in a picture. */
export async function readPicture(bytes: Uint8Array, work: Work): Promise<Draft> {
  const { name, options } = work;
  if (!options.ocr) throw new SitesiftError('UNSUPPORTED_CONTENT', `${name} is an image. ${await adviseOcr()}`);
  const sheets = await withOcr(options.language, (recognise) =>
    recognise(bytes).catch((cause) => {
      throw new SitesiftError('UNREADABLE_FILE', `${name} is a damaged image, or one that OCR cannot open.`, { cause });
    }),
  );
  if (sheets.every(({ spans }) => spans.length === 0))
    throw new SitesiftError('UNSUPPORTED_CONTENT', `OCR found no text in ${name}.`);
  // A picture is seldom a whole page, so what stands at its edges is kept.
  options.full = true;
  return {
    element: readLayout(new Map(sheets.map((sheet, index) => [index + 1, [sheet]])), [], work),
    issues: ['ocr'],
  };
}
