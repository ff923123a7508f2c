import { countWords } from '../../core/index.js';
import { append, closest, type ElementNode, find, findAll, named, objectList, textContent } from '../../dom/index.js';
import { lettersOf, namesOf } from './search.js';

const MIN_STORY_WORDS = 40;

const isDialog = (element: ElementNode): boolean =>
  element.name === 'dialog' ||
  element.attributes.role === 'dialog' ||
  element.attributes['aria-modal'] === 'true' ||
  (element.name !== 'body' && /(?:^|\s)(?:\w+-)?(?:modal|lightbox)(?:\s|$)/.test(namesOf(element)));

/**
 * Portals open a story in a dialog over their front page. When an open dialog alone has the page's title as its
 * heading, it takes the page's place.
 */
export function enterOpenStory(root: ElementNode, headings: ElementNode[], titles: string[]): void {
  const stated = titles.map(lettersOf);
  const isTitle = (heading: ElementNode): boolean => {
    const text = lettersOf(textContent(heading));
    return text.length > 5 && stated.some((title) => title.startsWith(text) && text.length > title.length / 3);
  };
  const [title, ...others] = headings.slice(0, 100).filter(isTitle);
  const dialog = title && closest(title, isDialog);
  if (!dialog || others.some((other) => !closest(other, (holder) => holder === dialog))) return;
  if (!find(root, (element) => element === dialog)) return;
  if (countWords(findAll(dialog, named('p')).map(textContent).join(' ')) < MIN_STORY_WORDS) return;
  const story = closest(title, (holder) => holder === dialog || holder.name === 'article') ?? dialog;
  Object.assign(story, { name: 'article', attributes: {} });
  root.children = objectList();
  append(root, story);
}
