import { isJsonObject, type Json, type JsonObject } from '../../core/index.js';

const DAY_CODES = ['Mo', 'Tu', 'We', 'Th', 'Fr', 'Sa', 'Su'];
const DAY_NAMES = [
  'mo|mon|mondays?|montags?|lun|lundi',
  'tu|tues?|tuesdays?|di|dienstags?|mar|mardi',
  'we|weds?|wednesdays?|mi|mittwochs?|mer|mercredi',
  'th|thu|thurs?|thursdays?|do|donnerstags?|jeu|jeudi',
  'fr|fri|fridays?|freitags?|ven|vendredi',
  'sa|sat|saturdays?|samstags?|sam|samedi',
  'su|sun|sundays?|so|sonntags?|dim|dimanche',
];
const IS_DAY = DAY_NAMES.map((names) => new RegExp(`^(?:${names})$`, 'i'));
const TO = '(?:[-–—]|to|through|thru|until|till|bis|au|à)';
const DAY = `(?:${DAY_NAMES.join('|')})\\b\\.?`;
const TIME = '(?:\\d{1,2}(?:[:.h]\\d\\d(?::\\d\\d)?|h)?(?: ?[ap]\\.?m\\b\\.?| ?uhr)?|noon|midnight)';
const TOKEN = new RegExp(
  [
    `\\b(?<from>${DAY})(?:\\s?${TO}\\s?(?<to>${DAY}))?`,
    '\\b(?<group>daily|every ?day|7 days|täglich|tous les jours|weekdays|weekends?)',
    `(?<![\\d(.-])(?<opens>${TIME})\\s?${TO}\\s?(?<closes>${TIME})(?![\\d-])`,
    '(?<always>24 ?(?:hours|hrs))',
    '(?<closed>closed|geschlossen|fermé|ruhetag)',
  ].join('|'),
  'giu',
);

/** The day of the week that a word or a schema.org address names, from 0 for Monday, or -1. */
const dayOf = (word: string): number => IS_DAY.findIndex((day) => day.test(word.replace(/^.*\/|\.$/g, '')));

/** The day that a key or a header such as "Monday hours" is for, or -1. */
export const dayOfKey = (key: string): number => dayOf(key.replace(/[ _]?hours$/i, ''));

function minutesOf(time: string): number {
  if (/^(noon|midnight)/i.test(time)) return /^n/i.test(time) ? 720 : 0;
  const [hour = 0, minute = 0] = time.match(/\d+/g)?.map(Number) ?? [];
  return (/m/i.test(time) ? (hour % 12) + (/p/i.test(time) ? 12 : 0) : hour) * 60 + minute;
}

function rangeOf(opens: string, closes: string): string | undefined {
  let [start, end] = [minutesOf(opens), minutesOf(closes)];
  // "9-5" ends in the afternoon, and "1-5pm" starts in it.
  if (/^[1-9](\D\d\d)?$/.test(closes) && end <= start && start <= 720) end += 720;
  if (/p/i.test(closes) && /^[\d:.]+$/.test(opens) && start + 720 < end) start += 720;
  if (end === 0 || end === 1439) end = 1440;
  const clock = (time: number): string =>
    [Math.floor(time / 60), time % 60].map((part) => String(part).padStart(2, '0')).join(':');
  return start < 1440 && end <= 1440 ? `${clock(start)}-${clock(end)}` : undefined;
}

function daysOf({ from, to, group = '' }: Record<string, string | undefined>): number[] {
  if (!from)
    return /^weekend/i.test(group) ? [5, 6] : /^weekday/i.test(group) ? [0, 1, 2, 3, 4] : [0, 1, 2, 3, 4, 5, 6];
  const [first, last] = [dayOf(from), dayOf(to ?? from)];
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, step) => (first + step) % 7);
}

