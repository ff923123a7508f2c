import type { OpenedPage } from './opened-page.js';
import type { Reading } from './sites/reading.js';
import type { ReaderOptions } from './sites/registry.js';

/** The options that make a crawl read the files which its pages link to. */
export interface LinkedFiles {
  pdfs?: boolean;
}

/** A kind of file that is converted by code of its own, which loads on first use. */
export interface Format {
  /** For messages. */
  name: string;
  matches(page: Pick<OpenedPage, 'bytes' | 'kind' | 'text' | 'name'>): boolean;
  read(page: OpenedPage, options: ReaderOptions): Promise<Reading>;
  /** A crawl follows links with such an ending only when it is given this option. */
  linked?: { ending: RegExp; option: keyof LinkedFiles };
}

const PROLOG = /<\?[^>]*>|<!--[\s\S]*?-->|<!doctype (?:[^>[]|\[[^\]]*\])*>/gi;
const FEED = /^\s*<(?:rss[\s>]|(?:\w+:)?feed[\s>]|rdf:RDF\s[^>]*(?:purl\.org\/rss|netscape\.com\/rdf))/i;

/** A line here gives a format to `read`, crawls, mirrors and skills alike. The first that matches reads the file. */
export const FORMATS: Format[] = [
  {
    name: 'a PDF',
    matches: ({ kind }) => typeof kind !== 'string' && kind.binary === 'a PDF',
    read: async ({ bytes, name }, { full, signal }) =>
      (await import('./pdf/index.js')).readPdf(bytes, name, { keepsFurniture: full, signal }),
    linked: { ending: /\.pdf$/i, option: 'pdfs' },
  },
  {
    name: 'a feed',
    // Whatever type it was served with.
    matches: ({ text }) => FEED.test(text.slice(0, 4096).replace(PROLOG, '')),
    read: async ({ text }, { url }) => (await import('./feed.js')).readFeed(text, url),
  },
];

/** The formats whose links a crawl with these options follows. */
export const linkedFormats = (options: LinkedFiles): Format[] =>
  FORMATS.filter(({ linked }) => linked && options[linked.option]);
