const FONTS = { plain: 'Helvetica', bold: 'Helvetica-Bold', italic: 'Helvetica-Oblique', mono: 'Courier' };

/**
 * Writes a PDF. Each page is a list of `[x, y, text, { size, font }]`, drawn in that order, with `y` from the top.
 * A string among them is drawn as it is.
 * `trailer`, `catalog`, `page` and `font` are added to those dictionaries, and `more` are objects from number 4 + 2 × pages.
 */
export function pdf(pages, { trailer = '', catalog = '', page = '', font = '', more = [] } = {}) {
  const escaped = (text) => text.replace(/[\\()]/g, '\\$&').replaceAll('•', '\x95');
  const draw = ([x, y, text, { size = 10, font = 'plain' } = {}]) =>
    `BT /${font} ${size} Tf ${x} ${792 - y} Td (${escaped(text)}) Tj ET`;
  const fonts = Object.entries(FONTS).map(
    ([key, name]) => `/${key} <</Type/Font/Subtype/Type1/BaseFont/${name}/Encoding/WinAnsiEncoding>>`,
  );
  const objects = [
    `<</Type/Catalog/Pages 2 0 R${catalog}>>`,
    `<</Type/Pages/Count ${pages.length}/Kids[${pages.map((_, index) => `${4 + index * 2} 0 R`).join(' ')}]>>`,
    `<</Font <<${fonts.join(' ')}${font}>>>>`,
    ...pages.flatMap((items, index) => {
      const stream = items.map((item) => (typeof item === 'string' ? item : draw(item))).join('\n');
      return [
        `<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources 3 0 R/Contents ${5 + index * 2} 0 R${page}>>`,
        `<</Length ${stream.length}>>\nstream\n${stream}\nendstream`,
      ];
    }),
    ...more,
  ];
  let body = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R${trailer}>>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + table + end, 'latin1');
}

/** Lines of text one below the other. */
export const lines = (x, y, texts, style) => texts.map((text, index) => [x, y + index * 12, text, style]);

/** A picture that covers the page. */
export const SCAN = 'q 612 0 0 792 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q';

/** A line from one point to another, with `y` from the top. */
export const rule = (x1, y1, x2, y2) => `${x1} ${792 - y1} m ${x2} ${792 - y2} l S`;
