import { type Line, leftOf, middleOf, type Rule, rightOf } from '../model.js';
import { columnAt, isRuledBetween, levelOf } from './phrases.js';

const STEPS = 1200;
export const MAX_COLUMNS = 100;

interface Gap {
  left: number;
  right: number;
}

/** Upright rules that have text of their own on both sides. */
function ruledBorders(phrases: Line[], down: Rule[]): number[] {
  const places = [...new Set(down.map(({ at }) => at))].sort((a, b) => a - b);
  const middles = phrases.map(middleOf);
  const borders: number[] = [];
  for (const at of places) {
    const last = borders.at(-1) ?? -Infinity;
    if (middles.some((x) => x > last && x < at) && middles.some((x) => x > at)) borders.push(at);
  }
  return borders;
}

/** How many of some stretches cover each step. */
function coverOf(stretches: Gap[], stepOf: (x: number) => number): Int32Array {
  const cover = new Int32Array(STEPS + 2);
  for (const { left, right } of stretches) {
    cover[stepOf(left)] = (cover[stepOf(left)] ?? 0) + 1;
    cover[stepOf(right)] = (cover[stepOf(right)] ?? 0) - 1;
  }
  for (let step = 1; step < cover.length; step++) cover[step] = (cover[step] ?? 0) + (cover[step - 1] ?? 0);
  return cover;
}

/**
 * Where a table's columns meet: at its upright rules, and then, one after another, wherever the most lines have a gap
 * that no border explains yet and the fewest have text.
 */
export function bordersOf(lines: Line[][], down: Rule[] = []): number[] {
  const phrases = lines.flat();
  const [start, end] = [leftOf(phrases), rightOf(phrases)];
  const stepOf = (x: number): number => Math.round(((x - start) / (end - start || 1)) * STEPS);
  const placeOf = (step: number): number => start + (step / STEPS) * (end - start);
  const text = coverOf(phrases, stepOf);
  const borders = ruledBorders(phrases, down);
  const ruled = [...borders];
  let gaps = lines.flatMap((line) =>
    line.slice(1).flatMap((phrase, index) => {
      const before = line[index] as Line;
      const isRuled = isRuledBetween(down, middleOf(before), middleOf(phrase), levelOf(phrase));
      return isRuled ? [] : { left: before.right, right: phrase.left };
    }),
  );
  while (borders.length < MAX_COLUMNS) {
    gaps = gaps.filter(({ left, right }) => right > left && !borders.some((x) => x >= left - 1 && x <= right + 1));
    const votes = coverOf(gaps, stepOf);
    const scoreOf = (step: number): number => (votes[step] ?? 0) - (text[step] ?? 0) * 1.2;
    let [best, last] = [0, 0];
    for (let step = 1; step < STEPS; step++) {
      if (scoreOf(step) > scoreOf(best)) [best, last] = [step, step];
      else if (last === step - 1 && scoreOf(step) === scoreOf(best)) last = step;
    }
    if (scoreOf(best) <= 0) break;
    const x = placeOf((best + last + 1) / 2);
    // A column between rules is cut further only where most of its lines agree.
    const column = columnAt(ruled, x);
    const held =
      ruled.length > 0 ? lines.filter((line) => line.some((one) => columnAt(ruled, middleOf(one)) === column)) : [];
    const isDoubtful = ruled.length > 0 && (votes[best] ?? 0) < Math.max(3, held.length * 0.5);
    if (!isDoubtful) borders.push(x);
    gaps = gaps.filter(({ left, right }) => stepOf(left) > best || stepOf(right) <= best);
  }
  return borders.sort((a, b) => a - b);
}
