import { plainText, tokenize } from '../../content/index.js';
import { type Draft, MARKED_HEADING, markSiteMarkdown, toDraft } from '../drafts/draft.js';
import { fillMarks } from '../drafts/marks.js';
import { cleanSiteMarkdown } from './clean.js';

/** The share of a page's words that its Markdown must hold. The HTML has a few of its own, such as labels. */
const MIN_SHARE = 0.85;
const SPARE_WORDS = 3;
const MIN_STRUCTURE_SHARE = 0.6;

function isComplete(markdown: string, converted: string): boolean {
  const wanted = tokenize(converted);
  const offered = new Map<string, number>();
  for (const word of tokenize(markdown)) offered.set(word, (offered.get(word) ?? 0) + 1);
  const missing = wanted.filter((word) => (offered.set(word, (offered.get(word) ?? 0) - 1).get(word) ?? 0) < 0);
  // Beside a page that is all but empty, an error message would pass.
  if (wanted.length <= SPARE_WORDS) return missing.length === 0 && /^#{1,6} .*\n\s*\S/m.test(markdown);
  return missing.length <= wanted.length * (1 - MIN_SHARE) + Math.min(SPARE_WORDS, wanted.length / 5);
}

/** What words alone do not show: callouts, code blocks, tables and footnotes. */
const STRUCTURES = [
  /^[ >]*> \[!\w+\]/gm,
  /^[ >]*(?:```|~~~)/gm,
  /^[ >]*\|?(?: *:?-+:? *\|)+[ :|-]*$|<table\b/gm,
  /^\[\^[^\]]+\]:/gm,
];
const FENCED_LINES = /^([ >]*(```+|~~~+).*\n)(?:(?![ >]*\2).*\n)*.*/gm;
const LABEL = /^[ >]*\*\*([^*\n]{1,60})\*\*$/gm;

/** Markdown that a plug-in made from the HTML has the page's words, but often not what marks them as a warning. */
function keepsStructure(markdown: string, converted: string): boolean {
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (STRUCTURES.some((pattern) => count(markdown, pattern) < count(converted, pattern) * MIN_STRUCTURE_SHARE))
    return false;
  const labels = Array.from(converted.matchAll(LABEL), ([, label = '']) => plainText(label).toLowerCase());
  // A tab's title may be in a code block's first line, but a word of the code does not count as one.
  const offered = markdown
    .replace(FENCED_LINES, '$1')
    .replace(/[`*\\]/g, '')
    .toLowerCase();
  return labels.filter((label) => offered.includes(label)).length >= labels.length * MIN_STRUCTURE_SHARE;
}

const headingText = (line: string): string => plainText(fillMarks(line).replace(/^#+/, ''));

/** Links to the site's headings use the ids of its HTML, so those go onto the same headings in its Markdown. */
function withHeadingAnchors(marked: string, converted: string): string {
  const anchors = new Map<string, string[]>();
  for (const line of converted.match(MARKED_HEADING)?.reverse() ?? []) {
    const text = headingText(line);
    if (!anchors.has(text)) anchors.set(text, []);
    anchors.get(text)?.push(/\ufdd2.*\ufdd3/.exec(line)?.[0] ?? '');
  }
  return marked.replace(
    /^(#{1,6} )(.*)/gm,
    (line, hashes, text) => hashes + (anchors.get(headingText(line))?.pop() ?? '') + text,
  );
}

/** The draft of a site's own Markdown for a page, if it says all that the page's HTML does. */
export function provenDraft(source: string, base: string, url: string, converted: string): Draft | undefined {
  const cleaned = cleanSiteMarkdown(source);
  // A title that was in the front matter is a heading on the page.
  const heading = /^# .*/.exec(converted)?.[0];
  const markdown = heading && cleaned && !/^# /m.test(cleaned) ? `${fillMarks(heading)}\n\n${cleaned}` : cleaned;
  const plain = fillMarks(converted);
  if (!cleaned || !isComplete(markdown, plain) || !keepsStructure(markdown, plain)) return undefined;
  return toDraft(withHeadingAnchors(markSiteMarkdown(markdown, url, base), converted));
}
