import { createElement, type ElementNode } from '../../dom/index.js';
import { createLabel, isBlock } from '../../markdown/index.js';
import type { Rule } from './page.js';
import { findNear, hasText } from './search.js';

/** The attributes by which a switch elsewhere on the page picks one of several blocks. */
export const VARIANT_ATTRIBUTES = ['dialect', 'platform', 'os', 'framework', 'sdk', 'flavor', 'package-manager'].map(
  (name) => `data-${name}`,
);

/** Blocks that say the same for different databases or platforms are all kept, each under its name. */
export const labelVariant: Rule = (element, page) => {
  const key = VARIANT_ATTRIBUTES.find((name) => element.attributes[name]);
  const value = key && element.attributes[key];
  if (
    !value ||
    value.length > 40 ||
    !isBlock(element) ||
    !hasText(element) ||
    /^(?:body|li|tr|td|th)$/.test(element.name)
  )
    return undefined;
  const differs = (other: ElementNode | undefined): boolean => (other?.attributes[key] ?? value) !== value;
  const isOneOfSeveral = [-1, 1].some((offset) => differs(page.siblings.at(element, offset)));
  if (element.attributes.role === 'tabpanel' || element.parent?.attributes.role === 'tabpanel') return undefined;
  if (!isOneOfSeveral && element.name !== 'pre' && !findNear(element, ({ name }) => name === 'pre', 3))
    return undefined;
  const block = createElement(element.name, { ...element.attributes, role: 'tabpanel' }, element.children);
  return createElement('div', {}, [createLabel([value]), block]);
};

/** Whether an example works is said only by an icon beside it, in rustdoc. */
export const labelExample: Rule = (element) => {
  const { class: names, title, href } = element.attributes;
  const isIcon = names === 'tooltip' && href === '#' && /\bexample-wrap\b/.test(element.parent?.attributes.class ?? '');
  return isIcon && title ? createLabel([title]) : undefined;
};
