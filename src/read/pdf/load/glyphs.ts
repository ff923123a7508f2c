import { type Face, median, type Parts } from '../model.js';
import { type Engine, listOf } from './engine.js';
import { symbolsOf } from './symbols.js';
import { readParts } from './tags.js';

/** How one piece of text is drawn. */
export interface Style {
  face: Face;
  size: number;
  /** Of the baseline, against the clock, in radians. */
  angle: number;
  parts?: Parts;
  isArtifact: boolean;
  symbols: ReturnType<typeof symbolsOf>;
}

/** One drawn sign, which may stand for several letters. `x` and `y` are the page's own, from its foot. */
export interface Glyph {
  text: string;
  x: number;
  y: number;
  width: number;
  style: Style;
  /** Its font does not say which letter it is, so `text` is only its number there. */
  isUnnamed: boolean;
}

const BOLD =
  /bold|black|heavy|demi|medi(?!um)|^(cm|sf|ec)(ss)?bx|^cmb\d|^Lin\w+T?[BZ]I?$|[-.](B|Bd|BI|BdIt|BdCn)(\+\w+)?$/i;
const ITALIC = /ital|oblique|slant|^(cm|sf|ec)(bx)?(ti|sl)\d|^Lin\w+TB?I$|[-.](B?I|\w*It)(\+\w+)?$/i;
const MONO =
  /mono(?!type)|courier|consol|menlo|typewriter|nimbusmon|^(cm|sf|ec)(sl|i)?tt\d|^t1?xtt|code(pro)?\b|lettergothic/i;
export const IDEOGRAPH = /[\u3000-\u9fff\uac00-\ud7af]/;
const FLAGS = { fixedPitch: 1, italic: 1 << 6, forceBold: 1 << 18 };
const MODES = { outlined: 2, invisible: 3 };
/** PDFium's stand-ins for a hyphen at the end of a line. */
const HYPHENS = [2, 0xfffe];

interface Font extends Face {
  /** A font that the file draws itself has no name, and its sizes may be in any unit. */
  isDrawn: boolean;
  symbols: Style['symbols'];
}

function readFont(engine: Engine, font: number): Font {
  const { call } = engine;
  const name = engine
    .text((...room) => call.FPDFFont_GetBaseFontName(font, ...room), 'utf8')
    .replace(/^[A-Z]{6}\+/, '');
  const flags = Math.max(0, call.FPDFFont_GetFlags(font));
  return {
    isBold: BOLD.test(name) || (flags & FLAGS.forceBold) > 0,
    isItalic: ITALIC.test(name) || ((flags & FLAGS.italic) > 0 && !/math|^cm(mi|sy)|symbol/i.test(name)),
    isMono: MONO.test(name) || (flags & FLAGS.fixedPitch) > 0,
    isDrawn: name === '',
    symbols: symbolsOf(name),
  };
}

function isArtifact(engine: Engine, object: number): boolean {
  const { call } = engine;
  return listOf(call.FPDFPageObj_CountMarks(object), (index) => call.FPDFPageObj_GetMark(object, index)).some(
    (mark) =>
      engine.text((...room) => call.FPDFPageObjMark_GetName(mark, ...room, engine.out) && engine.integer(0)) ===
      'Artifact',
  );
}

/** Reads the signs of one page, in the order drawn. */
class GlyphReader {
  readonly glyphs: Glyph[] = [];
  readonly #fonts = new Map<number, Font>();
  readonly #styles = new Map<number, Style>();
  /** For the styles whose fonts do not say that they have a fixed width. */
  readonly #fontOf = new Map<Style, number>();
  /** The styles of each drawn font at each size. */
  readonly #drawn = new Map<Style, string>();

  constructor(
    private readonly engine: Engine,
    private readonly text: number,
    private readonly parts: Map<number, Parts>,
  ) {
    const { call } = engine;
    for (let index = 0, count = call.FPDFText_CountChars(text); index < count; index++) {
      const code = call.FPDFText_GetUnicode(text, index);
      const last = this.glyphs.at(-1);
      if (code > 32 || !call.FPDFText_IsGenerated(text, index)) this.#add(index, code);
      else if (last && code === 32) this.glyphs.push({ ...last, text: ' ', width: -1, isUnnamed: false });
    }
    this.#measureDrawnFonts();
    this.#findFixedFonts();
  }

