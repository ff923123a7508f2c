import { closest, createElement, type ElementNode, isHeading, named } from '../../dom/index.js';
import { CHECKBOX } from '../../markdown/index.js';
import type { Rule } from './page.js';
import { hasText, shortText } from './search.js';

function opensItem(box: ElementNode): boolean {
  const item = closest(box, named('li'), 3);
  let first = item?.children.find((child) => child.kind === 'element' || child.text.trim());
  while (first?.kind === 'element' && first !== box)
    first = first.children.find((child) => child.kind === 'element' || child.text.trim());
  return first === box && item !== undefined && hasText(item) && !closest(box, named('form'), 8);
}

/** A button is an instruction to click, unless it is the question of an accordion or a word in a sentence. */
export function carriesContent(button: ElementNode): boolean {
  const { attributes, parent } = button;
  const text = shortText(button, 300);
  if (text === undefined) return true;
  if (!text || /^(copy|copied|show|hide|toggle|expand|collapse|menu|close|more)\b.{0,15}$/i.test(text)) return false;
  if (attributes['aria-expanded'] !== undefined && attributes['aria-haspopup'] === undefined) return true;
  if (closest(parent, (holder) => isHeading(holder) || holder.name === 'dt' || holder.name === 'th', 1)) return true;
  if (/accordion|faq|question|collaps/i.test(`${attributes.class} ${parent?.attributes.class}`) || text.endsWith('?'))
    return true;
  return parent?.name === 'p' && parent.children.some((child) => child.kind === 'text' && /\p{L}/u.test(child.text));
}

/** Form controls and drawings have nothing to read. A task list's boxes do. */
export const recogniseControl: Rule = (element) => {
  const { name, attributes } = element;
  if (name === 'input' && attributes.type === 'checkbox' && opensItem(element))
    return createElement(CHECKBOX, { checked: attributes.checked });
  if (name === 'button')
    return carriesContent(element)
      ? createElement(element.parent?.name === 'div' ? 'div' : 'span', attributes, element.children)
      : null;
  return null;
};
