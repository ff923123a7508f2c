import type { Json } from './json.js';

export type Tier = 'http' | 'impersonate' | 'browser' | 'stealth';

export interface Attempt {
  tier: 'cache' | Tier;
  /** `ok`, or why this attempt was not enough. */
  outcome: string;
  ms: number;
  reader?: string;
}

export interface MetaTag {
  /** Its `name`, `property`, `itemprop` or `http-equiv`. */
  name: string;
  content: string;
}

export interface Metadata {
  title?: string;
  author?: string;
  /** ISO 8601: a date, or a date and time when the page gives one. */
  published?: string;
  modified?: string;
  description?: string;
  language?: string;
  site?: string;
  image?: string;
  favicon?: string;
  canonical?: string;
  /** Words in the kept content. Each Han or kana character counts as one. */
  wordCount: number;
  /** The page's JSON-LD blocks, as written. */
  schemaOrg?: Json[];
  /** The page's meta tags, as written, when `metaTags` asks for them. */
  metaTags?: MetaTag[];
}

export interface Link {
  url: string;
  text: string;
}

export interface Quality {
  /** 0 to 100. */
  score: number;
  issues: string[];
  /** What is missing, in a sentence for each loss that was noticed. */
  notes?: string[];
}

/** A part of a page's Markdown that lies in one section. */
export interface Chunk {
  /** The headings that it stands under, the outermost first. */
  headings: string[];
  /** The anchor that GitHub gives the last of them. */
  slug: string;
  /** Where it starts in the Markdown, counted from 1. */
  line: number;
  /** An estimate. */
  tokens: number;
  text: string;
}

/** A block of text that was left out of the main content. */
export interface DroppedBlock {
  /** Such as `navigation`, `comments` or `hidden`. */
  reason: string;
  text: string;
  /** Its element and the nearest ancestors, such as `aside > ul.links > li`. */
  path: string;
  /** From 0 to 1: how likely the model thought it to be content. */
  score?: number;
}

/** One page, converted. */
export interface Document {
  /** After redirects. Empty when HTML was converted without a URL. */
  url: string;
  status?: number;
  markdown: string;
  metadata: Metadata;
  /** Every link on the page, navigation included, each once. */
  links: Link[];
  quality: Quality;
  attempts: Attempt[];
  /** What was left out, when `explain` asks for it. */
  dropped?: DroppedBlock[];
  /** The kept content as plain text, when `formats` asks for it. */
  text?: string;
  /** The kept content as clean HTML, when `formats` asks for it. */
  html?: string;
  /** The source as it came, when `formats` asks for it. */
  raw?: string;
  /** The headings of the sections that `query` or `maxTokens` left out or cut short. */
  omitted?: string[];
  /** The Markdown in parts, when `chunks` asks for it. */
  chunks?: Chunk[];
}
