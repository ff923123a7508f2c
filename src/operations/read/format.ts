import { extname } from 'node:path';
import { type Document, type DroppedBlock, option, SitesiftError, usageError } from '../../core/index.js';
import { withFrontMatter } from '../../read/index.js';
import { DOCUMENT_ENDING } from '../endings.js';
import type { ReadInput } from './definition.js';

export type Format = NonNullable<ReadInput['format']> | 'chunks';

/** Whether a format is made from the page's HTML, and not from its Markdown. */
export const isFromHtml = (format: Format): format is 'text' | 'html' | 'raw' => /^(text|html|raw)$/.test(format);

export const EXTENSIONS: Record<Format, string[]> = {
  markdown: ['.md', '.markdown', '.mdx'],
  text: ['.txt', '.text'],
  html: ['.html', '.htm'],
  raw: ['.html'],
  json: ['.json', '.ndjson', '.jsonl'],
  chunks: ['.ndjson'],
};

/** Endings that promise something else than a page's text, each with the way to get it. */
const NOT_WRITTEN: [RegExp, string][] = [
  [/^\.(csv|tsv|xlsx?)$/, 'For a spreadsheet, use `sitesift extract --tables` or `sitesift extract --records`.'],
  [/^\.pdf$/, `To print the page, use ${option('pdf')} FILE.`],
  [/^\.(png|jpe?g)$/, `For a picture of the page, use ${option('screenshot')} FILE.`],
  [DOCUMENT_ENDING, 'End the name in .md, .txt, .html or .json.'],
];

const METADATA = [
  'title',
  'author',
  'published',
  'modified',
  'description',
  'language',
  'site',
  'image',
  'favicon',
  'canonical',
  'wordCount',
  'schemaOrg',
  'metaTags',
];
const PROPERTIES = [
  ...METADATA,
  'url',
  'status',
  'markdown',
  'metadata',
  'links',
  'quality',
  'attempts',
  'omitted',
  'dropped',
];

const MAX_SHOWN_LENGTH = 100;

/** One line of `--explain`. JSON has the whole text. */
export function describeDropped({ reason, score, text, path }: DroppedBlock): string {
  const shown = text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
  return `dropped (${reason}${score === undefined ? '' : `, ${score.toFixed(2)}`}): ${shown} [${path}]`;
}

/** How the pages of one run are written. */
export class Presenter {
  readonly format: Format;
  readonly #property?: string;
  readonly #hasFrontMatter: boolean;

  constructor(input: ReadInput) {
    if (input.json && input.format && input.format !== 'json')
      throw usageError(`${option('json')} and ${option('format')} ${input.format} contradict each other.`);
    const extension = extname(input.output ?? '').toLowerCase();
    const byExtension = (Object.keys(EXTENSIONS) as Format[]).find((format) => EXTENSIONS[format].includes(extension));
    const instead = NOT_WRITTEN.find(([pattern]) => pattern.test(extension))?.[1];
    if (instead && !input.format && !input.json && !input.property)
      throw usageError(`read cannot write a ${extension} file. ${instead}`);
    const format = input.json ? 'json' : (input.format ?? byExtension ?? 'markdown');
    if (isFromHtml(format) && (input.query || input.maxTokens || input.chunks))
      throw usageError(
        `${option('query')}, ${option('maxTokens')} and ${option('chunks')} work on Markdown, not on the ${format} format.`,
      );
    if (input.chunkOverlap && !input.chunks)
      throw usageError(`${option('chunkOverlap')} goes with ${option('chunks')}.`);
    if (input.chunkTokens && !input.chunks) throw usageError(`${option('chunkTokens')} goes with ${option('chunks')}.`);
    const wantsDocuments = input.json || input.format === 'json' || extension === '.json';
    this.format = input.chunks && !wantsDocuments ? 'chunks' : format;
    this.#hasFrontMatter = input.frontMatter && this.format === 'markdown';
    this.#property = PROPERTIES.find(
      (name) => name.toLowerCase() === input.property?.toLowerCase().replace(/[-_]/g, ''),
    );
    if (this.#property === 'metaTags' && !input.metaTags)
      throw usageError(`The meta tags are read only with ${option('metaTags')}.`);
    if (input.property !== undefined && !this.#property) {
      throw usageError(
        `${option('property')} must be one of ${PROPERTIES.join(', ')}, not ${JSON.stringify(input.property)}.`,
      );
    }
  }

  get wantsOnlyMarkdown(): boolean {
    return this.format === 'markdown' && !this.#hasFrontMatter && !this.#property;
  }

  /** The text for one page. Among `several` in one stream, it says which page it is and stands apart. */
  present(document: Document, several: boolean): string {
    if (this.#property) return `${this.#valueOf(document, this.#property, several)}\n`;
    // Only the library takes captures as bytes, and it has no use for the text.
    if (this.format === 'json')
      return `${JSON.stringify({ ...document, screenshot: undefined, pdf: undefined, snapshot: undefined })}\n`;
    const content = document[this.format === 'chunks' ? 'markdown' : this.format] ?? '';
    if (this.format === 'raw' && document.raw === undefined)
      throw new SitesiftError(
        'UNSUPPORTED_CONTENT',
        `${document.url || 'The input'} is not text, so it has no source to show.`,
      );
    if (this.format === 'raw' && !several) return content;
    if (!content.trim()) {
      throw new SitesiftError(
        'NO_CONTENT',
        `${document.url || 'The input'} has no text to keep.${/^file:(?!.*html?$)/i.test(document.url) ? '' : ' It may need scripts to show any.'}`,
        { url: document.url },
      );
    }
    if (this.format === 'chunks')
      return (document.chunks ?? []).map((chunk) => `${JSON.stringify({ url: document.url, ...chunk })}\n`).join('');
    const end = several ? '\n\n' : '\n';
    if (this.#hasFrontMatter) {
      const { title, schemaOrg: _, metaTags: __, ...metadata } = document.metadata;
      return withFrontMatter({ title, url: document.url, ...metadata }, content) + end;
    }
    const source =
      this.format === 'text' ? `Source: ${document.url}` : `<!-- ${document.url.replaceAll('--', '-%2D')} -->`;
    return (several ? `${source}\n\n` : '') + content + end;
  }

  #valueOf(document: Document, name: string, several: boolean): string {
    const fields: Record<string, unknown> = { ...document, ...document.metadata };
    const value = fields[name];
    if (this.format === 'json') return JSON.stringify(value ?? null);
    // Among several, an empty line keeps the others in step with their sources.
    if (value === undefined && !several)
      throw new SitesiftError('NO_MATCH', `${document.url || 'The input'} states no ${name}.`);
    return typeof value === 'object' ? JSON.stringify(value) : String(value ?? '');
  }
}
