import {
  convertTree,
  encodeQueriesOf,
  type Resolve,
  resolverOf,
  type Survey,
  surveyPage,
  type TreeOptions,
} from '../content/index.js';
import { type Document, escapeHtml, option, SitesiftError } from '../core/index.js';
import { type ElementNode, parseHtml } from '../dom/index.js';
import { decoderFor, encodingOf, type HttpResponse, queryEncoderFor } from '../net/index.js';
import { FORMATS, type Format } from './formats.js';
import { type Kind, kindOf } from './kind.js';
import { neighboursOf } from './markup/neighbours.js';
import { pageInMhtml } from './mhtml.js';
import { passThrough } from './pass-through.js';
import type { Network } from './sites/context.js';
import { SitePage } from './sites/page.js';
import { askReaders, type ReaderOptions, readersFor } from './sites/registry.js';

/** Bytes from anywhere: a response, a file or standard input. */
export interface Source {
  bytes: Uint8Array;
  /** What to call it in a message. Its extension hints at its kind. */
  name: string;
  /** Where its relative addresses start, if that is known. */
  url?: string;
  contentType?: string;
  /** The user's word on its encoding. */
  encoding?: string;
  /** The file that it was read from, whose neighbours it may include. */
  path?: string;
}

export const sourceOf = ({ body, url, headers, encoding }: HttpResponse & { encoding?: string }): Source => ({
  bytes: body,
  name: url,
  url,
  contentType: headers['content-type'],
  encoding,
});

/** The one way from bytes to a page. It tells what they are and decodes them, and parses them at most once. */
export class OpenedPage {
  readonly bytes: Uint8Array;
  readonly name: string;
  readonly url: string | undefined;
  readonly contentType: string | undefined;
  readonly kind: Kind;
  /** Empty for what is not text. */
  readonly text: string = '';
  /** Undefined for HTML, for text that is passed through, and for what cannot be read. */
  readonly format: Format | undefined;
  readonly #encoding: string = 'UTF-8';
  readonly #path: string | undefined;
  #tree?: ElementNode;
  #survey?: Survey;
  #resolve?: Resolve;

  constructor(source: Source) {
    const { name, encoding } = source;
    this.#path = source.path;
    const archived = pageInMhtml(source.bytes, name);
    const { bytes, contentType } = archived ?? source;
    [this.bytes, this.name, this.contentType, this.url] = [bytes, name, contentType, source.url ?? archived?.url];
    this.kind = kindOf(bytes, encoding ? `${contentType ?? ''};${encoding}` : contentType, name.replace(/[?#].*/s, ''));
    if (typeof this.kind === 'string') {
      const isMarkup = this.kind === 'html' || /xml/.test(contentType ?? '') || bytes[1] === '?'.charCodeAt(0);
      this.#encoding = encodingOf(bytes, { contentType, isMarkup, encoding });
      this.text = decoderFor(this.#encoding).decode(bytes);
    }
    this.format = FORMATS.find((format) => format.matches(this));
  }

  /** Undefined for what is not HTML. Never change it. */
  get tree(): ElementNode | undefined {
    if (this.#tree || this.kind !== 'html') return this.#tree;
    this.#tree = parseHtml(this.text);
    const encoder = queryEncoderFor(this.#encoding);
    if (encoder) encodeQueriesOf(this.#tree, encoder);
    return this.#tree;
  }

  /** Undefined for what is not HTML. */
  get survey(): Survey | undefined {
    this.#survey ??= this.tree && surveyPage(this.tree);
    return this.#survey;
  }

  /** Makes an address in its HTML absolute. */
  get resolve(): Resolve {
    this.#resolve ??= this.survey ? resolverOf(this.survey, this.url) : () => undefined;
    return this.#resolve;
  }

  /** Throws unless it is text, and else gives its kind. */
  requireText(): Extract<Kind, string> {
    const { kind, name, url } = this;
    if (typeof kind === 'string') return kind;
    throw new SitesiftError('UNSUPPORTED_CONTENT', `${name} is ${kind.binary}, which cannot be read as text.`, { url });
  }

  /** Converts HTML and the known formats, passes other text through, and refuses the rest. */
  async document(given: ReaderOptions & Omit<TreeOptions, 'survey'> = {}, network?: Network): Promise<Document> {
    const options = { ...given, url: this.url };
    if (options.pages && this.format?.name !== 'a PDF')
      options.onWarning?.(`${this.name} is not a PDF, so ${option('pages')} does nothing, and it is read whole.`);
    const document = await (this.format
      ? this.#readFile(this.format, options, network)
      : this.#readText(options, network));
    return options.formats?.includes('raw') && typeof this.kind === 'string'
      ? { ...document, raw: this.text }
      : document;
  }

  async #readFile(format: Format, options: ReaderOptions, network?: Network): Promise<Document> {
    const reading = await format.read(
      this,
      { surroundings: this.#path ? neighboursOf(this.#path) : undefined, ...options },
      network,
    );
    for (const sentence of reading.missing ?? []) options.onWarning?.(`${this.name}: ${sentence}`);
    return (await import('./sites/document.js')).readingToDocument(reading, options);
  }

  async #readText(options: ReaderOptions, network?: Network): Promise<Document> {
    const { text, name, url } = this;
    const kind = this.requireText();
    if (kind === 'html') {
      const general = convertTree(this.tree as ElementNode, { ...options, survey: this.survey });
      return withReaders(new SitePage(text, general, this.tree), general, options, network);
    }
    if (options.select)
      throw new SitesiftError('NO_MATCH', `${name} is not HTML, so no selector can match in it.`, { url });

    const document = await passThrough(text, kind, url);
    if (options.formats?.includes('text')) document.text = document.markdown;
    if (options.formats?.includes('html')) document.html = `<pre>${escapeHtml(document.markdown)}</pre>`;
    return kind === 'json' ? withReaders(new SitePage(text, document), document, options, network) : document;
  }
}

/** A site reader's Document if one fits and finds something, and else the general one. Both list what was tried. */
async function withReaders(page: SitePage, general: Document, options: ReaderOptions, network?: Network) {
  // A page saved without its address often states it.
  const url = options.url ?? general.metadata.canonical;
  const settled = { ...options, url };
  const { document = general, attempts } = await askReaders(
    readersFor(settled, page),
    (reader, context) => reader.readPage && (() => reader.readPage?.(page, context)),
    settled,
    { network, page: general, pageWords: page.isJson ? 0 : general.metadata.wordCount },
  );
  return { ...document, url: general.url, attempts };
}

/** For a caller that wants nothing of the bytes but their Document. */
export const toDocument = (source: Source, options: ReaderOptions, network?: Network): Promise<Document> =>
  new OpenedPage({ url: options.url, ...source }).document(options, network);
