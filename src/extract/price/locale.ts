import type { Survey } from '../../content/index.js';
import { tryParseUrl } from '../../core/index.js';
import { textContent } from '../../dom/index.js';

/** What settles a doubtful amount: whether `1.234` is whole, and whose money `$` or `kr` is. */
export interface Locale {
  language?: string;
  /** The last part of the site's name, such as `ca`. */
  country?: string;
  /** The currencies that the page names in its data. */
  currencies?: string[];
}

const STATED_CURRENCY = /currency(?:_?code)?\\?["']?\s?[:=]\s?(?:\{"active":)?\\?["']([a-z]{3})\\?["']/gi;

const countryOf = (url = ''): string | undefined => tryParseUrl(url)?.hostname.split('.').at(-1);

function statedCurrencies({ metas, scripts }: Survey): string[] {
  const tagged = metas
    .filter(({ attributes }) => /currency$/i.test(attributes.property ?? attributes.itemprop ?? attributes.name ?? ''))
    .map(({ attributes }) => attributes.content ?? '');
  const codes = tagged.some(Boolean)
    ? tagged
    : scripts.flatMap((script) => [...textContent(script).matchAll(STATED_CURRENCY)].map(([, code = '']) => code));
  return [...new Set(codes.map((code) => code.trim().toUpperCase()))];
}

const known = new WeakMap<Survey, Locale>();

export function localeOf({ survey, url }: { survey: Survey; url?: string }): Locale {
  const locale = known.get(survey) ?? {
    language: survey.html?.attributes.lang?.replace('_', '-'),
    country: countryOf(url),
    currencies: statedCurrencies(survey),
  };
  known.set(survey, locale);
  return locale;
}
