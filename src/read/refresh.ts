import { countWords, isWebUrl, tryParseUrl, withoutFragment } from '../core/index.js';
import { type ElementNode, readableText, textContent } from '../dom/index.js';
import type { HttpResponse } from '../net/index.js';
import { OpenedPage, sourceOf } from './opened-page.js';

/** After so short a wait, nobody is meant to read the page, whatever it holds. */
const AT_ONCE_SECONDS = 1;
/** A longer wait is a session's time limit or a slide show. */
const MOST_SECONDS = 30;
const STUB_WORDS = 100;
const HEAD_BYTES = 64 * 1024;

const INSTRUCTION = /^\s*(\d*)[\d.]*\s*[;,\s]\s*(?:url\s*=\s*)?(?:"([^"]+)|'([^']+)|(.+))/is;
const MAY_REFRESH = /http-equiv\s*=\s*["']?refresh/i;

export interface Refresh {
  seconds: number;
  target: string;
}

function parseRefresh(instruction = ''): Refresh[] {
  const [, seconds, ...targets] = INSTRUCTION.exec(instruction) ?? [];
  const target = targets.find(Boolean)?.trim();
  return target ? [{ seconds: Number(seconds), target }] : [];
}

const isInNoscript = ({ parent }: ElementNode): boolean =>
  !!parent && (parent.name === 'noscript' || isInNoscript(parent));

/** Where a page's `<meta>` elements send its reader. */
export function refreshesIn({ survey }: OpenedPage): Refresh[] {
  const metas = survey?.metas.filter(({ attributes }) => attributes['http-equiv']?.toLowerCase() === 'refresh') ?? [];
  // In <noscript> it is a plea for scripts, unless a script goes to the same place.
  const isScripted = ({ target }: Refresh): boolean =>
    survey?.scripts.some((script) => textContent(script).replaceAll('\\/', '/').includes(target)) === true;
  return metas.flatMap((meta) =>
    parseRefresh(meta.attributes.content).filter((one) => !isInNoscript(meta) || isScripted(one)),
  );
}

/** The page that a stub stands for. A page that is meant to be read, or that reloads itself, has none. */
function stubTarget(page: OpenedPage, header?: string): string | undefined {
  const [refresh] = [...parseRefresh(header), ...refreshesIn(page)];
  if (!refresh || refresh.seconds > MOST_SECONDS) return undefined;
  const target = page.resolve(refresh.target) ?? tryParseUrl(refresh.target, page.url)?.href;
  if (!target || withoutFragment(target) === withoutFragment(page.url ?? '')) return undefined;
  if (refresh.seconds <= AT_ONCE_SECONDS) return target;
  const body = page.survey?.body;
  return typeof page.kind === 'string' && countWords(body ? readableText(body) : page.text) < STUB_WORDS
    ? target
    : undefined;
}

/** Where a response leads by a `Refresh` header or a `<meta>` stub. The client goes there as after a redirect. */
export function refreshOf(response: HttpResponse): URL | undefined {
  const { status, headers, body } = response;
  const head = Buffer.from(body.buffer, body.byteOffset, Math.min(body.length, HEAD_BYTES));
  if (status >= 300 || !(headers.refresh || MAY_REFRESH.test(head.toString('latin1')))) return undefined;
  const target = tryParseUrl(stubTarget(new OpenedPage(sourceOf(response)), headers.refresh) ?? '');
  return target && isWebUrl(target) ? target : undefined;
}
