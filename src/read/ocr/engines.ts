import { execFile } from 'node:child_process';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { SitesiftError } from '../../core/index.js';
import { OptionalPackages, readBytes, writeAtomically } from '../../store/index.js';
import { languagesOf } from './languages.js';

/** Tesseract, in one of its two forms. */
export interface Engine {
  /** What is written in a picture, as hOCR. */
  read(image: Uint8Array): Promise<string>;
  close(): Promise<unknown>;
}

/** The part of tesseract.js that is used. */
interface TesseractJs {
  createWorker(languages: string[], mode: number, options: object): Promise<TesseractWorker>;
}
interface TesseractWorker {
  setParameters(parameters: object): Promise<unknown>;
  recognize(image: Uint8Array, options: object, outputs: object): Promise<{ data: { hocr: string } }>;
  terminate(): Promise<unknown>;
}

const packages = new OptionalPackages('ocr');
const LIBRARY = 'tesseract.js';
const dataOf = (language: string): string => `@tesseract.js-data/${language}`;
const run = promisify(execFile);

/** The languages of the `tesseract` program, which are none if it is not installed. */
const programLanguages = (): Promise<string[]> =>
  run('tesseract', ['--list-langs']).then(
    ({ stdout }) => stdout.split(/\r?\n/).filter((line) => /^[a-z_]+$/.test(line) && line !== 'osd'),
    () => [],
  );

const program = (languages: string[]): Engine => ({
  async read(image) {
    // Its threads cost more than they gain.
    const env = { ...process.env, OMP_THREAD_LIMIT: '1' };
    const flags = ['-l', languages.join('+'), '-c', 'tessedit_create_hocr=1'];
    const running = run('tesseract', ['stdin', 'stdout', ...flags], { env, maxBuffer: 1 << 28 });
    running.child.stdin?.on('error', () => undefined).end(image);
    return (await running).stdout;
  },
  close: async () => undefined,
});

async function library(languages: string[]): Promise<Engine> {
  // It takes all its languages from one folder, and would download any that is not there.
  const langPath = join(packages.folder, 'languages');
  const options = { langPath, cacheMethod: 'none', errorHandler: () => undefined };
  const worker = await packages.require<TesseractJs>(LIBRARY).createWorker(languages, 1, options);
  await worker.setParameters({ tessedit_pageseg_mode: '3' });
  return {
    read: async (image) => (await worker.recognize(image, {}, { text: false, hocr: true })).data.hocr,
    close: () => worker.terminate(),
  };
}

const libraryLanguages = async (): Promise<string[]> =>
  packages.find(LIBRARY)
    ? (await readdir(join(packages.folder, 'languages')).catch(() => [])).flatMap(
        (file) => /^(\w+)\.traineddata\.gz$/.exec(file)?.[1] ?? [],
      )
    : [];

/** The languages that each form of Tesseract on this machine reads. */
export const findOcr = async (): Promise<{ program: string[]; library: string[] }> => ({
  program: await programLanguages(),
  library: await libraryLanguages(),
});

export const installCommand = (lang?: string): string =>
  `sitesift install ocr${lang ? ` --lang ${languagesOf(lang).join('+')}` : ''}`;

/** The program if it has these languages, since it is faster, and else the library. */
export async function startEngine(lang: string | undefined): Promise<Engine> {
  const languages = languagesOf(lang);
  const found = await findOcr();
  if (languages.every((language) => found.program.includes(language))) return program(languages);
  if (languages.every((language) => found.library.includes(language))) return library(languages);
  throw new SitesiftError(
    'OCR_MISSING',
    `OCR${lang ? ` for ${lang}` : ''} is not installed. Run: ${installCommand(lang)}`,
  );
}

/** Installs tesseract.js with some languages, and gives their names. */
export async function installOcr(lang: string | undefined, signal?: AbortSignal): Promise<string[]> {
  const languages = languagesOf(lang);
  await packages.install([`${LIBRARY}@7.0.0`, ...languages.map((language) => `${dataOf(language)}@1.0.0`)], signal);
  for (const language of languages) {
    const file = `${language}.traineddata.gz`;
    const bytes = await readBytes(join(packages.find(dataOf(language)) ?? '', '4.0.0_best_int', file));
    await writeAtomically(join(packages.folder, 'languages', file), bytes);
  }
  return languages;
}
