import { escapePattern, squash } from '../../core/index.js';
import { childElements, type ElementNode, readableText, UNREAD_TAGS, walk } from '../../dom/index.js';
import type { Tree } from '../../select/index.js';

/** A place where an example stands: in an element's text, or in one of its attributes. */
export interface Spot {
  element: ElementNode;
  attribute?: string;
  /** Whether the attribute is a relative form of the example's address. */
  isAddress?: boolean;
  /** The example as the page spells it. */
  value: string;
}

const MAX_SPOTS = 200;
const ADDRESSES = /^(href|src|data-(lazy-)?src|data-original|poster)$/;
/** These may hold a value among other things. */
const COMPOUND = /^(href|src|class|title|alt|aria-label|content)$/;
/** What a keyboard types for the characters of a typesetter. */
const ALIKE = ["'‘’`´", '"“”„«»', '-‐‑–—−'];
const SPACELESS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

function sourceOf(value: string): string {
  const characters = [...squash(value).normalize()].map((character) => {
    const alike = ALIKE.find((group) => group.includes(character));
    return character === ' ' ? '\\s*' : alike ? `[${alike}]` : escapePattern(character);
  });
  return characters.join('[\\u00ad\\u200b]?');
}

/** Matches a value that is no part of a longer word or number. */
export function wholeValue(value: string, flags = ''): RegExp {
  const [first = '', last = ''] = [value.trim().at(0), value.trim().at(-1)];
  const isLetter = (character: string): boolean => /\p{L}/u.test(character) && !SPACELESS.test(character);
  const before = /\d/.test(first) ? '(?<!\\d[.,]?)' : isLetter(first) ? '(?<!\\p{L})' : '';
  const after = /\d/.test(last) ? '(?![.,]?\\d)' : isLetter(last) ? '(?!\\p{L})' : '';
  return new RegExp(before + sourceOf(value) + after, `u${flags}`);
}

function inText(root: ElementNode, value: string, flags: string): Spot[] {
  const [loose, whole] = [new RegExp(sourceOf(value), `u${flags}`), wholeValue(value, flags)];
  const spots: Spot[] = [];
  function visit(element: ElementNode): boolean {
    const text = UNREAD_TAGS.has(element.name) || spots.length >= MAX_SPOTS ? '' : readableText(element);
    if (!loose.test(text)) return false;
    const isInChild = childElements(element).map(visit).includes(true);
    const texts = isInChild
      ? element.children.flatMap((child) => (child.kind === 'text' ? squash(child.text) : []))
      : [text];
    const match = texts.map((each) => whole.exec(each)).find(Boolean);
    if (match) spots.push({ element, value: match[0] });
    return isInChild || Boolean(match);
  }
  visit(root);
  return spots;
}

function inAttributes(tree: Tree, value: string, mayBePart: boolean): Spot[] {
  const whole = wholeValue(value);
  const spots: Spot[] = [];
  walk(tree.root, (element) => {
    for (const [attribute, text = ''] of Object.entries(element.attributes)) {
      if (ADDRESSES.test(attribute) && value.includes('://') && tree.resolve(text) === tree.resolve(value))
        spots.push({ element, attribute, isAddress: true, value: tree.resolve(text) ?? value });
      else if (
        mayBePart
          ? COMPOUND.test(attribute) && whole.test(text)
          : text.trim() === value && !/^(id|class|name)$/.test(attribute)
      )
        spots.push({ element, attribute, value: whole.exec(text)?.[0] ?? value });
    }
  });
  return spots.slice(0, MAX_SPOTS);
}

/** Everywhere that a page has a value. Another letter case counts only when the page never has the one given. */
export function findSpots(tree: Tree, value: string): Spot[] {
  const exact = inText(tree.root, value, '');
  const spots = [...(exact.length > 0 ? exact : inText(tree.root, value, 'i')), ...inAttributes(tree, value, false)];
  return spots.length > 0 ? spots : inAttributes(tree, value, true);
}
