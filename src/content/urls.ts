import { isWebUrl, tryParseUrl } from '../core/index.js';

const HARMLESS_SCHEMES = /^(https?|ftps?|mailto|tel|sms|geo|ircs?|xmpp|matrix|magnet|news|git|ssh|webcal):$/;
// Most links are absolute or start at the root, and hold nothing that a URL parser would change.
const NORMAL = /^(?:https?:\/\/(?!.*xn--)[a-z][a-z\d-]*(?:\.[a-z][a-z\d-]*)+\/|\/(?!\/))[\w./?#&=+,:;~-]*$/;
const STAND_IN = 'https://relative.invalid/';

/** Makes an address from a page absolute. Gives undefined for one that could run code or that leads nowhere. */
export type Resolve = (reference: string | undefined) => string | undefined;

/** Without a base, relative addresses stay as they are. */
export function createResolver(base: string | undefined): Resolve {
  const known = new Map<string, string | undefined>();
  const origin = base && /^https?:\/\/[^/@]+(?=\/)/.exec(base)?.[0];
  function resolve(reference: string): string | undefined {
    if (NORMAL.test(reference) && !reference.includes('/.')) {
      if (reference[0] !== '/') return reference;
      if (origin) return origin + reference;
    }
    const url = tryParseUrl(reference, base ?? STAND_IN);
    if (!url) return undefined;
    if (!HARMLESS_SCHEMES.test(url.protocol) && !(url.protocol === 'file:' && base?.startsWith('file:')))
      return undefined;
    return base === undefined && url.href.startsWith(STAND_IN) ? reference.trim() : url.href;
  }
  return (reference) => {
    if (!reference) return undefined;
    if (!known.has(reference)) known.set(reference, resolve(reference));
    return known.get(reference);
  };
}

/** The URL that a page's relative addresses start from: its `<base>`, else its own. */
export function baseUrl(pageUrl: string | undefined, baseHref: string | undefined): string | undefined {
  const declared = baseHref === undefined ? undefined : tryParseUrl(baseHref, pageUrl);
  return declared && isWebUrl(declared) ? declared.href : pageUrl;
}
