import { usageError } from '../../core/index.js';
import type { Arguments } from '../../service/index.js';

/** What a request in Jina Reader's style asks for. */
export interface Wishes {
  args: Arguments;
  /** `content` is Markdown below a few lines about the page. The others come bare. */
  form: 'content' | 'markdown' | 'html' | 'text' | 'screenshot' | 'pageshot';
  /** `all` gives pairs, so that links with the same text are all there. */
  listsLinks?: boolean | 'all';
  listsImages?: boolean;
  /** A longer page is refused. */
  tokenBudget?: number;
  timeoutMs?: number;
  warnings: string[];
}

const FORMS = {
  content: {},
  markdown: { full: true },
  html: { forms: ['raw'] },
  text: { forms: ['text'] },
  screenshot: {},
  pageshot: {},
};
const TIERS: Record<string, string | undefined> = { auto: 'auto', browser: 'browser', direct: 'http', curl: 'http' };
/** Jina's own, as against those that proxies and clients add. */
const JINAS =
  /^x-(with|retain|md|no|keep|respond|return|remove|target|wait|proxy|robots|base|preset|referer|instruction|json|markdown|assert|detach|page|preload)(-|$)/;

const isOn = (value: string): boolean => !/^(false|0|no|none)$/i.test(value);

function amount(value: string, name: string): number {
  if (!(Number(value) > 0)) throw usageError(`${name} must be a number above 0, not ${JSON.stringify(value)}.`);
  return Number(value);
}

function respondWith(value: string, name: string): Partial<Wishes> {
  const form = value.toLowerCase() as Wishes['form'];
  if (!Object.hasOwn(FORMS, form)) throw usageError(`${name} must be one of ${Object.keys(FORMS).join(', ')}.`);
  return { form, args: FORMS[form] };
}

/** Each gives what its header changes, or nothing for a value that we lack. */
const HEADERS: Record<string, (value: string, name: string) => Partial<Wishes> | undefined> = {
  'x-respond-with': respondWith,
  'x-return-format': respondWith,
  'x-target-selector': (select) => ({ args: { select: [select] } }),
  'x-remove-selector': (remove) => ({ args: { remove: [remove] } }),
  'x-wait-for-selector': (waitFor) => ({ args: { waitFor } }),
  'x-timeout': (value, name) => ({ args: { timeout: amount(value, name) }, timeoutMs: amount(value, name) * 1000 }),
  'x-no-cache': (value) => ({ args: isOn(value) ? { refresh: true } : {} }),
  // Our cache goes by what the site calls fresh, so only a new fetch is sure to be young enough.
  'x-cache-tolerance': () => ({ args: { refresh: true } }),
  'x-with-links-summary': (value) => ({ listsLinks: value === 'all' ? value : isOn(value) }),
  'x-with-images-summary': (value) => ({ listsImages: isOn(value) }),
  'x-retain-images': (value) => (/^(all|none)$/.test(value) ? { args: { images: value === 'all' } } : undefined),
  'x-retain-links': (value) => (/^(all|text)$/.test(value) ? { args: { links: value === 'all' } } : undefined),
  'x-max-tokens': (value, name) => ({ args: { maxTokens: Math.ceil(amount(value, name)) } }),
  'x-token-budget': (value, name) => ({ tokenBudget: amount(value, name) }),
  // Each is a Set-Cookie line. The comma inside an Expires date is followed by no name and equals sign.
  'x-set-cookie': (value) => ({
    args: { cookies: value.split(/,\s*(?=[^\s;,=]+=)/).map((line) => line.split(';')[0]) },
  }),
  'x-proxy-url': (proxy) => ({ args: { proxy } }),
  'x-engine': (value) => (Object.hasOwn(TIERS, value) ? { args: { tier: TIERS[value] } } : undefined),
  'x-user-agent': (userAgent) => ({ args: { userAgent } }),
  'x-locale': (locale) => ({ args: { headers: { 'accept-language': locale } } }),
};

export function readWishes(headers: Headers): Wishes {
  let wishes: Wishes = { args: {}, form: 'content', warnings: [] };
  for (const [name, value] of headers) {
    const isKnown = Object.hasOwn(HEADERS, name);
    if (!value || !(isKnown || JINAS.test(name))) continue;
    const change = isKnown ? HEADERS[name]?.(value, name) : undefined;
    if (change) wishes = { ...wishes, ...change, args: { ...wishes.args, ...change.args } };
    else wishes.warnings.push(`${name}${isKnown ? `: ${value}` : ''} is not supported, and was ignored.`);
  }
  return wishes;
}
