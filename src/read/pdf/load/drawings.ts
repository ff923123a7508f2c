import { splitWhere } from '../lines.js';
import type { Box, Rule, Rules } from '../model.js';
import { type Engine, listOf } from './engine.js';
import type { Corners, Frame } from './frame.js';

type Matrix = [number, number, number, number, number, number];
type Point = [x: number, y: number];

export interface Drawings {
  /** Straight strokes. */
  strokes: Corners[];
  /** Filled boxes. A thin one is a line, and a larger one shades something. */
  fills: { corners: Corners; colour: number }[];
  images: { object: number; corners: Corners }[];
  /** How many things are drawn besides text. */
  count: number;
}

const KINDS = { path: 2, image: 3, form: 5 };
const SEGMENTS = { line: 0, move: 2 };
const MAX_DEPTH = 8;
/** A page with more is a map or a plan. */
const MAX_PATHS = 30_000;
const WHITE = 0xffffff;
const NEAR_SHADES = 60;
/** In points. */
const MAX_THICKNESS = 3;

const apply = ([a, b, c, d, e, f]: Matrix, x: number, y: number): Point => [a * x + c * y + e, b * x + d * y + f];

function matrixOf(engine: Engine, object: number, outer: Matrix): Matrix {
  engine.call.FPDFPageObj_GetMatrix(object, engine.out);
  const [a, b, c, d, e, f] = listOf(6, (at) => engine.float(at)) as Matrix;
  const turn: Matrix = [outer[0], outer[1], outer[2], outer[3], 0, 0];
  return [...apply(turn, a, b), ...apply(turn, c, d), ...apply(outer, e, f)];
}

/** The parts of a path, each as its straight pieces. */
function outlinesOf(engine: Engine, path: number, matrix: Matrix): { sides: Corners[]; isCurved: boolean }[] {
  const { call } = engine;
  const outlines: ReturnType<typeof outlinesOf> = [];
  let [start, last]: [Point, Point] = [
    [0, 0],
    [0, 0],
  ];
  for (let index = 0, count = call.FPDFPath_CountSegments(path); index < count; index++) {
    const segment = call.FPDFPath_GetPathSegment(path, index);
    const kind = call.FPDFPathSegment_GetType(segment);
    call.FPDFPathSegment_GetPoint(segment, engine.slot(0), engine.slot(1));
    const point = apply(matrix, engine.float(0), engine.float(1));
    const outline = outlines.at(-1);
    if (kind === SEGMENTS.move || !outline) {
      outlines.push({ sides: [], isCurved: false });
      start = point;
    } else if (kind === SEGMENTS.line) outline.sides.push([...last, ...point]);
    else outline.isCurved = true;
    if (call.FPDFPathSegment_GetClose(segment)) outline?.sides.push([...point, ...start]);
    last = point;
  }
  return outlines;
}

function colourOf(engine: Engine, object: number): number {
  if (!engine.call.FPDFPageObj_GetFillColor(object, ...listOf(4, (at) => engine.slot(at)))) return 0;
  return engine.integer(3) === 0 ? WHITE : (engine.integer(0) << 16) | (engine.integer(1) << 8) | engine.integer(2);
}

function addPath(engine: Engine, path: number, matrix: Matrix, { strokes, fills }: Drawings): void {
  engine.call.FPDFPath_GetDrawMode(path, engine.slot(0), engine.slot(1));
  const [isFilled, isStroked] = [engine.integer(0) > 0, engine.integer(1) > 0];
  for (const { sides, isCurved } of isFilled || isStroked ? outlinesOf(engine, path, matrix) : []) {
    if (isStroked) for (const side of sides) strokes.push(side);
    if (isStroked || isCurved || sides.length < 2 || sides.length > 8) continue;
    const [xs, ys] = [sides.flatMap(([a, , b]) => [a, b]), sides.flatMap(([, a, , b]) => [a, b])];
    const [x1, y1, x2, y2] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    const colour = colourOf(engine, path);
    if (Math.min(x2 - x1, y2 - y1) <= MAX_THICKNESS || colour !== WHITE)
      fills.push({ corners: [x1, y1, x2, y2], colour });
  }
}

