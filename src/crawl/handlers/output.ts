import type { Document } from '../../core/index.js';
import { digest } from '../rules/urls.js';
import type { HandlerOutput } from './handler.js';
import type { CrawledPage } from './page.js';
import { unseenLinks } from './unseen-links.js';

const STUB_WORDS = 100;

/** What a converted page tells the loop: its links, its quality and what makes it a duplicate. */
export function documentOutput(page: CrawledPage, document: Document): HandlerOutput<never> {
  const { markdown, metadata, links, quality } = document;
  // Copies of a page link to themselves, and may carry a token in every link.
  const self = page.url.replace(/[?#].*/s, '');
  const content = markdown.replace(/(\]\([^\s?)]{1,2000})\?[^\s)#]{0,2000}/g, '$1').replaceAll(`${self}#`, '#');
  return {
    links: [...links, ...unseenLinks(page, metadata.wordCount < STUB_WORDS)],
    quality,
    canonical: metadata.canonical,
    fingerprint: content ? digest(`${metadata.title}\n${content}`) : undefined,
  };
}
