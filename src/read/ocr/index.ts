import { option } from '../../core/index.js';
import type { Sheet } from '../pdf/model.js';
import { findOcr, installCommand, startEngine } from './engines.js';
import { toSheets } from './hocr.js';

export { findOcr, installCommand, installOcr } from './engines.js';

/** Starts OCR for a language, and lends a way to read pictures with it. */
export async function withOcr<T>(
  lang: string | undefined,
  use: (recognise: (image: Uint8Array) => Promise<Sheet[]>) => Promise<T>,
): Promise<T> {
  const engine = await startEngine(lang);
  try {
    return await use(async (image) => toSheets(await engine.read(image)));
  } finally {
    await engine.close();
  }
}

/** The next step for someone whose file needs OCR. */
export async function adviseOcr(): Promise<string> {
  const { program, library } = await findOcr();
  return program.length + library.length > 0
    ? `Read it with ${option('ocr')}.`
    : `Run "${installCommand()}", and read it with ${option('ocr')}.`;
}
