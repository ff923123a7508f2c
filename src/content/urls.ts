import { isWebUrl, tryParseUrl } from '../core/index.js';
import type { ElementNode } from '../dom/index.js';
import type { Survey } from './survey.js';

const HARMLESS_SCHEMES = /^(https?|ftps?|mailto|tel|sms|geo|ircs?|xmpp|matrix|magnet|news|git|ssh|webcal):$/;
// Most links are absolute or start at the root, and hold nothing that a URL parser would change.
const NORMAL =
  /^(?:https?:\/\/(?![^/]*xn--)[a-z][a-z\d-]*(?:\.[a-z][a-z\d-]*)+|(?!\/\/))(?:\/(?!\.|%2[eE])[\w.?#&=+,:;~%@!*()-]*)+$/;
const WITH_PLAIN_FRAGMENT = /^([\w./-]*)(#[\w.:-]+)$/;
const STAND_IN = 'https://relative.invalid/';

/** Makes an address from a page absolute. Gives undefined for one that could run code or that leads nowhere. */
export type Resolve = (reference: string | undefined) => string | undefined;

function resolveByStandard(reference: string, base: string | undefined): string | undefined {
  const url = tryParseUrl(reference, base ?? STAND_IN);
  if (!url) return undefined;
  const { href, protocol } = url;
  const isLocal = protocol === 'file:' && base?.startsWith('file:');
  if (!HARMLESS_SCHEMES.test(protocol) && !isLocal) return undefined;
  return base === undefined && href.startsWith(STAND_IN) ? reference.trim() : href;
}

type QueryEncoder = (query: string) => string;

const WIDE_QUERY = /^([^?#]*\?)([^#\u0080-\uffff]*[\u0080-\uffff][^#]*)/;
const queryEncoders = new WeakMap<ElementNode, QueryEncoder>();

/** Notes that a page came in a legacy encoding, in which the queries of its links are then written. */
export const encodeQueriesOf = (tree: ElementNode, encoder: QueryEncoder): void =>
  void queryEncoders.set(tree, encoder);

/** Resolves the addresses of a parsed page as a browser does. */
export function resolverOf({ document, baseHref }: Survey, url: string | undefined): Resolve {
  const resolve = createResolver(baseUrl(url, baseHref));
  const encode = queryEncoders.get(document);
  if (!encode) return resolve;
  return (reference) =>
    resolve(
      /^\s*(?!https?:)[a-z]+:/i.test(reference ?? '')
        ? reference
        : reference?.trim().replace(WIDE_QUERY, (_all, path, query) => path + encode(query.replace(/[\t\n\r]/g, ''))),
    );
}

/** Without a base, relative addresses stay as they are. */
export function createResolver(base: string | undefined): Resolve {
  const known = new Map<string, string | undefined>();
  const origin = base && /^https?:\/\/[^/@]+(?=\/)/.exec(base)?.[0];
  function lookUp(reference: string): string | undefined {
    if (!known.has(reference)) known.set(reference, resolveByStandard(reference, base));
    return known.get(reference);
  }
  return (reference) => {
    if (!reference) return undefined;
    if (NORMAL.test(reference)) {
      if (reference[0] !== '/') return reference;
      if (origin) return origin + reference;
    }
    // Documentation links to many places on few pages, so each page is parsed once.
    const parts = origin ? WITH_PLAIN_FRAGMENT.exec(reference) : undefined;
    return parts ? lookUp(parts[1] ?? '')?.concat(parts[2] ?? '') : lookUp(reference);
  };
}

/** The URL that a page's relative addresses start from: its `<base>`, else its own. */
export function baseUrl(pageUrl: string | undefined, baseHref: string | undefined): string | undefined {
  const declared = baseHref === undefined ? undefined : tryParseUrl(baseHref, pageUrl);
  return declared && isWebUrl(declared) ? declared.href : pageUrl;
}
