import type { Mention } from './mentions.js';

export interface Chosen {
  /** What one costs now. */
  current?: Mention;
  /** What it cost before, if that was more. */
  regular?: Mention;
}

/** A little over 90% off. A still lower amount beside a price is more often a price by the unit. */
const MOST_REDUCED = 10.5;
const RANGE = /^\s?(?:[-–—~〜]|to|bis|à|a|до)?\s?$/i;
const isRange = (link: string): boolean => RANGE.test(link) && link.trim() !== '';
/** Whether two amounts stand side by side, with at most a word such as "now" between them. */
const isBeside = (link: string | undefined): boolean =>
  link !== undefined && /^[\s:]*(?:(?:now|sale|only|from|por|jetzt|nur|ahora|ora|nu)(?:\sprice)?[\s:]*)?$/i.test(link);

const firstFilled = (...lists: Mention[][]): Mention[] => lists.find((list) => list.length > 0) ?? [];

/** Tells the price to pay and the former one from the other amounts that are shown with them. */
export function choosePrices(mentions: Mention[]): Chosen {
  const apart = mentions.filter(({ isInProse, isNamed }) => !isInProse || isNamed);
  const money = firstFilled(
    apart.filter(({ currency }) => currency !== undefined),
    apart,
    mentions,
  );
  // Themes keep an empty "0.00" ready for a sale.
  const usable = firstFilled(
    money.filter(({ amount }) => amount > 0),
    money.filter(({ role }) => role !== 'former'),
  );
  const as = (...roles: Mention['role'][]): Mention[] => usable.filter(({ role }) => roles.includes(role));
  const plain = as('current', undefined);
  const unmarked = firstFilled(
    plain.filter(({ isNamed, role }) => isNamed || role),
    as('regular').filter(({ isNamed }) => isNamed),
    plain,
    as('regular'),
    as('rate'),
  );
  let [current] = unmarked;
  if (!current) {
    const [former, next] = as('former');
    // Some themes call the price to pay the one to compare.
    if (former?.isGuess && next && !next.isGuess && former.amount < next.amount)
      return { current: former, regular: next };
    // A list price with nothing beside it is the price.
    const isAlone = money.every(
      ({ amount, role, isVoid }) => role === 'aside' || (amount === former?.amount && !isVoid),
    );
    return isAlone ? { current: former } : { regular: former };
  }

  let regular: Mention | undefined;
  const first = current;
  const second = usable.slice(usable.indexOf(first)).find(({ amount }) => amount !== first.amount);
  const isRival =
    second && [undefined, 'current', 'regular', first.role].includes(second.role) && second.currency === first.currency;
  if (second && isRival && !isRange(second.link ?? '')) {
    // Only a style sheet says which of two such prices is struck out, and it is the higher.
    const isPair = isBeside(second.link) || (second.role === 'current' && first.role !== 'current');
    const [low, high] = first.amount < second.amount ? [first, second] : [second, first];
    if (isPair && high.role !== 'current' && high.amount < MOST_REDUCED * low.amount) [current, regular] = [low, high];
    else if (isPair && low.role === 'current') current = low;
  }
  const paid = current;
  const isHigher = ({ amount, currency }: Mention): boolean => amount > paid.amount && currency === paid.currency;
  return { current, regular: as('former').find(isHigher) ?? as('regular').find(isHigher) ?? regular };
}
