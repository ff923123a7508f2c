import {
  append,
  closest,
  createElement,
  type ElementNode,
  isHeading,
  named,
  objectList,
  readableText,
} from '../../dom/index.js';
import { CHECKBOX, isBlock } from '../../markdown/index.js';
import type { Rule, WorkingPage } from './page.js';
import { findNear, hasText, shortText, textBeside } from './search.js';

const ENDPOINT = /^(?:get|post|put|patch|del(?:ete)?|head|options) ?\//i;

function opensItem(box: ElementNode): boolean {
  const item = closest(box, named('li'), 3);
  let first = item?.children.find((child) => child.kind === 'element' || child.text.trim());
  while (first?.kind === 'element' && first !== box)
    first = first.children.find((child) => child.kind === 'element' || child.text.trim());
  return first === box && item !== undefined && hasText(item) && !closest(box, named('form'), 8);
}

/** Whether a sentence runs on through the button. */
function isInSentence(button: ElementNode, { siblings }: WorkingPage): boolean {
  const before = textBeside(button, -1, siblings).trimEnd().slice(-40);
  const after = textBeside(button, 1, siblings).trimStart();
  return /\p{L}.*[\p{L}\d,]$/su.test(before) ? /^[\p{Ll}\p{Lo}.,;:?)]/u.test(after) : /^\p{Ll}+ \p{L}+ /u.test(after);
}

/** A button is an instruction to click, unless it is the question of an accordion or a word in a sentence. */
export function carriesContent(button: ElementNode, page: WorkingPage): boolean {
  const { attributes, parent } = button;
  const text = shortText(button, 300);
  if (text === undefined) return true;
  if (text && isInSentence(button, page)) return true;
  if (
    !text ||
    /^(read (?:more|less)|copy|copied|show|hide|toggle|expand|collapse|menu|close|more)\b.{0,15}$/i.test(text)
  )
    return false;
  if (attributes['aria-expanded'] !== undefined && attributes['aria-haspopup'] === undefined) return true;
  if (closest(parent, (holder) => isHeading(holder) || holder.name === 'dt' || holder.name === 'th', 1)) return true;
  if (/accordion|faq|question|collaps/i.test(`${attributes.class} ${parent?.attributes.class}`) || text.endsWith('?'))
    return true;
  if (findNear(button, ({ name }) => /^(?:h[1-6]|code|p)$/.test(name)) || ENDPOINT.test(text)) return true;
  // A control's label is a command. One that names the button's own text is a handle on that text.
  if (/^(?:expand|collapse|toggle) /i.test(attributes['aria-label'] ?? '') && attributes['aria-label']?.endsWith(text))
    return true;
  const isInParagraph = closest(parent, isBlock, 3)?.name === 'p';
  return isInParagraph && /\p{L}/u.test(textBeside(button, -1, page.siblings) + textBeside(button, 1, page.siblings));
}

/** A method, a path and a summary are one line, whatever boxes they have. */
function flatten(button: ElementNode): void {
  const [, method = '', path, summary] = /^(\w+?) ?(\/\S*) ?(.*)/.exec(readableText(button)) ?? [];
  button.children = objectList();
  append(
    button,
    createElement('p', {}, [createElement('code', {}, [`${method.toUpperCase()} ${path}`]), ` ${summary}`]),
  );
}

/** Form controls and drawings have nothing to read. A task list's boxes do. */
export const recogniseControl: Rule = (element, page) => {
  const { name, attributes } = element;
  if (name === 'input' && attributes.type === 'checkbox' && opensItem(element))
    return createElement(CHECKBOX, { checked: attributes.checked });
  if (name !== 'button' || !carriesContent(element, page)) return null;
  const standsAlone = element.parent?.name === 'div' && !isInSentence(element, page);
  if (ENDPOINT.test(shortText(element, 300) ?? '')) flatten(element);
  element.name = standsAlone ? 'div' : 'span';
  return element;
};
