import { type Metadata, option, SitesiftError, squash } from '../../../core/index.js';
import { Engine } from './engine.js';
import { scanPage } from './images.js';
import { type KeepPicture, type Page, readPage } from './page.js';

const WRONG_PASSWORD = 4;
const OTHER_LOCK = 5;
const FULL_XFA = 2;
const MAX_BOOKMARKS = 20_000;

function refusal(name: string, error: number, password?: string): SitesiftError {
  let fault = 'is a damaged or incomplete PDF';
  if (error === OTHER_LOCK) fault = 'is locked with a certificate or by rights management, and cannot be opened';
  if (error === WRONG_PASSWORD)
    fault = password
      ? 'is encrypted, and that password does not open it'
      : `is encrypted, and needs a password. Give it with ${option('password')}`;
  return new SitesiftError('UNREADABLE_PDF', `${name} ${fault}.`);
}

/** An open PDF. Close it. */
export class PdfFile {
  readonly pageCount: number;
  readonly #formInfo: number;
  readonly #form: number;

  private constructor(
    private readonly engine: Engine,
    private readonly data: number,
    private readonly document: number,
  ) {
    const { call } = engine;
    this.pageCount = call.FPDF_GetPageCount(document);
    this.#formInfo = call.PDFiumExt_OpenFormFillInfo();
    this.#form = call.PDFiumExt_InitFormFillEnvironment(document, this.#formInfo);
  }

  static async open(bytes: Uint8Array, name: string, password?: string): Promise<PdfFile> {
    const engine = await Engine.start();
    const data = engine.put(bytes);
    const document = engine.withString(password ?? '', (key) =>
      engine.call.FPDF_LoadMemDocument(data, bytes.length, key),
    );
    if (document) return new PdfFile(engine, data, document);
    engine.call.free(data);
    throw refusal(name, engine.call.FPDF_GetLastError(), password);
  }

  /** Its pages only say that another program is needed. */
  get isXfaForm(): boolean {
    return this.engine.call.FPDF_GetFormType(this.document) === FULL_XFA;
  }

  get metadata(): Omit<Metadata, 'wordCount'> {
    const { engine, document } = this;
    const text = (name: string): string =>
      squash(
        engine.withString(name, (key) =>
          engine.text((...room) => engine.call.FPDF_GetMetaText(document, key, ...room)),
        ),
      );
    const date = (name: string) => /^(?:D:)?(\d{4})(\d\d)(\d\d)/.exec(text(name))?.slice(1).join('-');
    const fields = {
      title: text('Title'),
      author: text('Author'),
      published: date('CreationDate'),
      modified: date('ModDate'),
      description: text('Subject'),
      language: engine.text((...room) => engine.call.EPDFCatalog_GetLanguage(document, ...room)),
    };
    return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
  }

  /** The titles of its bookmarks. */
  get bookmarks(): string[] {
    const { engine, document } = this;
    const { call } = engine;
    // A set visits what is added meanwhile, and nothing twice, should the bookmarks run in a circle.
    const found = new Set([call.FPDFBookmark_GetFirstChild(document, 0)]);
    const titles: string[] = [];
    for (const bookmark of found) {
      if (!bookmark || titles.length > MAX_BOOKMARKS) continue;
      titles.push(engine.text((...room) => call.FPDFBookmark_GetTitle(bookmark, ...room)));
      found
        .add(call.FPDFBookmark_GetFirstChild(document, bookmark))
        .add(call.FPDFBookmark_GetNextSibling(document, bookmark));
    }
    return titles;
  }

  /** Pages count from 1. */
  read(number: number, keepPicture?: KeepPicture): Page {
    const { engine, document } = this;
    const read = (page: number) => readPage(engine, { document, form: this.#form, page }, keepPicture);
    return this.#withPage(number, read) ?? { sheets: [], lack: 'damaged' };
  }

  scan(number: number): Uint8Array | undefined {
    return this.#withPage(number, (page) => scanPage(this.engine, page));
  }

  close(): void {
    const { call } = this.engine;
    call.PDFiumExt_ExitFormFillEnvironment(this.#form);
    call.PDFiumExt_CloseFormFillInfo(this.#formInfo);
    call.FPDF_CloseDocument(this.document);
    call.free(this.data);
  }

  #withPage<T>(number: number, use: (page: number) => T): T | undefined {
    const page = this.engine.call.FPDF_LoadPage(this.document, number - 1);
    if (!page) return undefined;
    const result = use(page);
    this.engine.call.FPDF_ClosePage(page);
    return result;
  }
}
