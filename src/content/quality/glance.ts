import { countWords, squash } from '../../core/index.js';
import { BLOCK_TAGS, type ElementNode, isHeading, nameSet, textContent } from '../../dom/index.js';
import { isShadowRoot, type Survey } from '../survey.js';

/** What a visitor sees on a page with little text, apart from its navigation. */
export interface Glance {
  survey: Survey;
  /** The parts of the page's title, and its main heading. */
  titles: string[];
  /** What the page says in its own voice: no code and no quotation. */
  sentences: string[];
  /** Words outside links. */
  words: number;
  /** Words outside links that the conversion kept. */
  keptWords: number;
  /** The text of short `<noscript>` elements. */
  noscript: string;
  elements: ElementNode[];
}

const UNSEEN = nameSet('script style svg template select textarea iframe title');
const FURNITURE = nameSet('nav footer aside');
const FURNITURE_NAME = /(?:^|\s)(?:site-)?(?:nav|navbar|footer|sidebar)(?:\s|$)|cookie|consent/i;
const QUOTING = nameSet('pre code kbd samp blockquote q');
const LABELLING = nameSet('button label');
const LONGEST_NOTICE = 600;
const SENTENCE_END = /(?<=[.!?…])\s+|(?<=[。！？])/;
const TITLE_SEPARATOR = /\s[-–—·•/»]\s|\s?(?:\||::)\s?/;

function isPassedOver({ name, attributes }: ElementNode, survey: Survey): boolean {
  if (UNSEEN.has(name) || FURNITURE.has(name)) return true;
  if (attributes.hidden !== undefined) return !survey.segments.has(attributes.id ?? '');
  if (/display:\s*none/.test(attributes.style ?? '')) return true;
  return name === 'div' && FURNITURE_NAME.test(`${attributes.id} ${attributes.class}`);
}

export function glanceAt(survey: Survey, keptWords: number): Glance {
  const page: Glance = { survey, titles: [], sentences: [], words: 0, keptWords, noscript: '', elements: [] };
  let line = '';
  function endLine(): void {
    for (const sentence of squash(line).split(SENTENCE_END)) if (sentence) page.sentences.push(sentence);
    line = '';
  }
  function visit(element: ElementNode, isProse: boolean, isOwnVoice: boolean): void {
    const { name, attributes, content } = element;
    if (content && isShadowRoot(element)) visit(content, isProse, isOwnVoice);
    if (isPassedOver(element, survey)) return;
    const notice = name === 'noscript' ? squash(textContent(element)) : undefined;
    if (notice !== undefined && notice.length < LONGEST_NOTICE) {
      page.noscript += ` ${notice}`;
      return;
    }
    page.elements.push(element);
    const isBlock = BLOCK_TAGS.has(name) || LABELLING.has(name) || name === 'br';
    const holdsProse = isProse && attributes.href === undefined && !LABELLING.has(name);
    const speaks = isOwnVoice && !QUOTING.has(name);
    if (isBlock) endLine();
    for (const child of element.children) {
      if (child.kind === 'element') visit(child, holdsProse, speaks);
      else if (child.kind === 'text') {
        if (holdsProse) page.words += countWords(child.text);
        line += speaks ? child.text : ' " ';
      }
    }
    if (isBlock) endLine();
  }
  if (survey.body) visit(survey.body, true, true);

  const headings = page.elements.filter(isHeading);
  const heading = headings.find(({ name }) => name === 'h1') ?? headings[0];
  page.titles = [survey.title, heading].flatMap((one) => (one ? squash(textContent(one)).split(TITLE_SEPARATOR) : []));
  return page;
}

export const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

const LONGEST_MESSAGE = 240;

/**
 * Whether one of the texts is such a message. One that holds quotation marks only tells of it.
 * Patterns are in lower case, since one that ignores case is slow to compile.
 */
export const says = (texts: string[], message: RegExp): boolean =>
  texts.some(
    (text) =>
      text.length <= LONGEST_MESSAGE && !/["“«「]/.test(text) && message.test(text.toLowerCase().replaceAll('’', "'")),
  );