export function readDrawings(engine: Engine, page: number): Drawings {
  const { call } = engine;
  const found: Drawings = { strokes: [], fills: [], images: [], count: 0 };
  const visit = (objects: number[], outer: Matrix, depth: number): void => {
    for (const object of objects) {
      const kind = call.FPDFPageObj_GetType(object);
      if (!Object.values(KINDS).includes(kind)) continue;
      const matrix = matrixOf(engine, object, outer);
      if (kind !== KINDS.form) found.count++;
      if (kind === KINDS.image)
        found.images.push({ object, corners: [...apply(matrix, 0, 0), ...apply(matrix, 1, 1)] });
      else if (kind === KINDS.path && found.count < MAX_PATHS) addPath(engine, object, matrix, found);
      else if (kind === KINDS.form && depth < MAX_DEPTH) {
        const inner = listOf(call.FPDFFormObj_CountObjects(object), (at) => call.FPDFFormObj_GetObject(object, at));
        visit(inner, matrix, depth + 1);
      }
    }
  };
  const objects = listOf(call.FPDFPage_CountObjects(page), (index) => call.FPDFPage_GetObject(page, index));
  visit(objects, [1, 0, 0, 1, 0, 0], 0);
  return found;
}

/** Joins rules that lie in one line and touch, as the borders of neighbouring cells do. */
function joinRules(rules: Rule[]): Rule[] {
  const lines = splitWhere(
    rules.toSorted((a, b) => a.at - b.at),
    (rule, _before, [first = rule]) => rule.at - first.at > MAX_THICKNESS,
  );
  return lines.flatMap((line) => {
    const joined: Rule[] = [];
    for (const rule of line.sort((a, b) => a.from - b.from)) {
      const last = joined.at(-1);
      if (last && rule.from <= last.to + MAX_THICKNESS) last.to = Math.max(last.to, rule.to);
      else joined.push({ ...rule });
    }
    return joined.filter(({ from, to }) => to - from > MAX_THICKNESS * 2);
  });
}

type Shade = Box & { colour: number };

const isThin = ({ left, right, top, bottom }: Box): boolean => Math.min(right - left, bottom - top) <= MAX_THICKNESS;

/** The level and the upright lines that can be seen on a page, as they lie in a frame. A shaded box has four. */
export function rulesIn(frame: Frame, page: Box, { strokes, fills, images }: Drawings): Rules {
  const [across, down]: [Rule[], Rule[]] = [[], []];
  const addLine = (box: Box): void => {
    const { left, right, top, bottom } = box;
    if (!isThin(box)) return;
    if (bottom - top < right - left) across.push({ at: (top + bottom) / 2, from: left, to: right });
    else down.push({ at: (left + right) / 2, from: top, to: bottom });
  };
  // Some programs draw a line as a picture.
  for (const corners of [...strokes, ...images.map((image) => image.corners)]) addLine(frame.box(corners));
  const shades = fills.map(({ corners, colour }): Shade => ({ ...frame.box(corners), colour }));
  for (const [index, box] of shades.entries()) {
    const { left, right, top, bottom, colour } = box;
    // Word shades a cell in several pieces, whose edges do not show.
    const alike = shades
      .slice(Math.max(0, index - NEAR_SHADES), index + NEAR_SHADES)
      .filter((one) => one.colour === colour && !isThin(one));
    const shows = (x: number, y: number): boolean =>
      !alike.some((one) => one.left < x && one.right > x && one.top < y && one.bottom > y);
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    const sides = [shows(x, top - 0.2), shows(x, bottom + 0.2), shows(left - 0.2, y), shows(right + 0.2, y)];
    if (isThin(box)) {
      if (bottom - top < right - left ? sides[0] || sides[1] : sides[2] || sides[3]) addLine(box);
      continue;
    }
    if (sides[0]) addLine({ ...box, bottom: top });
    if (sides[1]) addLine({ ...box, top: bottom });
    if (sides[2]) addLine({ ...box, right: left });
    if (sides[3]) addLine({ ...box, left: right });
  }
  const inside = (low: number, high: number) => (rule: Rule) =>
    rule.at > low + MAX_THICKNESS && rule.at < high - MAX_THICKNESS;
  return {
    across: joinRules(across.filter(inside(page.top, page.bottom))),
    down: joinRules(down.filter(inside(page.left, page.right))),
  };
}
