import { isHistory } from '../../search/index.js';
import { isHomeFile } from '../docs.js';
import { listWithin, mainSections, openingOf, type Page, sentencesOf, shorten } from './page.js';
import { tally, unnumbered } from './titles.js';

/** Says in about `most` characters what a page covers, or nothing when its title has said it all. */
export type Summarise = (page: Page, most: number) => string;

/** Words about the document and its reader, or that lean on what came before. */
const PREAMBLE =
  /^(?:this|these|that|the following|in th(?:is|e (?:next|last|previous))|here|below|welcome|it|they|we|let['’]s|you['’]ve|then|now|again|well|so|but|and|also)\b/i;
/** A manual page's "name - what it does". */
const NAME_LINE = /^[\w.:, -]{1,80}? [-—] (.{5,})$/;

/** "This command lists the archives." says what the page's subject does, and needs only its verb. */
const withoutSubject = (sentence: string): string =>
  sentence.replace(
    /^This (?:command|subcommand|module|class|function|method|package|plugin|endpoint|component|directive|tool) (?!is |was |has |does )([a-z])(?=[a-z]+s )/,
    (_subject, initial: string) => initial.toUpperCase(),
  );

/** What many pages share, such as the site's slogan or a "See also" heading, says nothing about one of them. */
export function createSummariser(pages: Page[]): Summarise {
  const headingsOf = (page: Page): string[] => mainSections(page).map(({ heading }) => unnumbered(heading));
  const descriptions = tally(pages.map(({ description = '' }) => description));
  const headings = tally(pages.flatMap((page) => [...new Set(headingsOf(page))]));
  return (page, most) => {
    // The description has said what the home page does.
    if (isHistory(page.title) || (pages.length > 1 && isHomeFile(page.file))) return '';
    if (page.description && page.description !== page.title && descriptions(page.description) === 1)
      return shorten(page.description, most);
    const paragraphs = openingOf(page, 3);
    const [opening = ''] = paragraphs;
    const named = opening.length < 200 && NAME_LINE.exec(opening)?.[1];
    if (named && descriptions(named) === 0) return shorten(named, most);
    const own = [...new Set(headingsOf(page))].filter((one) => headings(one) <= Math.max(2, pages.length / 50));
    const isTelling = (sentence: string): boolean =>
      sentence.length > 20 && /[.。]$/.test(sentence) && descriptions(sentence) === 0 && !PREAMBLE.test(sentence);
    const sentence = paragraphs
      .slice(0, 2)
      .flatMap((text) => sentencesOf(text).slice(0, 1).map(withoutSubject))
      .find(isTelling);
    return (own.length > 1 && listWithin(own, most)) || shorten(sentence ?? '', most);
  };
}
