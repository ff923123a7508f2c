import { closest, type ElementNode } from '../../dom/index.js';
import { type Amount, amountsIn } from './amounts.js';
import { elementAt, type Line } from './line.js';
import type { Locale } from './locale.js';
import { isOutdated, isStruck, namesOf, type Role, roleByName, roleByWords } from './roles.js';

/** An amount of money in a line, and what is said of it there. */
export interface Mention extends Amount {
  element?: ElementNode;
  /** Undefined if nothing says what it is. */
  role?: Role;
  /** Whether the markup calls it a price. */
  isNamed: boolean;
  /** Whether only a class name gives it its role. */
  isGuess: boolean;
  /** Whether it is surely not what is paid now. */
  isVoid: boolean;
  /** Whether it stands in a sentence or a title. */
  isInProse: boolean;
  /** The text since the mention before it, if that is short. */
  link?: string;
}

const CONTEXT = 40;
const REACH = 4;
const PRICE_NAME = /price|preis|prix|prezzo|preci?o|prijs|pris|cena|money|amount|cost/;

const callsItPrice = (element: ElementNode): boolean => PRICE_NAME.test(namesOf(element));

/** The text of the one element that an amount is in, without the amount. */
const restOf = ({ text }: Line, { start, end }: Amount): string =>
  (/[^\t\n]*$/.exec(text.slice(Math.max(0, start - CONTEXT), start))?.[0] ?? '') +
  (/^[^\t\n]*/.exec(text.slice(end, end + CONTEXT))?.[0] ?? '');

/** A shop may draw its sign with a style or a picture, and write only the number. */
function isBarePrice(line: Line, amount: Amount, element: ElementNode | undefined): boolean {
  const box = element && closest(element, callsItPrice, 1);
  return (
    box !== undefined &&
    /price|preis|prix|prezzo|preci?o|prijs|cena/.test(namesOf(box)) &&
    !/count|qty|quantity|percent|rating|review|filter|slider/.test(
      `${namesOf(box)} ${element && namesOf(element)}`.replace(/discount/g, ''),
    ) &&
    restOf(line, amount).trim() === '' &&
    !/^\s?%/.test(line.text.slice(amount.end, amount.end + 2))
  );
}

/** The amounts of money in a line. Markup counts up to `root`, which is the element that the line was made from. */
export function mentionsIn(line: Line, locale: Locale, root?: ElementNode): Mention[] {
  const all = amountsIn(line.text, locale).map((amount) => ({ ...amount, element: elementAt(line, amount.at) }));
  const money = all.filter((one) => one.currency !== undefined || isBarePrice(line, one, one.element));
  const boxesOf = ({ element }: (typeof money)[number]): ElementNode[] => {
    const boxes: ElementNode[] = [];
    closest(element ?? null, (box) => boxes.push(box) > REACH || box === root);
    return boxes;
  };
  // A box with different amounts in it, such as "price price--compare", says nothing of any one of them.
  const held = new Map<ElementNode, Set<number>>();
  for (const one of money) for (const box of boxesOf(one)) held.set(box, (held.get(box) ?? new Set()).add(one.amount));

  return money.map((one, index) => {
    const from = money[index - 1]?.end ?? 0;
    const before = line.text.slice(Math.max(from, one.start - CONTEXT), one.start);
    const after = line.text.slice(one.end, Math.min(one.end + CONTEXT, money[index + 1]?.start ?? Infinity));
    const link = index > 0 && one.start - from <= CONTEXT ? before : undefined;
    const boxes = boxesOf(one);
    const byName = boxes
      .filter((box) => held.get(box)?.size === 1)
      .map(roleByName)
      .find(Boolean);
    const spoken = /^\D*/.exec(one.element?.attributes['aria-label'] ?? '')?.[0].replace(/\p{Sc}\s?$/u, '') ?? '';
    const byWords = one.amount < 0 ? 'aside' : (roleByWords(before, after) ?? roleByWords(spoken, ''));
    const isTold = byWords !== undefined && !(byName === 'former' && /regular|current/.test(byWords));
    const role =
      byWords !== 'aside' && byWords !== 'rate' && boxes.some(isStruck) ? 'former' : isTold ? byWords : byName;
    const isInProse = (restOf(line, one).match(/\p{sc=Han}{2}|\p{L}{2,}/gu) ?? []).length > 3;
    const isVoid = role === 'former' && (boxes.some(isStruck) || isOutdated(`${before} ${boxes.map(namesOf)}`));
    const isGuess = role !== undefined && !isTold && !boxes.some(isStruck);
    return { ...one, role, link, isVoid, isGuess, isInProse, isNamed: boxes.some(callsItPrice) };
  });
}
