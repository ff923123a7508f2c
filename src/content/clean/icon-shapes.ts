import { type ElementNode, findAll } from '../../dom/index.js';

// Many icons have no name or label at all. A tick, a cross and a dash can still be told by where their lines run.

type Point = [x: number, y: number];

const ARGUMENTS: Record<string, number | undefined> = { m: 2, l: 2, t: 2, h: 1, v: 1, c: 6, s: 4, q: 4, a: 7 };
const NUMBER = /[\s,]*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)/iy;
const FLAG = /[\s,]*([01])/y;
const MAX_PATH_LENGTH = 4000;
const MAX_FRAMES = 3;

/** Each symbol's strokes in a unit square, the ratios of width to height that it may have, and how far off a point may be. */
const SHAPES: { symbol: string; strokes: [Point, Point][]; ratios: Point; slack: number }[] = [
  {
    symbol: '✓',
    strokes: [
      [
        [0.03, 0.55],
        [0.35, 0.93],
      ],
      [
        [0.35, 0.93],
        [0.96, 0.06],
      ],
    ],
    ratios: [0.95, 1.8],
    slack: 0.19,
  },
  {
    symbol: '✗',
    strokes: [
      [
        [0.04, 0.04],
        [0.96, 0.96],
      ],
      [
        [0.96, 0.04],
        [0.04, 0.96],
      ],
    ],
    ratios: [0.85, 1.18],
    slack: 0.16,
  },
];

function argumentsIn(text: string, isArc: boolean): number[] {
  const numbers: number[] = [];
  for (let at = 0; ; ) {
    // An arc's two flags need nothing between them.
    const pattern = isArc && [3, 4].includes(numbers.length % 7) ? FLAG : NUMBER;
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) return numbers;
    numbers.push(Number(match[1]));
    at = pattern.lastIndex;
  }
}

const between = ([x, y]: Point, [toX, toY]: Point, share = 0.5): Point => [
  x + (toX - x) * share,
  y + (toY - y) * share,
];

function middleOfArc(from: Point, to: Point, [radius = 0, , , isLarge, isClockwise]: number[]): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const chord = Math.hypot(dx, dy) || 1;
  const depth = Math.sqrt(Math.max(0, radius ** 2 - (chord / 2) ** 2));
  const bulge = ((Math.max(radius, chord / 2) + (isLarge ? depth : -depth)) * (isClockwise ? 1 : -1)) / chord;
  const [x, y] = between(from, to);
  return [x + dy * bulge, y - dx * bulge];
}

/** For each unbroken line of a path, the ends and the middles of its segments. */
function linesOfPath(data: string): Point[][] {
  const lines: Point[][] = [];
  let at: Point = [0, 0];
  for (const [, letter = '', text = ''] of data.matchAll(/([a-df-z])([^a-df-z]*)/gi)) {
    const command = letter.toLowerCase();
    const numbers = argumentsIn(text, command === 'a');
    const count = ARGUMENTS[command];
    if (!count) {
      const start = lines.at(-1)?.[0] ?? at;
      lines.at(-1)?.push(between(at, start));
      at = start;
      continue;
    }
    for (let index = 0; index + count <= numbers.length; index += count) {
      const own = numbers.slice(index, index + count);
      const [originX, originY] = letter === command ? at : [0, 0];
      const pointAt = (place: number): Point => [originX + (own.at(place) ?? 0), originY + (own.at(place + 1) ?? 0)];
      const [only = 0] = own;
      const to: Point =
        command === 'h' ? [originX + only, at[1]] : command === 'v' ? [at[0], originY + only] : pointAt(-2);
      const middle = between(at, to);
      if (command === 'm' && index === 0) lines.push([to]);
      else if (command === 'a') lines.at(-1)?.push(middleOfArc(at, to, own), to);
      else
        lines
          .at(-1)
          ?.push(count > 2 ? between(middle, between(pointAt(0), pointAt(-4)), count > 4 ? 0.75 : 0.5) : middle, to);
      at = to;
    }
  }
  return lines;
}

function linesOf({ name, attributes }: ElementNode): Point[][] {
  const { d = '', points = '', x1 = 0, y1 = 0, x2 = 0, y2 = 0 } = attributes;
  const data = name === 'line' ? `M${x1} ${y1}L${x2} ${y2}` : points ? `M${points}${name === 'polygon' ? 'z' : ''}` : d;
  return linesOfPath(data.slice(0, MAX_PATH_LENGTH));
}

function boundsOf(points: Point[]) {
  const span = (axis: 0 | 1): Point => {
    const values = points.map((point) => point[axis]);
    const least = values.reduce((a, b) => Math.min(a, b));
    return [least, values.reduce((a, b) => Math.max(a, b)) - least];
  };
  const [[left, width], [top, height]] = [span(0), span(1)];
  return { left, top, width, height };
}

function distanceTo([x, y]: Point, [from, to]: [Point, Point]): number {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const share = ((x - from[0]) * dx + (y - from[1]) * dy) / (dx ** 2 + dy ** 2);
  const [nearX, nearY] = between(from, to, Math.min(1, Math.max(0, share)));
  return Math.hypot(x - nearX, y - nearY);
}

function symbolAt(points: Point[]): string | undefined {
  const { left, top, width, height } = boundsOf(points);
  if (width > height * 4.5) return '–';
  const scaled = points.map(([x, y]): Point => [(x - left) / width, (y - top) / height]);
  return SHAPES.find(
    ({ strokes, ratios, slack }) =>
      width / height >= ratios[0] &&
      width / height <= ratios[1] &&
      scaled.every((point) => strokes.some((stroke) => distanceTo(point, stroke) <= slack)) &&
      strokes.flat().every((end) => scaled.some(([x, y]) => Math.hypot(x - end[0], y - end[1]) <= slack * 1.3)),
  )?.symbol;
}

/** A circle, a square or a badge: no part of it comes near its middle. */
function isFrame(line: Point[]): boolean {
  const { left, top, width, height } = boundsOf(line);
  if (width > height * 1.25 || height > width * 1.25) return false;
  return line.every(([x, y]) => Math.hypot((x - left) / width - 0.5, (y - top) / height - 0.5) > 0.38);
}

/** `✓`, `✗` or `–`, if an SVG draws one, with or without a frame around it. */
export function symbolDrawnBy(drawing: ElementNode): string | undefined {
  const parts = findAll(drawing, () => true);
  // A cross that is turned is a plus.
  if (parts.length > 12 || parts.some(({ attributes }) => /rotate|matrix/.test(attributes.transform ?? '')))
    return undefined;
  const lines = parts.flatMap(linesOf).filter((line) => line.length > 2);
  const sized = lines.map((line) => ({ line, size: boundsOf(line).width })).sort((a, b) => b.size - a.size);
  const frames = sized.findIndex(({ line, size }) => !isFrame(line) || size < (sized[0]?.size ?? 0) * 0.6);
  return frames < 0 || frames > MAX_FRAMES ? undefined : symbolAt(sized.slice(frames).flatMap(({ line }) => line));
}
