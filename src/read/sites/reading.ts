import type { Metadata } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';

/** Some content, in whichever form the site gives it. Several are written in this order. */
export interface Content {
  text?: string;
  html?: string;
  /** @internal A part of the page, which is not changed. */
  element?: ElementNode;
  markdown?: string;
}

/** A post, comment or turn. */
export interface Post extends Content {
  author?: string;
  /** ISO 8601, or Unix time. */
  published?: string;
  /** Short facts to put beside the author, such as `12 points`. */
  details?: (string | false | undefined)[];
  replies?: Post[];
}

/** What a reader makes of a page: its first post, and what follows it. */
export interface Reading extends Post, Omit<Metadata, 'wordCount' | 'schemaOrg' | 'metaTags'> {
  /** Parts that follow the first post even when replies are left out. */
  sections?: (Content & { title: string })[];
  /** A sentence for each thing that could not be read. */
  missing?: string[];
  /** @internal What to add to the issues of the Document's `quality`. */
  issues?: string[];
  /** @internal The content has its title and author in it, so none are put above it. */
  hasOwnTitle?: boolean;
}
