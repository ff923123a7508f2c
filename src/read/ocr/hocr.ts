import { type ElementNode, findAll, hasClass, parseHtml, textContent } from '../../dom/index.js';
import { RIGHT_TO_LEFT } from '../pdf/direction.js';
import { median, type Sheet, type Span } from '../pdf/model.js';

const LINES = ['ocr_line', 'ocr_header', 'ocr_caption', 'ocr_textfloat'];
/** Out of 100. A line below this is a part of a drawing, or dirt. */
const MIN_CONFIDENCE = 35;
const USUAL_SIZE = 10;
/** From the top of a tall letter to the foot of a hanging one, in ems. */
const LINE_HEIGHT = 0.92;
const MISREAD_BULLET = /^[¢«°*+]$/;
const UNSPACED = /^[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]/;

/** The numbers of one property, such as `bbox 0 0 10 10`. */
const numbersOf = ({ attributes }: ElementNode, name: string): number[] =>
  new RegExp(`${name} ([-\\d. ]+)`)
    .exec(attributes.title ?? '')?.[1]
    ?.trim()
    .split(' ')
    .map(Number) ?? [];

const wordsIn = (line: ElementNode): ElementNode[] =>
  findAll(line, (one) => hasClass(one, 'ocrx_word') && textContent(one).trim() !== '');

function toSheet(page: ElementNode): Sheet {
  const lines = findAll(
    page,
    (one) => LINES.some((name) => hasClass(one, name)) && numbersOf(one, 'textangle').length === 0,
  )
    .map((line) => ({ line, words: wordsIn(line), height: numbersOf(line, 'x_size')[0] ?? 1 }))
    .filter(({ words }) => (median(words.map((word) => numbersOf(word, 'x_wconf')[0] ?? 0)) ?? 0) >= MIN_CONFIDENCE);
  const usual = median(lines.flatMap(({ words, height }) => words.map(() => height))) ?? 1;
  const slope = median(lines.flatMap(({ line, words }) => words.map(() => numbersOf(line, 'baseline')[0] ?? 0))) ?? 0;
  // The usual line becomes the usual size of type, whatever the picture's resolution.
  const scale = (USUAL_SIZE * LINE_HEIGHT) / usual;
  const text = lines.flatMap(({ words }) => words.map(textContent));
  const fromRight = text.filter((word) => RIGHT_TO_LEFT.test(word)).length;
  const isMirrored = fromRight > text.length * 0.4;
  const along = (x: number, y: number): number => (x + y * slope) * scale * (isMirrored ? -1 : 1);

  const spans = lines.flatMap(({ line, words, height }) => {
    const [start = 0, , end = 0, foot = 0] = numbersOf(line, 'bbox');
    const [ownSlope = 0, offset = 0] = numbersOf(line, 'baseline');
    const y = (foot + offset + (ownSlope * (end - start)) / 2 - (slope * (start + end)) / 2) * scale;
    // Heights are measured roughly, so only a clear difference counts.
    const size = height > usual * 1.3 ? Math.round((height / usual) * 3) * (USUAL_SIZE / 3) : USUAL_SIZE;
    const own = words.map((word): Span => {
      const [x1 = 0, , x2 = 0] = numbersOf(word, 'bbox');
      const read = textContent(word).trim();
      const written = word === words[0] && words.length > 1 && MISREAD_BULLET.test(read) ? '•' : read;
      const [left, right] = [along(x1, foot), along(x2, foot)].sort((a, b) => a - b) as [number, number];
      const isBackward = fromRight > 0 ? RIGHT_TO_LEFT.test(written) !== isMirrored : undefined;
      return {
        text: written,
        left,
        right,
        y,
        size,
        isBold: false,
        isItalic: false,
        isMono: false,
        isAfterSpace: !UNSPACED.test(written),
        isBackward,
      };
    });
    return own.sort((a, b) => a.left - b.left);
  });
  const [, , width = 0, height = 0] = numbersOf(page, 'bbox');
  const box = {
    left: isMirrored ? -width * scale : 0,
    right: isMirrored ? 0 : width * scale,
    top: 0,
    bottom: height * scale,
  };
  return { spans, rules: { across: [], down: [] }, pictures: [], box, isSlanted: false };
}

/** The words that OCR found, with their places: a sheet for each page of the picture. */
export const toSheets = (hocr: string): Sheet[] =>
  findAll(parseHtml(hocr), (one) => hasClass(one, 'ocr_page')).map(toSheet);
