import { countWords } from '../../core/index.js';
import { type ElementNode, findOutermost, isHeading, named, textContent } from '../../dom/index.js';
import type { Rule, WorkingPage } from './page.js';
import { findNear, namesOf, shortText } from './search.js';

const COUNTER = /^\d{1,3} ?(?:\/|of) ?\d{1,3}$/;
const PARAGRAPH_WORDS = 15;

const keyWords = (element: ElementNode): string[] =>
  textContent(element)
    .toLowerCase()
    .match(/\p{L}{4,}/gu) ?? [];

/** Whether the box stands among the paragraphs of a text. */
function isInStory(box: ElementNode, page: WorkingPage): boolean {
  const near = [-3, -2, -1, 1, 2, 3].map((offset) => page.siblings.at(box, offset));
  return near.filter((one) => one?.name === 'p' && countWords(textContent(one)) >= PARAGRAPH_WORDS).length >= 2;
}

/** News sites drop a slide show on another subject into a story. Its captions would read as the story's own text. */
export const dropForeignGallery: Rule = (box, page) => {
  if (!/^(?:div|section|aside|figure)$/.test(box.name) || !isInStory(box, page)) return undefined;
  const title = page.landmarks.find(named('h1'));
  const heading = findNear(
    box,
    (one) => isHeading(one) || /(?:gallery|slideshow|carousel)-+title/.test(namesOf(one)),
    3,
  );
  if (!title || !heading || COUNTER.test(shortText(heading, 10) ?? '')) return undefined;
  const isSlide = (one: ElementNode): boolean =>
    one.name === 'li' || one.name === 'figure' || /(?:^|[\s-])(?:slide|item)(?:\s|$)/.test(namesOf(one));
  const slides = findOutermost(box, isSlide);
  // A heading inside a slide names that slide, not the show.
  if (slides.length < 3 || slides.some((slide) => findNear(slide, (one) => one === heading))) return undefined;
  const subject = new Set(keyWords(title));
  if (subject.size === 0 || keyWords(heading).some((word) => subject.has(word))) return undefined;
  const related = slides.filter((slide) => keyWords(slide).some((word) => word.length > 5 && subject.has(word)));
  if (related.length > slides.length / 3) return undefined;
  page.onHidden?.(box);
  return null;
};
