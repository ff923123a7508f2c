import { RIGHT_TO_LEFT } from '../direction.js';
import { type Sheet, sizeOf } from '../model.js';
import { addField, readAnnotations } from './annotations.js';
import { readDrawings, rulesIn } from './drawings.js';
import { type Engine, listOf } from './engine.js';
import { type Corners, Frame } from './frame.js';
import { type Glyph, readGlyphs } from './glyphs.js';
import { readPicture } from './images.js';
import { standUp } from './sideways.js';
import { toSpans } from './words.js';

export interface Page {
  /** One for each direction of writing, the fullest of the upright ones first. */
  sheets: Sheet[];
  /** Why some of what it shows is not in its sheets. */
  lack?: 'scanned' | 'unnamed' | 'damaged';
}

/** Takes a picture, and gives the address to write for it. */
export type KeepPicture = (picture: Uint8Array) => string;

export interface Handles {
  document: number;
  form: number;
  page: number;
}

/** Directions are told apart in steps of this many radians, which puts the crooked lines of a scan together. */
const STEP = Math.PI / 12;
const MIN_PICTURE_POINTS = 24;
/** A scan may carry a stamp or a page number as text. */
const MAX_STAMP_GLYPHS = 250;
/** With this many shapes and no text, the letters themselves are probably shapes. */
const MIN_OUTLINED = 100;
const DEFAULT_SIZE = 10;

const areaOf = ([x1, y1, x2, y2]: Corners): number => Math.abs((x2 - x1) * (y2 - y1));

/** Many fonts that name no letters number them as ASCII does. The others give nonsense. */
function isNonsense(unnamed: Glyph[]): boolean {
  const text = unnamed.map((glyph) => glyph.text).join('');
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return count(/[aeiou]/gi) + count(/\d/g) / 2 < text.length * 0.2 || count(/[^ -~]/g) > text.length * 0.1;
}

function byDirection(glyphs: Glyph[]): [angle: number, glyphs: Glyph[]][] {
  const groups = new Map<number, Glyph[]>();
  for (const glyph of glyphs) {
    const steps = (Math.round(glyph.style.angle / STEP) + 24) % 24;
    if (groups.has(steps)) groups.get(steps)?.push(glyph);
    else groups.set(steps, [glyph]);
  }
  if (groups.size === 0) groups.set(0, []);
  const isSlanted = (steps: number): number => Number(steps % 6 !== 0);
  return [...groups].sort(([a, some], [b, others]) => isSlanted(a) - isSlanted(b) || others.length - some.length);
}

export function readPage(engine: Engine, { document, form, page }: Handles, keepPicture?: KeepPicture): Page {
  engine.call.FPDF_GetPageBoundingBox(page, engine.out);
  const corners = listOf(4, (at) => engine.float(at)) as Corners;
  const all = readGlyphs(engine, page);
  const drawings = readDrawings(engine, page);
  const { links, fields } = readAnnotations(engine, document, form, page);
  const unnamed = all.filter(({ isUnnamed }) => isUnnamed);
  const isUnnamed = unnamed.length > Math.min(200, all.length * 0.3) && isNonsense(unnamed);
  const glyphs = isUnnamed ? all.filter((glyph) => !glyph.isUnnamed) : all;

  const framed = byDirection(glyphs).map(([steps, some], index): [Sheet, Frame] => {
    const count = (pattern: RegExp): number => some.filter(({ text }) => pattern.test(text)).length;
    const fromRight = count(RIGHT_TO_LEFT);
    const isSlanted = steps % 6 !== 0;
    const angle = isSlanted ? (some[0]?.style.angle ?? 0) : steps * STEP;
    const frame = new Frame(angle, fromRight > 0 && fromRight > count(/\p{L}/u) * 0.4);
    const box = isSlanted ? { left: -Infinity, right: Infinity, top: -Infinity, bottom: Infinity } : frame.box(corners);
    const areas = links.map(({ corners: area, url }) => ({ ...frame.box(area), url }));
    const rules = isSlanted ? { across: [], down: [] } : rulesIn(frame, box, drawings);
    const spans = toSpans(some, frame, box, isSlanted ? [] : areas, rules.down);
    const size = spans.length > 0 ? sizeOf(spans) : DEFAULT_SIZE;
    for (const field of index === 0 ? fields : []) addField(spans, field.text, frame.box(field.corners), size);
    const pictures = (index === 0 && keepPicture ? drawings.images : []).flatMap((image) => {
      const place = frame.box(image.corners);
      if (Math.min(place.right - place.left, place.bottom - place.top) < MIN_PICTURE_POINTS) return [];
      const picture = readPicture(engine, document, page, image.object);
      return picture && keepPicture ? { ...place, address: keepPicture(picture) } : [];
    });
    return [{ spans: spans.filter(({ text }) => text), rules, pictures, box, isSlanted }, frame];
  });
  const [main, ...others] = framed as [[Sheet, Frame], ...typeof framed];
  for (const other of others) standUp(...other, ...main);
  const sheets = framed.map(([sheet]) => sheet);

  const letters = glyphs.filter(({ text }) => text !== ' ').length;
  const pictured = drawings.images.reduce((sum, image) => sum + areaOf(image.corners), 0) / areaOf(corners);
  const isScanned =
    letters === 0 ? pictured > 0.02 || drawings.count > MIN_OUTLINED : letters < MAX_STAMP_GLYPHS && pictured > 0.85;
  return { sheets, lack: isUnnamed ? 'unnamed' : isScanned ? 'scanned' : undefined };
}
