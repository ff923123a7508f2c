const MONTHS = [
  /^(jan|ene|gen)/,
  /^(feb|f[eé]v)/,
  /^(m[aä]r|maa)/,
  /^(apr|avr|abr)/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^se[pt]/,
  /^(o[ckut]t|out)/,
  /^nov/,
  /^(d[eé][cz]|dic)/,
];
/** The languages that `MONTHS` covers. */
const WESTERN = /en|de|fr|es|pt|it|nl/;
/** Where `03/04` is surely in April. */
const DAY_COMES_FIRST = /^(?:en[-_](?:gb|au|nz|ie|in)|de|fr|es|pt|it|nl|pl|ru|tr|el|id|vi|ar|ro|da|ca)\b/i;

const ISO_WITH_TIME = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d:\d\d(?::\d\d)?)(?:\.\d+)? ?(Z|UTC|[+-]\d\d:?\d\d)?$/;
const YEAR_FIRST = /(?<!\d)(\d{4})\s?[-/.年년]\s?(\d\d?)\s?[-/.月월]\s?(\d\d?)(?!\d)|^(\d{4})(\d\d)(\d\d)(?:T|$)/;
// Both cases are spelt out: with the `i` flag, a class of all letters is very slow to compile.
const DAY_FIRST =
  /(?<!\d)(\d\d?)(?:[sSſ][tT]|[nNrR][dD]|[tT][hH]|[eE][rR]|\.)?[ -](?:[dD][eE] |[oO][fF] )?([\p{L}\p{M}]{3,12})\.?,?[ -](?:[dD][eE][lL]? )?(\d{4})/u;
const MONTH_FIRST = /([a-zà-žа-я]{3,12})\.? (\d\d?)(?:st|nd|rd|th)?,? (?:[\d:]{8} (?:\w+ )?)?(\d{4})/i;
const NUMERIC = /(?<!\d)(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4})/;
const SHORT_YEAR = /(?<![\d.])(\d\d)\.(\d\d)\.([0-3]\d)(?![.\d])/;

const monthsByLanguage = new Map<string, string[]>();

/** The months as they are written in a date. */
function monthsIn(language: string): string[] {
  let months = monthsByLanguage.get(language);
  if (!months) {
    const format = new Intl.DateTimeFormat(language, {
      day: 'numeric',
      month: 'long',
      calendar: 'gregory',
      timeZone: 'UTC',
    });
    months = MONTHS.map(
      (_, month) =>
        format
          .formatToParts(Date.UTC(2000, month, 1))
          .find(({ type }) => type === 'month')
          ?.value.toLowerCase() ?? '',
    );
    monthsByLanguage.set(language, months);
  }
  return months;
}

function monthNumber(name: string | undefined, language = ''): number {
  if (!name) return 0;
  const word = name.toLowerCase();
  const code = /^[a-z]{2}(?![a-z])/i.exec(language)?.[0].toLowerCase();
  const known = MONTHS.findIndex((pattern) => pattern.test(word)) + 1;
  if (!code || WESTERN.test(code)) return known;
  const months = monthsIn(code);
  const stem = word.slice(0, Math.max(3, word.length - 2));
  return months.indexOf(word) + 1 || months.findIndex((month) => month.startsWith(stem)) + 1 || known;
}

function isoDay(year: unknown, month: unknown, day: unknown): string | undefined {
  const date = new Date(Date.UTC(Number(year), Number(month) - 1, Number(day)));
  const exists = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day) && Number(year) > 1000;
  return exists ? date.toISOString().slice(0, 10) : undefined;
}

/** A date whose month is a word. */
function namedDay(text: string, language?: string): string | undefined {
  // The pattern for any script is slow to compile, so a rough one goes first.
  const dmy = (/\d\D{5,}\d{4}/.test(text) && DAY_FIRST.exec(text)) || [];
  const mdy = MONTH_FIRST.exec(text) ?? [];
  return isoDay(dmy[3], monthNumber(dmy[2], language), dmy[1]) ?? isoDay(mdy[3], monthNumber(mdy[1], language), mdy[2]);
}

/** `03/04/2024` could be either day, so it gives nothing unless the language tells. Dots mean that the day comes first. */
function numericDay(text: string, language = ''): string | undefined {
  const [, first, separator, second, year] = NUMERIC.exec(text) ?? [];
  if (!year) {
    const [, day, month, short] = (DAY_COMES_FIRST.test(language) && SHORT_YEAR.exec(text)) || [];
    return isoDay(`20${short}`, month, day);
  }
  if (separator === '.' || Number(first) > 12 || first === second) return isoDay(year, second, first);
  if (Number(second) > 12) return isoDay(year, first, second);
  return DAY_COMES_FIRST.test(language) ? isoDay(year, second, first) : undefined;
}

/** Finds a date in short text and writes it in ISO 8601, in the page's own time zone. */
export function toIsoDate(source: string | undefined, language?: string): string | undefined {
  const text = source?.slice(0, 200).replace(/\s+/g, ' ').trim();
  if (!text) return undefined;
  const [, year, month, day, time, zone = ''] = ISO_WITH_TIME.exec(text) ?? [];
  const date = time && isoDay(year, month, day);
  if (date) return `${date}T${time}${zone.replace('UTC', 'Z').replace(/(\d\d)(\d\d)$/, '$1:$2')}`;
  if (/^1\d{9}(\d{3})?$/.test(text))
    return new Date(Number(text.slice(0, 10)) * 1000).toISOString().replace('.000', '');

  const ymd = YEAR_FIRST.exec(text)?.slice(1).filter(Boolean) ?? [];
  return isoDay(ymd[0], ymd[1], ymd[2]) ?? namedDay(text, language) ?? numericDay(text, language);
}
