import { collectLinks } from '../../content/index.js';
import { type Document, type Link, option, SitesiftError } from '../../core/index.js';
import { OpenedPage, type RawPage, sourceOf } from '../../read/index.js';
import type { Task } from '../messages.js';
import { unseenLinks } from './unseen-links.js';

/** A page with no more links than this may be a stub. */
const STUB_LINKS = 2;

/** A fetched page, as a handler sees it. */
export class CrawledPage extends OpenedPage {
  /** After redirects. */
  declare readonly url: string;

  constructor(
    readonly request: Task,
    readonly response: RawPage,
    /** The names of the formats whose links the crawl follows. */
    private readonly linkedFormats: string[] = [],
  ) {
    super(sourceOf(response));
  }

  /** Every page that an HTML page leads to, without converting it. */
  links(): Link[] {
    const visible = this.visibleLinks();
    return [...visible, ...unseenLinks(this, visible.length <= STUB_LINKS)];
  }

  visibleLinks(): Link[] {
    return collectLinks(this.survey?.anchors ?? [], this.resolve);
  }

  /** Throws `UNSUPPORTED_CONTENT` for what cannot be read or was not asked for, and the loop then skips the page. */
  override async document(options?: Parameters<OpenedPage['document']>[0]): Promise<Document> {
    const { anywhere, from, url } = this.request;
    const { name = '', linked } = this.format ?? {};
    // A file is asked for by its option, by name, or by a URL that says what it is.
    const isAskedFor = this.linkedFormats.includes(name) || anywhere || from === undefined;
    if (linked && !isAskedFor && !linked.ending.test(url.replace(/[?#].*/s, '')))
      throw new SitesiftError(
        'UNSUPPORTED_CONTENT',
        `${this.url} is ${name}. Pass ${option(linked.option)} to read it.`,
      );
    return super.document(options);
  }
}
