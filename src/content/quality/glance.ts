import { countWords, isBlank, squash } from '../../core/index.js';
import {
  BLOCK_TAGS,
  type DomNode,
  type ElementNode,
  isHeading,
  nameSet,
  objectList,
  textContent,
} from '../../dom/index.js';
import { isShadowRoot, type Survey } from '../survey.js';

/** What a visitor sees on a page with little text, apart from its navigation. */
export interface Glance {
  survey: Survey;
  /** The parts of the page's title, and its main heading. */
  titles: string[];
  /** What the page says in its own voice: no code and no quotation. */
  sentences: string[];
  /** Words outside links, counted until they pass those of a full page. */
  words: number;
  /** Words outside links that the conversion kept. */
  keptWords: number;
  /** The text of short `<noscript>` elements. */
  noscript: string;
  elements: ElementNode[];
}

/** No wall or error page says this much, so a longer page needs no second look. */
export const FULL_PAGE_WORDS = 300;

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
  const { style } = attributes;
  if (style && /display:\s*none/.test(style)) return true;
  return name === 'div' && (FURNITURE_NAME.test(attributes.class ?? '') || FURNITURE_NAME.test(attributes.id ?? ''));
}

class Viewer {
  readonly sentences = objectList<string>();
  readonly elements = objectList<ElementNode>();
  words = 0;
  noscript = '';
  #line = '';

  constructor(private readonly survey: Survey) {}

  visit(element: ElementNode, isProse: boolean, isOwnVoice: boolean): void {
    const { name, content } = element;
    if (content && isShadowRoot(element)) this.visit(content, isProse, isOwnVoice);
    if (isPassedOver(element, this.survey) || (name === 'noscript' && this.#takeNotice(element))) return;
    this.elements.push(element);
    const isLabel = LABELLING.has(name);
    const isBlock = isLabel || BLOCK_TAGS.has(name) || name === 'br';
    const holdsProse = isProse && !isLabel && element.attributes.href === undefined;
    const speaks = isOwnVoice && !QUOTING.has(name);
    if (isBlock && this.#line) this.#endLine();
    const { children } = element;
    for (let at = 0; at < children.length; at++) {
      const child = children[at] as DomNode;
      if (child.kind === 'element') this.visit(child, holdsProse, speaks);
      else if (child.kind === 'text' && (this.#line || !isBlank(child.text))) {
        if (holdsProse && this.words <= FULL_PAGE_WORDS) this.words += countWords(child.text);
        this.#line += speaks ? child.text : ' " ';
      }
    }
    if (isBlock && this.#line) this.#endLine();
  }

  #takeNotice(element: ElementNode): boolean {
    const notice = squash(textContent(element));
    if (notice.length < LONGEST_NOTICE) this.noscript += ` ${notice}`;
    return notice.length < LONGEST_NOTICE;
  }

  #endLine(): void {
    const line = squash(this.#line);
    this.#line = '';
    if (!SENTENCE_END.test(line)) this.sentences.push(line);
    else for (const sentence of line.split(SENTENCE_END)) if (sentence) this.sentences.push(sentence);
  }
}

export function glanceAt(survey: Survey, keptWords: number): Glance {
  const viewer = new Viewer(survey);
  if (survey.body) viewer.visit(survey.body, true, true);
  const { sentences, words, noscript, elements } = viewer;
  const headings = elements.filter(isHeading);
  const heading = headings.find(({ name }) => name === 'h1') ?? headings[0];
  const titles = [survey.title, heading].flatMap((one) => (one ? squash(textContent(one)).split(TITLE_SEPARATOR) : []));
  return { survey, titles, sentences, words, keptWords, noscript, elements };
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
