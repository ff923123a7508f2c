import type { HeaderMap, Transport } from './transport.js';

export interface HttpRequest {
  url: string | URL;
  method?: string;
  /** Added to the client's own. The caller's `Accept` still wins over this one. */
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /**
   * The URL that the user named, when this one was found by following it. Credentials go only to its origin,
   * and a private address is reachable only if it is one too.
   */
  namedUrl?: string | URL;
  /** Asked before each redirect is followed. On false, the redirect itself is the response. */
  follows?: (next: URL) => boolean | Promise<boolean>;
  /** Where a whole response sends its reader on to without a redirect, as a `<meta>` refresh does. */
  refreshOf?: (response: HttpResponse) => URL | undefined;
  /** The least time since the last request to its host. */
  gapMs?: number;
  /** It takes no turn at its host, since a request that holds one may be waiting for it. */
  isUnpaced?: boolean;
  maxBytes?: number;
  retries?: number;
  transport?: Transport;
  signal?: AbortSignal;
}

export interface Redirect {
  url: string;
  status: number;
}

export interface HttpResponse<Body = Uint8Array> {
  /** After redirects, and without credentials. */
  url: string;
  status: number;
  headers: HeaderMap;
  /** The URLs that led here, in order. */
  redirects: Redirect[];
  body: Body;
}
