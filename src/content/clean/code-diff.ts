import type { ElementNode } from '../../dom/index.js';

/** The pieces of a block's text, from `start` up to `end`, that are marked as added or removed. */
export interface Change {
  sign: string;
  start: number;
  end: number;
}

/** `+` or `-`, for a line that only its colour marks as added or removed. */
export function changeOf({ name, attributes, children }: ElementNode): string | undefined {
  const filled = name === 'tr' ? children.filter((child) => child.kind === 'element') : children;
  const only = filled.length === 1 && filled[0]?.kind === 'element' ? filled[0] : undefined;
  const cell = name === 'tr' ? only?.attributes.class : '';
  const names = `${name} ${only?.name} ${cell} ${attributes.class} ${attributes['data-diff']} ${attributes['data-line-type']}`;
  if (/(?:^|[\s_-])(?:removed?|del|deleted|deletion|minus)(?:[\s_-]|$)/.test(names)) return '-';
  return /(?:^|[\s_-])(?:add|added|addition|ins|inserted|plus)(?:[\s_-]|$)/.test(names) ? '+' : undefined;
}

/** Writes a block with removed text as a diff. Without the signs, old and new code would read as one program. */
export function asDiff(parts: string[], changes: Change[]): string | undefined {
  if (!changes.some(({ sign }) => sign === '-')) return undefined;
  const signs: (string | undefined)[] = new Array(parts.length);
  for (const { sign, start, end } of changes) signs.fill(sign, start, end);
  let line = { before: '', after: '' };
  const lines = [line];
  for (const [place, part] of parts.entries()) {
    for (const [index, text] of part.split('\n').entries()) {
      if (index > 0) {
        line = { before: '', after: '' };
        lines.push(line);
      }
      if (signs[place] !== '+') line.before += text;
      if (signs[place] !== '-') line.after += text;
    }
  }
  const changed = lines.filter(({ before, after }) => before !== after);
  const showsItsSign = ({ before, after }: typeof line): boolean =>
    /^\s*(?:[-−<]|$)/.test(before) && /^\s*(?:[+>]|$)/.test(after);
  if (changed.every(showsItsSign)) return undefined;
  return lines
    .flatMap(({ before, after }) =>
      before === after
        ? before && ` ${before}`
        : [before.trim() && `-${before}`, after.trim() && `+${after}`].filter(Boolean),
    )
    .join('\n');
}
