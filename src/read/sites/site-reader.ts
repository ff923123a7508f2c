import type { Json } from '../../core/index.js';
import type { Reading } from './reading.js';

export interface ReaderRequest {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

export interface ReaderResponse {
  url: string;
  status: number;
  headers: Record<string, string | undefined>;
  text: string;
}

export interface ReaderContext {
  /** Empty for a saved page whose address is not known. */
  url: string;
  /** False when only the first post is wanted. */
  replies: boolean;
  /** The language that was asked for, such as `de`. */
  language?: string;
  /** The page is a file or standard input. Nothing is fetched for it. */
  isSaved: boolean;
  /** False when the URL comes from a stranger, for whom no login of this machine may be used. */
  isTrusted: boolean;
  /** The user gave a session or cookies. */
  isSignedIn: boolean;
  signal?: AbortSignal;
  /** Fetches with the run's limits, proxy, cookies and cache. `url` may be relative. Any status is a response. */
  fetch(url: string, request?: ReaderRequest): Promise<ReaderResponse>;
  /** As `fetch`, but anything other than JSON with a 2xx status is an error. */
  json(url: string, request?: ReaderRequest): Promise<Json>;
}

export interface ReaderPage {
  /** Its HTML or JSON. */
  source: string;
  /** What the general path made of it. */
  markdown: string;
  /** The elements that a CSS selector matches. */
  select(css: string): { text: string; html: string; attributes: Record<string, string | undefined> }[];
}

export type Found = Reading | undefined | Promise<Reading | undefined>;

/** Reads one kind of site. To leave a page to the general path, give nothing or throw. */
export interface SiteReader {
  name: string;
  /** The URLs that it reads. */
  url?: RegExp;
  /** It also reads any page whose source holds one of these texts. */
  marks?: string[];
  /** Asked when `url` matches, before the page is fetched. */
  readUrl?(context: ReaderContext): Found;
  /** Asked when `url` or a mark matches, with the page in hand. */
  readPage?(page: ReaderPage, context: ReaderContext): Found;
}
