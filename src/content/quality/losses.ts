import type { Metadata } from '../../core/index.js';
import { countWords, plural, squash } from '../../core/index.js';
import { closest, type ElementNode, findOutermost, named, readableText } from '../../dom/index.js';
import { isShut } from '../clean/index.js';
import { type Selection, textOf } from '../main/index.js';
import type { Loss } from './assess.js';
import { type Doubt, isLikelyLoss } from './doubt.js';
import { FULL_PAGE_WORDS } from './glance.js';
import { articleOf, type StatedBody } from './stated-body.js';

const QUOTED_LENGTH = 60;
const EXAMPLES = 3;
const PARAGRAPH_WORDS = 15;
const SAMPLE_LENGTH = 20_000;
/** Bytes that could not be decoded, and UTF-8 that was read as Windows-1252. */
const GARBLED = /\ufffd|[ÃÂÐÑ][\u0080-\u00bf]|â€[\u0080-\u00bf™œ“”˜]/g;
const PRIVATE_LETTERS = /[\ue000-\uf8ff]/g;

function quoted(text: string): string {
  const line = squash(text);
  return `"${line.length > QUOTED_LENGTH ? `${line.slice(0, QUOTED_LENGTH).trimEnd()}…` : line}"`;
}

const listed = (texts: string[]): string => [...new Set(texts)].slice(0, EXAMPLES).map(quoted).join(', ');

/** The page's stated text, of which the result lacks most. */
export function bodyLoss({ words, text }: StatedBody, isLinked: boolean): Loss {
  return isLinked
    ? {
        issue: 'text-missing',
        note: `The page's data holds a text of ${words} words that is not shown in full: ${quoted(text)}.`,
      }
    : { issue: 'text-in-scripts', note: `A text of ${words} words is only in the page's scripts: ${quoted(text)}.` };
}

export function lengthLoss(metadata: Metadata): Loss | undefined {
  const stated = Number(articleOf(metadata)?.wordCount);
  // Some sites give the number of characters, which is about six times as large.
  const isOfCharacters =
    metadata.wordCount > 150 && stated > metadata.wordCount * 4.5 && stated < metadata.wordCount * 8;
  if (!(stated >= 150 && stated > metadata.wordCount * 2) || isOfCharacters) return undefined;
  return {
    issue: 'text-missing',
    note: `The page says that it has ${stated} words, and ${metadata.wordCount} were found.`,
  };
}

/** The text that the page's description repeats was left out, and there is more of it than was kept. */
function describedLoss(selection: Selection, { kept }: Doubt): Loss | undefined {
  const { summary, wider } = selection.layout;
  const box = summary && !selection.has(summary.index) ? wider[summary.box.index] : undefined;
  if (!summary || !box || box.prose < kept || selection.kept.subarray(box.first, box.end).includes(1)) return undefined;
  return {
    issue: 'text-dropped',
    note: `The text that the page's description quotes was left out: ${quoted(textOf(summary))}.`,
  };
}

export function choiceLoss(selection: Selection, doubt: Doubt): Loss | undefined {
  if (!isLikelyLoss(doubt)) return describedLoss(selection, doubt);
  if (doubt.hidden > doubt.expected * 3)
    return {
      issue: 'text-hidden',
      note: `The page hides ${doubt.hidden} words among its content, which were left out.`,
    };
  const worth = ({ index, words }: Selection['blocks'][number]): number =>
    selection.has(index) ? 0 : words * (selection.scores[index] ?? 0);
  const likeliest = selection.blocks.reduce((best, block) => (worth(block) > worth(best) ? block : best));
  return {
    issue: 'text-dropped',
    note: `Text that may be content was left out, such as ${quoted(textOf(likeliest))}.`,
  };
}

/** A short result, beside hidden paragraphs that are no dialog, menu or notice. */
export function hiddenLoss(hidden: ElementNode[], kept: number): Loss | undefined {
  if (kept > FULL_PAGE_WORDS) return undefined;
  const paragraphs = hidden
    .filter((box) => !closest(box, (holder) => holder.name !== 'body' && (holder.name === 'nav' || isShut(holder)), 6))
    .flatMap((box) => findOutermost(box, (one) => one.name === 'p' || isShut(one)).filter(named('p')))
    .map(readableText)
    .filter((text) => countWords(text) >= PARAGRAPH_WORDS);
  const words = countWords([...new Set(paragraphs)].join(' '));
  if (words < Math.max(100, kept * 2)) return undefined;
  return {
    issue: 'text-hidden',
    note: `The page hides ${words} words of prose, such as ${quoted(paragraphs[0] ?? '')}.`,
  };
}

/** `labels` are those of the tabs and folded sections that have no content in the page. */
export function panelLoss(labels: ElementNode[], content: ElementNode): Loss | undefined {
  const shown = labels.filter((label) => closest(label, (holder) => holder === content));
  // One folded box alone is more often a filter or a menu than a section.
  if (shown.length < (shown[0]?.name === 'strong' ? 1 : 2)) return undefined;
  return {
    issue: 'panels-unloaded',
    note: `The content of ${plural(shown.length, 'panel')} is not in the page: ${listed(shown.map(readableText))}.`,
  };
}

/** Most headings have nothing under them, as when a script was to fill the sections. */
export function sectionLoss(markdown: string): Loss | undefined {
  const headings = [...markdown.matchAll(/^(#{2,6}) (.*)(?=\n*(#{1,6} |$(?!\n))?)/gm)];
  // A heading that is a link is an entry of a list.
  const empty = headings.filter(
    ([, own = '', text = '', next]) => next !== undefined && next.length <= own.length + 1 && !text.includes(']('),
  );
  if (empty.length < 3 || empty.length < headings.length * 0.6) return undefined;
  return {
    issue: 'empty-sections',
    note: `${empty.length} of ${headings.length} headings have nothing under them: ${listed(empty.map(([, , text = '']) => text))}.`,
  };
}

export function garbledLoss(markdown: string): Loss | undefined {
  const sample = markdown.slice(0, SAMPLE_LENGTH);
  const count = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  // Icon fonts have a few private letters, and fonts that scramble a text have many.
  const [broken, scrambled] = [count(GARBLED), count(PRIVATE_LETTERS)];
  if (broken < Math.max(3, sample.length / 500) && scrambled < Math.max(20, sample.length / 20)) return undefined;
  return {
    issue: 'garbled',
    note: `${broken + scrambled} characters are unreadable, from a wrong encoding or a font of the site's own.`,
  };
}
