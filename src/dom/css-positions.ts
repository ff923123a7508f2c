import type { ElementNode } from './nodes.js';
import { childElements } from './walk.js';

interface Position {
  child: number;
  ofType: number;
  previous: ElementNode | null;
}

/** Whether a position, counted from 1, fits a formula such as `2n+1`. */
function fits(formula: string, position: number): boolean {
  const text = formula === 'odd' ? '2n+1' : formula === 'even' ? '2n' : formula;
  if (!text.includes('n')) return Number(text) === position;
  const [factor = '', offset] = text.split('n');
  const step = Number(/\d/.test(factor) ? factor : `${factor}1`);
  const distance = position - Number(offset);
  return step === 0 ? distance === 0 : distance % step === 0 && distance / step >= 0;
}

/** Numbers each list of siblings once. The library counts them again for every element, which is slow in long lists. */
export function createPositions() {
  const positions = new WeakMap<ElementNode, Position>();
  function positionOf(element: ElementNode): Position {
    if (!positions.has(element) && element.parent) {
      const counts = new Map<string, number>();
      childElements(element.parent).forEach((sibling, index, siblings) => {
        const ofType = (counts.get(sibling.name) ?? 0) + 1;
        counts.set(sibling.name, ofType);
        positions.set(sibling, { child: index + 1, ofType, previous: siblings[index - 1] ?? null });
      });
    }
    return positions.get(element) ?? { child: 1, ofType: 1, previous: null };
  }
  const nth = (key: 'child' | 'ofType') => (element: ElementNode, formula?: string | null) =>
    fits((formula ?? '').replace(/\s/g, '').toLowerCase(), positionOf(element)[key]);
  return {
    previous: (element: ElementNode) => positionOf(element).previous,
    pseudos: { 'nth-child': nth('child'), 'nth-of-type': nth('ofType') },
  };
}
