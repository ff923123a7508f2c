import {
  baseUrl,
  type ConvertOptions,
  collectLinks,
  convertTree,
  createResolver,
  type Resolve,
  type Survey,
  surveyPage,
} from '../../content/index.js';
import { type Document, type Link, SitesiftError } from '../../core/index.js';
import { type ElementNode, parseHtml } from '../../dom/index.js';
import type { MarkdownOptions } from '../../markdown/index.js';
import { decodeText } from '../../net/index.js';
import { type Kind, kindOf, type RawPage, sourceOf, toDocument } from '../../read/index.js';
import type { Task } from '../messages.js';
import { unseenLinks } from './unseen-links.js';

/** A page with no more links than this may be a stub. */
const STUB_LINKS = 2;

/** A fetched page, as a handler sees it. It is parsed at most once. */
export class CrawledPage {
  #tree?: ElementNode;
  #survey?: Survey;
  #resolve?: Resolve;

  private constructor(
    readonly request: Task,
    readonly response: RawPage,
    readonly kind: Kind,
    /** Empty for what is not text. */
    readonly text: string,
    private readonly readsPdfs: boolean,
  ) {}

  static async open(request: Task, response: RawPage, readsPdfs = false): Promise<CrawledPage> {
    const { bytes, contentType, name } = sourceOf(response);
    const kind = kindOf(bytes, contentType, name.replace(/[?#].*/s, ''));
    const text = typeof kind === 'string' ? await decodeText(bytes, { contentType, isMarkup: kind === 'html' }) : '';
    return new CrawledPage(request, response, kind, text, readsPdfs);
  }

  /** After redirects. */
  get url(): string {
    return this.response.url;
  }

  /** Undefined for what is not HTML. Never change it. */
  get tree(): ElementNode | undefined {
    if (this.kind === 'html') this.#tree ??= parseHtml(this.text);
    return this.#tree;
  }

  /** Undefined for what is not HTML. */
  get survey(): Survey | undefined {
    this.#survey ??= this.tree && surveyPage(this.tree);
    return this.#survey;
  }

  /** Makes an address on this page absolute. */
  get resolve(): Resolve {
    this.#resolve ??= createResolver(baseUrl(this.url, this.survey?.baseHref));
    return this.#resolve;
  }

  /** Every page that an HTML page leads to, without converting it. */
  links(): Link[] {
    const visible = this.visibleLinks();
    return [...visible, ...unseenLinks(this, visible.length <= STUB_LINKS)];
  }

  visibleLinks(): Link[] {
    return collectLinks(this.survey?.anchors ?? [], this.resolve);
  }

  /** Throws `UNSUPPORTED_CONTENT` for what cannot be read, and the loop then skips the page. */
  async document(options: ConvertOptions & MarkdownOptions = {}): Promise<Document> {
    if (this.#isStrayPdf)
      throw new SitesiftError('UNSUPPORTED_CONTENT', `${this.url} is a PDF. Pass --pdfs to read it.`);
    const settled = { ...options, url: this.url };
    if (!this.tree) return toDocument(sourceOf(this.response), settled);
    const document = convertTree(this.tree, { ...settled, survey: this.survey });
    return options.formats?.includes('raw') ? { ...document, raw: this.text } : document;
  }

  /** A PDF is read when it was asked for: by the option, by name, or by a URL that says what it is. */
  get #isStrayPdf(): boolean {
    const { anywhere, from, url } = this.request;
    if (typeof this.kind === 'string' || this.kind.binary !== 'a PDF') return false;
    return !(this.readsPdfs || anywhere || from === undefined || /^[^?#]*\.pdf($|[?#])/i.test(url));
  }
}
