import type { ElementNode } from '../../dom/index.js';
import type { Line } from './lines.js';

/** Lines by their indexes: from, and up to but not including. */
type Range = [number, number];

function rangesOf(lines: Line[]): Map<ElementNode, Range> {
  const ranges = new Map<ElementNode, Range>();
  lines.forEach(({ block }, index) => {
    for (let element: ElementNode | null = block; element; element = element.parent) {
      const range = ranges.get(element);
      if (range) range[1] = index + 1;
      else ranges.set(element, [index, index + 1]);
    }
  });
  return ranges;
}

/** Gives each address the lines of the largest element that holds no other, or else the stretch up to its neighbours. */
export function cardsOf(addresses: { first: number; last: number }[], lines: Line[]): Range[] {
  const ranges = rangesOf(lines);
  const withName = (at: number): number =>
    lines[at - 1]?.level || !/\d/.test(lines[at - 1]?.text ?? '0') ? at - 1 : at;
  return addresses.map(({ first, last }, index) => {
    const floor = (addresses[index - 1]?.last ?? -1) + 1;
    const ceiling = addresses[index + 1]?.first ?? lines.length;
    let card: Range = [first, last + 1];
    for (let element = lines[last]?.block ?? null; element; element = element.parent) {
      const [from, to] = ranges.get(element) ?? card;
      if (from < floor || to > ceiling) break;
      card = [Math.min(from, first), to];
    }
    const holdsMore = card[1] - card[0] > last - first + 1;
    const endsInPhone = lines[last]?.block.name === 'li' && /\d{3}\D{1,2}\d{3,4}\W*$/.test(lines[last].text);
    if (holdsMore || endsInPhone) return card;
    // In a flat run of headings and paragraphs, a store reaches from its name to the next store's.
    const end = ceiling < lines.length ? withName(ceiling) : ceiling;
    return [Math.min(first, Math.max(floor, withName(first))), Math.max(last + 1, end)];
  });
}
