import { type Engine, listOf } from './engine.js';

const FORMATS = { grey: 1, bgr: 2, bgrx: 3, bgra: 4 };
const CMYK = 3;
const DOTS_PER_POINT = 300 / 72;
const MAX_DOTS = 16_000_000;
const WITH_ANNOTATIONS = 1;

function toPng(engine: Engine, bitmap: number): Buffer | undefined {
  const { call } = engine;
  const [width, height, stride] = [
    call.FPDFBitmap_GetWidth(bitmap),
    call.FPDFBitmap_GetHeight(bitmap),
    call.FPDFBitmap_GetStride(bitmap),
  ];
  const format = call.FPDFBitmap_GetFormat(bitmap);
  const source = engine.take(call.FPDFBitmap_GetBuffer(bitmap), stride * height);
  const [step, spread] = [Math.min(4, format === FORMATS.grey ? 1 : format + 1), format === FORMATS.grey ? 0 : 1];
  const rgba = new Uint8Array(width * height * 4).fill(255);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0, from = y * stride; x < width; x++, from += step, to += 4) {
      for (let part = 0; part < 3; part++) rgba[to + part] = source[from + (2 - part) * spread] ?? 0;
      if (format === FORMATS.bgra) rgba[to + 3] = source[from + 3] ?? 255;
    }
  }
  const input = engine.put(rgba);
  const length = call.EPDF_PNG_EncodeRGBA(input, width, height, width * 4, 6, engine.out);
  const output = engine.integer(0);
  call.free(input);
  if (!length) return undefined;
  const png = engine.take(output, length);
  call.free(output);
  return png;
}

/** A photograph as the JPEG that it is stored as, and any other picture as a PNG. */
export function readPicture(engine: Engine, document: number, page: number, image: number): Uint8Array | undefined {
  const { call } = engine;
  call.FPDFImageObj_GetImageMetadata(image, page, engine.out);
  const [width, height, colours] = [engine.integer(0), engine.integer(1), engine.integer(5)];
  const filters = listOf(call.FPDFImageObj_GetImageFilterCount(image), (index) =>
    engine.text((...room) => call.FPDFImageObj_GetImageFilter(image, index, ...room), 'utf8'),
  );
  if (filters.join() === 'DCTDecode' && colours !== CMYK)
    return engine.bytes((...room) => call.FPDFImageObj_GetImageDataRaw(image, ...room));
  if (width * height > MAX_DOTS * 2) return undefined;
  // It is drawn, with its mask, at the size that its matrix gives. This one keeps every dot.
  call.FPDFImageObj_SetMatrix(image, width, 0, 0, height, 0, 0);
  const bitmap = call.FPDFImageObj_GetRenderedBitmap(document, page, image);
  const bytes = bitmap ? toPng(engine, bitmap) : undefined;
  call.FPDFBitmap_Destroy(bitmap);
  return bytes;
}

/** Draws a page in shades of grey, finely enough for OCR, as a PGM file. */
export function scanPage(engine: Engine, page: number): Uint8Array {
  const { call } = engine;
  const [wide, high] = [call.FPDF_GetPageWidthF(page), call.FPDF_GetPageHeightF(page)];
  const scale = Math.min(DOTS_PER_POINT, Math.sqrt(MAX_DOTS / (wide * high)));
  const [width, height] = [Math.ceil((wide * scale) / 4) * 4, Math.ceil(high * scale)];
  const bitmap = call.FPDFBitmap_CreateEx(width, height, FORMATS.grey, 0, 0);
  call.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, -1);
  call.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, WITH_ANNOTATIONS);
  const pixels = engine.take(call.FPDFBitmap_GetBuffer(bitmap), width * height);
  call.FPDFBitmap_Destroy(bitmap);
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]);
}
