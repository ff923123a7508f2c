import type { HttpResponse } from '../net/index.js';

/** One step on a page. Targets are CSS selectors, or `text=Load more`. */
export type Action =
  | { click: string }
  | { fill: string; value: string }
  | { press: string; in?: string }
  | { select: string; value: string }
  /** A number of pixels, a selector to bring into view, or `bottom`. */
  | { scroll: string | number }
  /** A selector, or a number of milliseconds. */
  | { wait: string | number }
  /** Clicks until the target is gone or adds nothing, at most `max` times. */
  | { repeat: string; max?: number };

/** What to do on a page before it is read, and what to take from it. All but `captureJson` call for a browser. */
export interface RenderOptions {
  /** Wait until this CSS selector matches. */
  waitFor?: string;
  actions?: Action[];
  /** A script to run in the page, after the actions. It may use `await`. */
  js?: string;
  /** Scroll to the end, collecting lazy and virtual lists. */
  scroll?: boolean;
  /** Take a PNG of the whole page, or of the first screen. */
  screenshot?: boolean | 'viewport';
  pdf?: boolean;
  /** If the page is rendered, keep the JSON that its scripts fetch. */
  captureJson?: boolean;
}

/** A request that a page's script made, and that was answered with JSON. Its headers are not kept. */
export interface JsonExchange {
  method: string;
  url: string;
  /** What was posted, and its type. */
  body?: string;
  contentType?: string;
  status: number;
  response: unknown;
}

/** What a browser took from a page besides its HTML. */
export interface Captures {
  json?: JsonExchange[];
  screenshot?: Uint8Array;
  pdf?: Uint8Array;
}

/** Its body is the rendered HTML, in UTF-8. */
export interface Rendering extends HttpResponse, Captures {}
