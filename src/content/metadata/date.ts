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

const ISO_WITH_TIME = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d:\d\d(?::\d\d)?)(?:\.\d+)? ?(Z|UTC|[+-]\d\d:?\d\d)?$/;
const YEAR_FIRST = /(?<!\d)(\d{4})\s?[-/.年년]\s?(\d\d?)\s?[-/.月월]\s?(\d\d?)(?!\d)|^(\d{4})(\d\d)(\d\d)(?:T|$)/;
const DAY_FIRST = /(?<!\d)(\d\d?)(?:st|nd|rd|th|er|\.)?[ -](?:de |of )?([a-zà-ÿ]{3,10})\.?,?[ -](?:de )?(\d{4})/i;
const MONTH_FIRST = /([a-zà-ÿ]{3,10})\.? (\d\d?)(?:st|nd|rd|th)?,? (?:[\d:]{8} (?:\w+ )?)?(\d{4})/i;
const NUMERIC = /(?<!\d)(\d\d?)([./-])(\d\d?)\2(\d{4})/;

const monthNumber = (name = ''): number => MONTHS.findIndex((pattern) => pattern.test(name.toLowerCase())) + 1;

function isoDay(year: unknown, month: unknown, day: unknown): string | undefined {
  const date = new Date(Date.UTC(Number(year), Number(month) - 1, Number(day)));
  const exists = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day) && Number(year) > 1000;
  return exists ? date.toISOString().slice(0, 10) : undefined;
}

/** `03/04/2024` could be either day, so it gives nothing. Dots mean that the day comes first. */
function numericDay(text: string): string | undefined {
  const [, first, separator, second, year] = NUMERIC.exec(text) ?? [];
  if (separator === '.' || Number(first) > 12 || first === second) return isoDay(year, second, first);
  return Number(second) > 12 ? isoDay(year, first, second) : undefined;
}

/** Finds a date in short text and writes it in ISO 8601, in the page's own time zone. */
export function toIsoDate(source: string | undefined): string | undefined {
  const text = source?.slice(0, 200).replace(/\s+/g, ' ').trim();
  if (!text) return undefined;
  const [, year, month, day, time, zone = ''] = ISO_WITH_TIME.exec(text) ?? [];
  const date = time && isoDay(year, month, day);
  if (date) return `${date}T${time}${zone.replace('UTC', 'Z').replace(/(\d\d)(\d\d)$/, '$1:$2')}`;
  if (/^1\d{9}(\d{3})?$/.test(text))
    return new Date(Number(text.slice(0, 10)) * 1000).toISOString().replace('.000', '');

  const ymd = YEAR_FIRST.exec(text)?.slice(1).filter(Boolean) ?? [];
  const dmy = DAY_FIRST.exec(text) ?? [];
  const mdy = MONTH_FIRST.exec(text) ?? [];
  return (
    isoDay(ymd[0], ymd[1], ymd[2]) ??
    isoDay(dmy[3], monthNumber(dmy[2]), dmy[1]) ??
    isoDay(mdy[3], monthNumber(mdy[1]), mdy[2]) ??
    numericDay(text)
  );
}
