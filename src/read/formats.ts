import type { FileFormat } from './files/job.js';
import { fileFormatOf, isCsv } from './files/signatures.js';
import { isApiDescription } from './openapi/marks.js';
import type { OpenedPage } from './opened-page.js';
import type { Network } from './sites/context.js';
import type { Reading } from './sites/reading.js';
import type { ReaderOptions } from './sites/registry.js';

/** The options that make a crawl read the files which its pages link to. */
export interface LinkedFiles {
  pdfs?: boolean;
  /** PDFs, and every other kind of document. */
  documents?: boolean;
}

/** A kind of file that is converted by code of its own, which loads on first use. */
export interface Format {
  /** For messages. */
  name: string;
  matches(page: Pick<OpenedPage, 'bytes' | 'kind' | 'text' | 'name' | 'contentType'>): boolean;
  read(page: OpenedPage, options: ReaderOptions, network?: Network): Promise<Reading>;
  /** The ending of a source file in this format, which is a page of a folder of docs. */
  source?: RegExp;
  /** A crawl follows links with such an ending only when it is given this option. */
  linked?: { ending: RegExp; option: keyof LinkedFiles };
}

const PROLOG = /<\?[^>]*>|<!--[\s\S]*?-->|<!doctype (?:[^>[]|\[[^\]]*\])*>/gi;
const FEED = /^\s*<(?:rss[\s>]|(?:\w+:)?feed[\s>]|rdf:RDF\s[^>]*(?:purl\.org\/rss|netscape\.com\/rdf))/i;

const knownByBytes = (format: FileFormat): Pick<Format, 'matches' | 'read'> => ({
  matches: ({ bytes }) => fileFormatOf(bytes) === format,
  read: async ({ bytes, name }, options) =>
    (await import('./files/apart.js')).readApart({ format, bytes, name }, options),
});

const RST = /\.(?:rst|rest)(?:\.txt)?$/i;
const ASCIIDOC = /\.(?:adoc|asciidoc)$/i;
const NOTEBOOK = /\.ipynb$/i;
const MYST =
  /^ *(?:`{3,}|:{3,}) ?\{(?!(?:r|python|julia|bash|sql|ojs)\})[a-z][\w:-]*\}|(?<![`$\\])\{(?:ref|doc|term|(?:py:)?(?:class|func|meth|mod|attr|exc))\}`|^\([\w.-]+\)=\r?$/m;
/** A page may show MyST without being written in it. */
const PLAIN_CODE = /^ *(`{3,}|~{3,})\w.*\n[\s\S]*?(?:^ *\1|(?![\s\S]))/gm;

/** The readers of reStructuredText, MyST and docstrings. */
export const loadMarkup = () => import('./markup/index.js');

/** Text whose name has some ending. A forge shows such a file as a page of HTML under the same name. */
const isNamed = (ending: RegExp, { kind, name }: Pick<OpenedPage, 'kind' | 'name'>): boolean =>
  (kind === 'text' || kind === 'json') && ending.test(name.replace(/[?#].*/s, ''));

/** A line here gives a format to `read`, crawls, mirrors and skills alike. The first that matches reads the file. */
export const FORMATS: Format[] = [
  { name: 'a PDF', ...knownByBytes('pdf'), linked: { ending: /\.pdf$/i, option: 'pdfs' } },
  {
    name: 'an Office file',
    ...knownByBytes('office'),
    linked: { ending: /\.(?:doc[xm]?|pp[ts][xm]?|xls[xmb]?|od[tps]|rtf)$/i, option: 'documents' },
  },
  { name: 'an EPUB', ...knownByBytes('epub'), linked: { ending: /\.epub$/i, option: 'documents' } },
  { name: 'an image', ...knownByBytes('picture') },
  {
    name: 'a CSV file',
    matches: ({ kind, text, name, contentType }) => kind === 'text' && isCsv(text, name, contentType),
    read: async ({ text, name }) => (await import('./csv.js')).readCsv(text, name),
    linked: { ending: /\.[ct]sv$/i, option: 'documents' },
  },
  {
    name: 'reStructuredText',
    source: RST,
    matches: (page) =>
      isNamed(RST, page) ||
      (page.kind === 'text' && /^text\/(?:x-|prs\.fallenstein\.)rst/.test(page.contentType ?? '')),
    read: async ({ text }, { surroundings }) => (await loadMarkup()).readRst(text, surroundings),
  },
  {
    name: 'MyST',
    matches: ({ kind, text }) => kind === 'markdown' && MYST.test(text) && MYST.test(text.replace(PLAIN_CODE, '')),
    read: async ({ text }, { surroundings }) => (await loadMarkup()).readMyst(text, surroundings),
  },
  {
    name: 'AsciiDoc',
    source: ASCIIDOC,
    matches: (page) => isNamed(ASCIIDOC, page),
    read: async ({ text, name }, { surroundings }) =>
      (await import('./markup/asciidoc.js')).readAsciiDoc(text, name, surroundings),
  },
  {
    name: 'an API description',
    matches: ({ kind, text }) => (kind === 'json' || kind === 'text') && isApiDescription(text),
    read: async (page, options, network) => (await import('./openapi/files.js')).readApiFile(page, options, network),
  },
  {
    name: 'a notebook',
    source: NOTEBOOK,
    matches: (page) =>
      isNamed(NOTEBOOK, page) || /^\{\s*"cells":\s*\[\s*\{[^}]*"cell_type"/.test(page.text.slice(0, 500)),
    read: async ({ text, name }, { surroundings }) =>
      (await import('./markup/notebook.js')).readNotebook(text, name, surroundings),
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
  FORMATS.filter(({ linked }) => linked && (options.documents || options[linked.option]));

/** Whether a file's name says that it is a document in one of the formats. A table of data is none. */
export const isDocumentName = (name: string): boolean =>
  !/\.[ct]sv$/i.test(name) && FORMATS.some(({ source, linked }) => (source ?? linked?.ending)?.test(name));
