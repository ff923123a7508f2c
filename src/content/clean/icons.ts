import { squash } from '../../core/index.js';
import { createElement, type ElementNode, textContent } from '../../dom/index.js';
import { symbolDrawnBy } from './icon-shapes.js';
import type { Rule, WorkingPage } from './page.js';
import { findNear, hasOtherText, hasText, namesOf, shortText } from './search.js';

const ICON_FONT = /(?:^|\s)(?:material-(?:icons|symbols)|google-symbols)|font-family\s*:\s*["']?material/i;
const LIGATURE = /^[a-z\d]+(?:_[a-z\d]+)*$/;
const NO =
  /(?<![a-z\d])(?:x-?mark|times|cross|close|cancel|clear|no|false|ban|unchecked|un(?:available|supported)|not-\w+|(?:icon|bi|lucide|fa|feather|ph|tabler)-x)(?![a-z\d])/;
const YES = /(?<![a-z\d])(?:check(?:mark|ed)?|tick|done|yes|true|included|supported)(?![a-z\d])/;
const NEITHER = /(?<![a-z\d])(?:minus|dash|remove)(?![a-z\d])/;
const MAX_LABEL_LENGTH = 60;

/** An icon font draws a word, such as `check_circle`, as a picture. */
export function isLigature(element: ElementNode): boolean {
  const { name, attributes, children } = element;
  if (children.length > 0 && (ICON_FONT.test(attributes.class ?? '') || ICON_FONT.test(attributes.style ?? '')))
    return true;
  if (name !== 'i' && name !== 'span' && !name.endsWith('-icon')) return false;
  const text = children.length === 1 && children[0]?.kind === 'text' ? children[0].text.trim() : '';
  if (text.length > 40 || !LIGATURE.test(text) || /^\d+$/.test(text)) return false;
  if (name.endsWith('-icon')) return true;
  const isUnread = attributes['aria-hidden'] === 'true';
  const isNamed = /(?:icons?|-symbols)(?:\s|$)/.test(namesOf(element));
  const isUntranslated = attributes.translate === 'no' || /notranslate/.test(attributes.class ?? '');
  return isUnread
    ? isNamed || isUntranslated || name === 'i' || text.includes('_')
    : isNamed && (text.includes('_') || name === 'i' || isUntranslated);
}

/** A tick, cross or dash, by what an icon is called. */
function symbolOf(icon: ElementNode): string | undefined {
  const { src = '', type, checked, 'data-icon': named, 'data-testid': testName, name } = icon.attributes;
  if (icon.name === 'input') return type === 'checkbox' ? (checked === undefined ? '✗' : '✓') : undefined;
  const file = /[^/]*$/.exec(src.startsWith('data:') ? '' : src.slice(-60))?.[0];
  const names = namesOf(
    createElement('i', {
      class: [icon.attributes.class, file, named, testName, name, isLigature(icon) ? textContent(icon) : ''].join(' '),
    }),
  ).replace(/\bno-[a-z]+|\bclear(?:-?fix|\.gif|\.png)/g, '');
  return NO.test(names)
    ? '✗'
    : YES.test(names)
      ? '✓'
      : NEITHER.test(names)
        ? '–'
        : icon.name === 'svg' && icon.content
          ? symbolDrawnBy(icon.content)
          : undefined;
}

const labelOf = ({ attributes }: ElementNode): string =>
  squash(attributes['aria-label'] ?? attributes.alt ?? attributes.title ?? '');

const isControl = ({ name, attributes }: ElementNode): boolean =>
  /^(?:a|button|select|textarea|video|iframe|math|table)$/.test(name) || attributes.role === 'button';

/** A picture in its own right, which stays one. */
const isPicture = (element: ElementNode): boolean =>
  element.name === 'img' &&
  !(
    symbolOf(element) &&
    /icon|\.svg|(?:^|\/)[a-z_-]{1,16}\.(?:png|gif)$/i.test(`${element.attributes.class} ${element.attributes.src}`)
  ) &&
  !/^(?:yes|no|(?:not )?(?:included|supported|available)|check(?:mark)?|tick|cross|[✓✔✗✘])$/i.test(labelOf(element));

/** What a cell that shows only an icon says: the words for screen readers, a label, or the icon's name. */
export function iconValue(cell: ElementNode, isUnseen: (element: ElementNode) => boolean): string | undefined {
  if (hasOtherText(cell, isUnseen) || findNear(cell, (one) => isControl(one) || isPicture(one))) return undefined;
  const spoken = shortText(cell, MAX_LABEL_LENGTH, isLigature);
  if (spoken) return spoken;
  const labelled = findNear(cell, (one) => labelOf(one) !== '') ?? cell;
  const label = labelOf(labelled);
  if (label && label.length <= MAX_LABEL_LENGTH) return label;
  const icon = findNear(cell, (one) => symbolOf(one) !== undefined) ?? cell;
  return symbolOf(icon) ?? (hasText(cell) ? shortText(cell, MAX_LABEL_LENGTH) : undefined);
}

/** A cross before an item of a list says that the item is not so, as in the features that a plan lacks. */
export const recogniseCross: Rule = (element, page: WorkingPage) => {
  const { parent } = element;
  const item = parent?.name === 'li' ? parent : parent?.parent;
  if (item?.name !== 'li' || !parent || isControl(parent)) return undefined;
  if (!/^(?:svg|i|span)$|-icon$/.test(element.name) || (hasText(element) && !isLigature(element))) return undefined;
  if (page.siblings.nodeAt(element, -1) || (parent !== item && page.siblings.nodeAt(parent, -1))) return undefined;
  if (!hasOtherText(item, (one) => one === element)) return undefined;
  const isCross = /^(?:no|not \w+|excluded|unavailable)$/i.test(labelOf(element)) || symbolOf(element) === '✗';
  return isCross ? createElement('span', {}, ['✗ ']) : undefined;
};
