import { textOf } from '../lines.js';
import type { Table } from '../model.js';
import { isFigure } from './phrases.js';

const MIN_TICKS = 4;

/** Whether a "table" is the labels of a chart: numbers that fall in equal steps, with few other figures beside them. */
export function isChart(table: Table): boolean {
  const columns = (table[0] ?? []).map((_, column) =>
    [...new Set(table.map((row) => row[column] ?? []))].flat().map(textOf),
  );
  const isAxis = (texts: string[]): boolean => {
    const numbers = texts.filter(isFigure).map((text) => Number(text.replace('−', '-').replace(/[^\d.-]/g, '')));
    const steps = numbers.slice(1).map((number, index) => Number(((numbers[index] ?? 0) - number).toPrecision(6)));
    const [step = 0] = steps.toSorted((a, b) => a - b).slice(steps.length >> 1);
    const isYears = numbers.every((number) => number > 1800 && number < 2200);
    return (
      step > 0 && !isYears && steps.filter((one) => one === step).length >= Math.max(MIN_TICKS - 1, steps.length * 0.6)
    );
  };
  const axis = columns.find(isAxis);
  const isFull = (texts: string[]): boolean => texts.length >= (axis?.length ?? 0) * 0.8;
  return axis !== undefined && !columns.some((texts) => !isAxis(texts) && isFull(texts));
}
