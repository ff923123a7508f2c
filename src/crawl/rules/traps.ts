import type { Link } from '../../core/index.js';
import { digest } from './urls.js';

const MAX_URL_LENGTH = 2000;
const MAX_SEGMENTS = 32;
/** How many pages that differ only in numbers and dates prove a calendar or an endless query. */
const MAX_ALIKE = 50;
/** Numbered pages and sets of filters are often real, so they get more room. */
const MAX_NUMBERED = 1000;

const DATED = /(?<!\d)(19|2\d)\d\d[-/_](0?[1-9]|1[0-2])(?!\d)|\bcal(endar)?s?\b|[?&](date|day|week|month|year)=/i;
const NUMBERS_AND_DATES =
  /[\da-f-]{16,}|\d+|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun)[a-z]*/gi;

/** Relative links that a server answers at any depth make paths such as /a/b/a/b/a/b. */
export function isEndlessPath(url: string): boolean {
  const segments = url.replace(/\?.*/s, '').split('/').slice(3);
  if (url.length > MAX_URL_LENGTH || segments.length > MAX_SEGMENTS) return true;
  const names = segments.filter((segment) => !/^\d+$/.test(segment));
  const mostRepeats = Math.max(...names.map((name) => names.filter((other) => other === name).length));
  return mostRepeats > 4 || /((?:\/[^/]*){1,4})\1\1\/./.test(`/${names.join('/')}`.replace(/\/+$/, '/'));
}

/** URLs that differ only in their numbers and query are one family. */
const familyOf = (url: string): string => {
  const start = url.indexOf('/', url.indexOf('//') + 2);
  return url.slice(0, start) + url.slice(start).replace(/\?.*/s, '').replace(/-?\d+/g, '0');
};

const isOpenEnded = (url: string): boolean => url.includes('?') || DATED.test(url);

/** What is left of a page without its numbers, dates and links to its own kind. Only suspects have one. */
export function skeletonOf(url: string, depth: number, links: Link[], text: () => string): string | undefined {
  if (!isOpenEnded(url) && depth < MAX_NUMBERED - MAX_ALIKE) return undefined;
  const family = familyOf(url);
  // A link whose query differs on every visit, such as a token, says nothing about the page.
  const others = links.filter((link) => familyOf(link.url) !== family && !DATED.test(link.url));
  const targets = others.map((link) => link.url.replace(/=[\w.%-]{12,}/g, '='));
  return digest(
    text()
      .replace(NUMBERS_AND_DATES, '')
      .replace(/[\s\p{P}]+/gu, '') + targets.join(),
  );
}

/** Adds one to a key's count, and gives that. */
export type Counter = (key: string) => number | Promise<number>;

function localCounter(): Counter {
  const counts = new Map<string, number>();
  return (key) => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) as number;
}

/** Notices families of pages that lead to ever more of themselves and say nothing new. */
export class Traps {
  constructor(private readonly count = localCounter()) {}

  /** Counts a page. If it is in a trap, returns the test for the links that lead deeper into it. */
  async note(url: string, skeleton: string | undefined): Promise<((link: string) => boolean) | undefined> {
    if (skeleton === undefined) return undefined;
    const family = familyOf(url);
    const isAlike = (await this.count(`${family} ${skeleton}`)) >= MAX_ALIKE;
    const isFilter = url.includes('&') && (await this.count(url.replace(/\?.*/s, ''))) >= MAX_NUMBERED;
    if (isAlike) return (link) => familyOf(link) === family || isOpenEnded(link);
    return isFilter ? (link) => familyOf(link) === family && link.includes('&') : undefined;
  }
}
