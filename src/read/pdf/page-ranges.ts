import { usageError } from '../../core/index.js';

const MAX_RANGES_NAMED = 10;

/** Reads a choice of pages such as `1,3-7,10-`, and gives a test of a page's number. */
export function parsePages(choice: string): (page: number) => boolean {
  const ranges = choice.split(',').map((part) => {
    const [, first, dash, last] = /^\s*(\d+)\s*(?:([-–])\s*(\d*)\s*)?$/.exec(part) ?? [];
    const [from, to] = [Number(first), Number(dash ? last || Infinity : first)];
    if (!(from >= 1 && to >= from))
      throw usageError(`pages must be numbers from 1 and ranges, such as 1,3-7,10-, not "${choice}".`);
    return { from, to };
  });
  return (page) => ranges.some(({ from, to }) => page >= from && page <= to);
}

/** Rising numbers, in the form that `parsePages` reads. */
export function listPages(numbers: number[]): string {
  const all = new Set(numbers);
  const ends = numbers.filter((number) => !all.has(number + 1));
  const ranges = numbers
    .filter((number) => !all.has(number - 1))
    .map((start, index) => (start === ends[index] ? `${start}` : `${start}-${ends[index]}`));
  return ranges.slice(0, MAX_RANGES_NAMED).join(', ') + (ranges.length > MAX_RANGES_NAMED ? ', …' : '');
}
