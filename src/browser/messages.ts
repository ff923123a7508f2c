import type { HttpClient, HttpRequest, HttpResponse } from '../net/index.js';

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
  /** Waits until no request or timer is left that could bring more, for at most this many milliseconds. */
  | { idle: number }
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
  /** Keep the rendered HTML, which converts to the same Markdown without a browser. */
  snapshot?: boolean;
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

/** What a browser was asked to take from a page. */
export interface Captures {
  json?: JsonExchange[];
  screenshot?: Uint8Array;
  pdf?: Uint8Array;
  snapshot?: Uint8Array;
}

/** Its body is the rendered HTML, in UTF-8. */
export interface Rendering extends HttpResponse, Captures {
  /** The HTML as the server sent it, when the visit asks for it. */
  served?: Uint8Array;
}

/** Which browser to use. */
export interface BrowserOptions {
  /** The program to start, when it is not an installed Chrome, Chromium or Edge. */
  browserPath?: string;
  /** The DevTools address of a browser that is already running. */
  cdp?: string;
}

/** What sites keep in a browser besides cookies: local storage and IndexedDB, by origin. */
export type Storage = { origin: string; localStorage: { name: string; value: string }[] }[];

/** Who a site takes us for. */
export interface Identity {
  /** Holds the cookies, headers, proxies and limits, which the browser shares. */
  client: HttpClient;
  /** When present, it is put into the browser, and updated from it afterwards. */
  storage?: Storage;
}

/** Someone at a window, who signs in or passes a check. */
export interface Person {
  /** Called once the window is open. Resolves when they say that they are done. Absent when they cannot say so. */
  confirm?(): Promise<void>;
  /** Go on at once if the page shows no wall. */
  isOnlyForWalls?: boolean;
  /** The page itself is not wanted. */
  onlySignsIn?: boolean;
}

export interface RenderRequest extends Omit<HttpRequest, 'transport'> {
  render: RenderOptions;
  isStealthy?: boolean;
  keepsServed?: boolean;
  /** Opens a window for them. */
  person?: Person;
  /** Names the wall that a rendering shows, if it shows one. */
  wallOf(rendering: Rendering): Promise<string | undefined>;
  warn(message: string): void;
}
