import { type Document, type Link, tryParseUrl } from '../../core/index.js';
import { find } from '../../dom/index.js';
import { digest } from '../rules/urls.js';
import type { HandlerOutput } from './handler.js';
import type { CrawledPage } from './page.js';

const STUB_WORDS = 100;

/** A static host cannot redirect, so a moved page leaves a stub that tells the browser where to go. */
function refreshTarget({ tree, url }: CrawledPage): Link[] {
  const meta = tree && find(tree, ({ attributes }) => attributes['http-equiv']?.toLowerCase() === 'refresh');
  const reference = /^[\d.\s]*[;,]\s*(?:url\s*=\s*)?['"]?([^'"]+)/i.exec(meta?.attributes.content ?? '')?.[1];
  const target = reference && tryParseUrl(reference, url);
  return target ? [{ url: target.href, text: '' }] : [];
}

/** What a converted page tells the loop: its links, its quality and what makes it a duplicate. */
export function documentOutput(page: CrawledPage, document: Document): HandlerOutput<never> {
  const { markdown, metadata, links, quality } = document;
  // Copies of a page link to themselves, and may carry a token in every link.
  const self = page.url.replace(/[?#].*/s, '');
  const content = markdown.replace(/(\]\([^\s?)]{1,2000})\?[^\s)#]{0,2000}/g, '$1').replaceAll(`${self}#`, '#');
  return {
    links: [...links, ...(metadata.wordCount < STUB_WORDS ? refreshTarget(page) : [])],
    quality,
    canonical: metadata.canonical,
    fingerprint: content ? digest(`${metadata.title}\n${content}`) : undefined,
  };
}
