import { isWebUrl, tryParseUrl } from '../core/index.js';

const HARMLESS_SCHEMES = /^(https?|ftps?|mailto|tel|sms|geo|ircs?|xmpp|matrix|magnet|news|git|ssh|webcal):$/;
const STAND_IN = 'https://relative.invalid/';

/** Makes an address from a page absolute. Gives undefined for one that could run code or that leads nowhere. */
export type Resolve = (reference: string | undefined) => string | undefined;

/** Without a base, relative addresses stay as they are. */
export function createResolver(base: string | undefined): Resolve {
  const known = new Map<string, string | undefined>();
  function resolve(reference: string): string | undefined {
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