function format(week: (string[] | undefined)[]): string | undefined {
  const times = DAY_CODES.map((_, day) => [...new Set(week[day])].sort().join(','));
  const runs = times.flatMap((time, day) => {
    if (!time || times[day - 1] === time) return [];
    let last = day;
    while (times[last + 1] === time) last++;
    return `${DAY_CODES[day]}${last > day ? `-${DAY_CODES[last]}` : ''} ${time}`;
  });
  return runs.join('; ') || undefined;
}

/** How far from its days a time may stand. */
const MAX_GAP = 16;

/** Reads opening hours in English, German or French into one spelling. Closed days are left out. */
export function parseHours(text: string): string | undefined {
  if (/^24 ?\/ ?7$/.test(text.trim())) return 'Mo-Su 00:00-24:00';
  const week: (string[] | undefined)[] = [];
  let days: number[] = [];
  let [hasTimes, end] = [false, 0];
  for (const { groups = {}, index, 0: token } of text.matchAll(TOKEN)) {
    const isDays = Boolean(groups.from ?? groups.group);
    if (index - end > MAX_GAP || (isDays && hasTimes)) [days, hasTimes] = [[], false];
    end = index + token.length;
    if (isDays) {
      // A day's first mention stands: later ones are a department's hours, or a holiday's.
      days.push(...daysOf(groups).filter((day) => !week[day]));
      continue;
    }
    hasTimes = true;
    const range = groups.always ? '00:00-24:00' : groups.opens && rangeOf(groups.opens, groups.closes ?? '');
    for (const day of days) week[day] = [...(week[day] ?? []), ...(range ? [range] : [])];
  }
  return format(week);
}

const clockText = (value: Json | undefined): string => String(value).replace(/^(\d{1,2})(\d\d)$/, '$1:$2');

function dayText(value: Json | undefined): string {
  const day = /^[0-7]$/.test(String(value)) ? (Number(value) + 6) % 7 : dayOf(String(value));
  return DAY_CODES[day] ?? String(value);
}

function objectText(value: JsonObject, depth: number): string {
  const entries = Object.entries(value);
  const all = (key: RegExp): (Json | undefined)[] =>
    entries.flatMap(([name, item]) => (key.test(name) && item !== null ? (item ?? []) : []));
  const days = all(/^(day_?(of_?week|name)?s?|weekday)$/i)
    .map(dayText)
    .join(',');
  if (all(/^(is_?)?closed$/i).includes(true)) return `${days} closed`;
  if (all(/^all.?day$/i).includes(true)) return `${days} 24 hours`;
  const [opens, closes] = [
    /^(open(s|ing)?|start|from)_?(time|at|\d)?$/i,
    /^(clos(es?|ing)|end|to)_?(time|at|\d)?$/i,
  ].map((key) => all(key).filter((time) => typeof time !== 'boolean'));
  if (opens?.length) {
    const ranges = opens.map((time, index) => `${clockText(time)}-${clockText(closes?.[index])}`);
    return `${days} ${ranges.join() === '00:00-00:00' ? 'closed' : ranges.join(',')}`;
  }
  const parts = entries
    .filter(([key]) => !/holiday|special|exception|^@|^day|zone/i.test(key))
    .sort(([a], [b]) => Number(a === 'default') - Number(b === 'default'))
    .map(([key, item]) => {
      const day = key === 'default' ? 'daily' : dayText(key.replace(/[ _]?hours$/i, ''));
      const text = hoursText(item, depth + 1);
      return day === 'daily' || DAY_CODES.includes(day) ? `${day} ${/\d/.test(text) ? text : 'closed'}` : text;
    });
  return `${days} ${parts.join(' ')}`.trim();
}

function hoursText(value: Json | undefined, depth: number): string {
  if (typeof value === 'string') return value.replace(/<[^<>]*>/g, ' ').replace(/\s+/g, ' ');
  if (depth > 5) return '';
  if (Array.isArray(value)) return value.map((item) => hoursText(item, depth + 1)).join(' ');
  return isJsonObject(value) && !value.validThrough ? objectText(value, depth) : '';
}

/** Reads opening hours from text, or from any of the shapes in which data holds them. */
export const readHours = (value: Json | undefined): string | undefined => parseHours(hoursText(value, 0));