  #add(index: number, code: number): void {
    const { engine, text: page } = this;
    const { call, out } = engine;
    const object = call.FPDFText_GetTextObject(page, index);
    if (!object || code > 0x10ffff) return;
    const style = this.#styles.get(object) ?? this.#readStyle(object, index);
    const isHyphen = HYPHENS.includes(code) && call.FPDFText_IsHyphen(page, index) === 1;
    const text = isHyphen ? '-' : (style.symbols?.(code) ?? String.fromCodePoint(code));
    call.FPDFText_GetCharOrigin(page, index, out, out + 8);
    const [x, y] = [engine.double(0), engine.double(1)];
    const last = this.glyphs.at(-1);
    if (last?.style === style && last.x === x && last.y === y && last.text !== ' ' && code !== 32) {
      if (!style.symbols) last.text += text;
      return;
    }
    call.FPDFText_GetLooseCharBox(page, index, out);
    const [cos, sin] = [Math.cos(style.angle), Math.sin(style.angle)];
    const reach = (engine.float(cos > 0 ? 2 : 0) - x) * cos + (engine.float(sin > 0 ? 1 : 3) - y) * sin;
    const isUnnamed = !style.symbols && call.FPDFText_HasUnicodeMapError(page, index) === 1;
    this.glyphs.push({ text, x, y, width: Math.max(0, reach), style, isUnnamed });
  }

  #readStyle(object: number, index: number): Style {
    const { engine } = this;
    const { call } = engine;
    const handle = call.FPDFTextObj_GetFont(object);
    const font = this.#fonts.get(handle) ?? readFont(engine, handle);
    this.#fonts.set(handle, font);
    const mode = call.FPDFTextObj_GetTextRenderMode(object);
    const scale = call.FPDFText_GetFontSize(this.text, index);
    call.FPDFText_GetMatrix(this.text, index, engine.out);
    const [a, b, c, d] = listOf(4, (at) => engine.float(at) * scale) as [number, number, number, number];
    const size = Math.abs(a * d - b * c) / Math.hypot(a, b) || 1;
    const isLeaning = Math.abs(a * c + b * d) / Math.hypot(a, b) > size * 0.15;
    const style = {
      face: {
        isBold: font.isBold || mode === MODES.outlined,
        isItalic: font.isItalic || isLeaning,
        // The unseen text over a scan is set in any font.
        isMono: font.isMono && mode !== MODES.invisible,
      },
      size,
      angle: Math.atan2(b, a),
      parts: this.parts.get(call.FPDFPageObj_GetMarkedContentID(object)),
      isArtifact: isArtifact(engine, object),
      symbols: font.symbols,
    };
    this.#styles.set(object, style);
    if (!font.isMono && !font.isDrawn && mode !== MODES.invisible) this.#fontOf.set(style, handle);
    if (font.isDrawn) this.#drawn.set(style, `${handle} ${size.toFixed(2)}`);
    return style;
  }

  /** A font has a fixed width if its narrow letters take as much room as the others. */
  #findFixedFonts(): void {
    const seen = new Map<number, { least: number; most: number; letters: Set<string> }>();
    for (const { style, width, text } of this.glyphs) {
      const font = this.#fontOf.get(style);
      if (font === undefined || !/^[a-z]$/i.test(text)) continue;
      const one = seen.get(font) ?? { least: Infinity, most: 0, letters: new Set() };
      [one.least, one.most] = [Math.min(one.least, width / style.size), Math.max(one.most, width / style.size)];
      one.letters.add(text);
      seen.set(font, one);
    }
    for (const [style, font] of this.#fontOf) {
      const { least = 0, most = 1, letters } = seen.get(font) ?? {};
      if (most < least * 1.08 && letters && letters.size > 5 && [...'ilI'].some((one) => letters.has(one)))
        style.face.isMono = true;
    }
  }

  /** Where the stated size cannot be right, takes a letter to be half an em wide. */
  #measureDrawnFonts(): void {
    if (this.#drawn.size === 0) return;
    const widths = new Map([...this.#drawn.values()].map((font) => [font, [] as number[]]));
    for (const { style, width } of this.glyphs) if (width > 0) widths.get(this.#drawn.get(style) ?? '')?.push(width);
    const usual = new Map([...widths].map(([font, all]) => [font, median(all) ?? 0]));
    for (const [style, font] of this.#drawn) {
      const width = usual.get(font) ?? 0;
      if (width > 0 && (width > style.size * 1.3 || width < style.size * 0.15)) style.size = Math.round(width * 2);
    }
  }
}

/** Chinese and Japanese may run down the page with each sign upright. Such text is taken for a line that is turned. */
function withColumnsTurned(glyphs: Glyph[]): Glyph[] {
  if (!glyphs.some(({ text }) => IDEOGRAPH.test(text))) return glyphs;
  const drawn = glyphs.filter(({ width }) => width >= 0);
  const isStep = (from?: Glyph, to?: Glyph): boolean =>
    from !== undefined &&
    to !== undefined &&
    Math.abs(to.x - from.x) < from.style.size * 0.6 &&
    to.y < from.y &&
    from.y - to.y < from.style.size * 1.6;
  const inColumn = new Set(drawn.filter((glyph, at) => isStep(drawn[at - 1], glyph) || isStep(glyph, drawn[at + 1])));
  if (
    inColumn.size < drawn.length * 0.6 ||
    drawn.some(({ style }, at) => at === drawn.length >> 1 && style.angle !== 0)
  )
    return glyphs;
  return drawn.map((glyph) =>
    inColumn.has(glyph) || IDEOGRAPH.test(glyph.text)
      ? { ...glyph, width: glyph.style.size, style: { ...glyph.style, angle: -Math.PI / 2 } }
      : glyph,
  );
}

/** The signs of a page. A space that PDFium inferred has a negative width, and the place of the sign before it. */
export function readGlyphs(engine: Engine, page: number): Glyph[] {
  const text = engine.call.FPDFText_LoadPage(page);
  const { glyphs } = new GlyphReader(engine, text, readParts(engine, page));
  engine.call.FPDFText_ClosePage(text);
  return withColumnsTurned(glyphs);
}
