import { countWords, type Document, isWebUrl, SitesiftError, tryParseUrl, usageError } from '../core/index.js';
import { compileSelector, type ElementNode, find, parseHtml } from '../dom/index.js';
import { type MarkdownOptions, toHtml, toMarkdown, toText } from '../markdown/index.js';
import { cleanPage, restoreFootnotes } from './clean/index.js';
import { collectLinks } from './links.js';
import { mainContent } from './main-content.js';
import { readMetadata } from './metadata/index.js';
import { assessQuality } from './quality.js';
import { type Survey, surveyPage } from './survey.js';
import { baseUrl, createResolver } from './urls.js';

export interface ConvertOptions {
  /** The page's address. Relative links start from it. */
  url?: string;
  /** Keep exactly what this CSS selector matches, in place of the main content. */
  select?: string;
  /** Leave out what this CSS selector matches. */
  remove?: string;
  /** Keep the whole visible page, navigation and all. */
  full?: boolean;
  /** `false` leaves images out. */
  images?: boolean;
  /** `false` keeps only the text of links. */
  links?: boolean;
  /** Forms to add to the Document beside its Markdown. */
  formats?: ('text' | 'html' | 'raw')[];
}

/** A page saved without its address often states it. */
function statedUrl({ relations, metas }: Survey): string | undefined {
  const canonical = relations.find(({ attributes }) => attributes.rel === 'canonical')?.attributes.href;
  const url = tryParseUrl(
    canonical ?? metas.find(({ attributes }) => attributes.property === 'og:url')?.attributes.content ?? '',
  );
  return url && isWebUrl(url) ? url.href : undefined;
}

/** Converts a parsed page, and leaves its tree as it was. */
export function convertTree(tree: ElementNode, options: ConvertOptions & MarkdownOptions = {}): Document {
  const given = options.url ? tryParseUrl(options.url)?.href : undefined;
  if (options.url && !given) throw new SitesiftError('INVALID_URL', `"${options.url}" is not an absolute URL.`);
  const selects = options.select ? compileSelector(options.select) : undefined;
  const removes = options.remove ? compileSelector(options.remove) : undefined;
  if (selects && !find(tree, selects)) {
    throw new SitesiftError('NO_MATCH', `Nothing on the page matches the selector "${options.select}".`, {
      url: given,
    });
  }

  const survey = surveyPage(tree);
  const url = given ?? statedUrl(survey);
  const resolve = createResolver(baseUrl(url, survey.baseHref));
  const page = cleanPage(survey, { url, resolve, selects, removes, images: options.images, links: options.links });
  const metadata = readMetadata(survey, page.root, resolve);
  const content = options.full || selects ? page.root : mainContent(page.root);
  restoreFootnotes(content, page.footnotes);

  const markdown = toMarkdown(content, options);
  const text = toText(content);
  return {
    url: given ?? '',
    markdown,
    metadata: { ...metadata, wordCount: countWords(text) },
    links: collectLinks(survey.anchors, resolve),
    quality: assessQuality(markdown, survey),
    attempts: [],
    ...(options.formats?.includes('text') && { text }),
    ...(options.formats?.includes('html') && { html: toHtml(content) }),
  };
}

/** Turns a page's HTML into Markdown and metadata. It touches no network, disk or clock. */
export function convert(html: string, options: ConvertOptions = {}): Document {
  if (typeof html !== 'string') throw usageError('convert() takes the HTML as a string.');
  const document = convertTree(parseHtml(html), options);
  return options.formats?.includes('raw') ? { ...document, raw: html } : document;
}
