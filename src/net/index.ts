export { isPrivateAddress, isPrivateHost, privateAddressError, publicLookup } from './addresses.js';
export { collect, decompress, limitSize, tooLargeError } from './body.js';
export { checkEncoding, type DecodeOptions, decoderFor, decodeText, encodingOf, queryEncoderFor } from './charset.js';
export { HttpClient, type Try } from './client.js';
export { type CookieRecord, Cookies } from './cookies.js';
export { admit, headersFor, namedUrlOf, startsPrivate, tooManyRedirects } from './exchange.js';
export { networkError, statusError, timeoutError } from './failures.js';
export type { Guard } from './guard.js';
export { ACCEPT_HTML, ACCEPT_MARKDOWN } from './headers.js';
export type { HttpRequest, HttpResponse, Redirect } from './messages.js';
export type { FetchOptions } from './options.js';
export { LocalPacer, type Pacer, type Turn } from './pacer.js';
export { proxyFromEnvironment } from './proxy.js';
export { backOffMs, isSafeMethod, judgeAnswer, retryAfterMs } from './retry.js';
export {
  type HeaderMap,
  impersonatingTransport,
  plainTransport,
  type Reply,
  type Transport,
} from './transport.js';

/** Starts a guard proxy. Its code loads on first use. */
export const startGuard: typeof import('./guard.js').Guard.start = async (...options) =>
  (await import('./guard.js')).Guard.start(...options);
