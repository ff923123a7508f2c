import { countWords, isBlank, type Quality } from '../../core/index.js';
import type { Survey } from '../survey.js';
import { isChallenge } from './challenge.js';
import { FULL_PAGE_WORDS, type Glance, glanceAt } from './glance.js';
import { isNotFound } from './not-found.js';
import { isAppShell } from './shell.js';
import { isLoginWall, isPaywall } from './walls.js';

/** Below this score, the text is not the page that was asked for. */
export const USABLE_SCORE = 60;

const SCORES = {
  empty: 0,
  'bot-challenge': 5,
  'app-shell': 10,
  'soft-404': 15,
  'login-wall': 20,
  paywall: 40,
  'text-in-scripts': 60,
  'text-missing': 60,
  garbled: 65,
  'link-only': 70,
  'text-dropped': 70,
  'text-hidden': 70,
  thin: 75,
  'empty-sections': 80,
  'panels-unloaded': 80,
  'from-data': 85,
} as const;

export type QualityIssue = keyof typeof SCORES;

/** What may stand in a page's place. The first that fits is the cause: a challenge also looks like a shell. */
const STAND_INS: [QualityIssue, (page: Glance) => boolean][] = [
  ['bot-challenge', isChallenge],
  ['soft-404', isNotFound],
  ['paywall', isPaywall],
  ['login-wall', isLoginWall],
  ['app-shell', isAppShell],
];

const THIN_WORDS = 30;
const FEWEST_LINKS = 5;
const MOST_LINKED = 0.85;
const LINK = /\[([^[\]\n]{0,500})\]\([^\s)\]]{0,2000}(?: "[^"\n]{0,300}")?\)/g;
const IMAGE = new RegExp(`!${LINK.source}`, 'g');

interface Size {
  prose: number;
  linked: number;
  links: number;
}

/** Takes the images and links out of a line, and counts the links. */
function withoutLinks(line: string, size: Size): string {
  return line.replace(IMAGE, '').replace(LINK, (_link, text: string) => {
    size.links++;
    size.linked += countWords(text);
    return ' ';
  });
}

/** Counts the words inside and outside links. It stops once there are enough for a full page. */
function measure(markdown: string): Size {
  const size = { prose: 0, linked: 0, links: 0 };
  for (let start = 0; start < markdown.length && size.prose <= FULL_PAGE_WORDS; ) {
    const end = markdown.indexOf('\n', start) + 1 || markdown.length;
    const line = markdown.slice(start, end);
    start = end;
    if (line === '\n') continue;
    const prose = line.includes('](') ? withoutLinks(line, size) : line;
    size.prose += countWords(prose) - Number(/^\s*\d+\. /.test(line));
  }
  return size;
}

/** How far the Markdown can be trusted to be the page's real content. Walls show only in the HTML's `survey`. */
export function assessQuality(markdown: string, survey?: Survey): Quality {
  const { prose, linked, links } = measure(markdown);
  if (prose > FULL_PAGE_WORDS) return { score: 100, issues: [] };

  const page = survey && glanceAt(survey, prose);
  const standIn = page && STAND_INS.find(([, fits]) => fits(page))?.[0];
  const issues: QualityIssue[] = standIn ? [standIn] : [];
  if (isBlank(markdown)) issues.push('empty');
  if (issues.length === 0) {
    if (links >= FEWEST_LINKS && linked > (linked + prose) * MOST_LINKED) issues.push('link-only');
    else if (prose + linked < THIN_WORDS) issues.push('thin');
  }
  return { score: Math.min(100, ...issues.map((issue) => SCORES[issue])), issues };
}

/** Something that a usable page lacks. */
export interface Loss {
  issue: QualityIssue;
  /** What is missing, as a sentence. */
  note: string;
}

/** Adds losses to the quality of a usable page, the worst issue first. One that is not the page has no more to lose. */
export function withLosses(quality: Quality, found: (Loss | undefined)[]): Quality {
  const losses = found.filter((loss) => loss !== undefined);
  if (losses.length === 0 || quality.score < USABLE_SCORE) return quality;
  const scoreOf = (issue: string): number => SCORES[issue as QualityIssue];
  const issues = [...new Set([...quality.issues, ...losses.map(({ issue }) => issue)])].sort(
    (a, b) => scoreOf(a) - scoreOf(b),
  );
  return { score: scoreOf(issues[0] ?? ''), issues, notes: [...new Set(losses.map(({ note }) => note))] };
}
