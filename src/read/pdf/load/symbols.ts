// Symbol fonts put their signs in the places of ASCII's letters, or at the same places in Unicode's private area.

const DINGBAT_FONT = /wingdings|webdings/i;
const GREEK = 'ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ';
const SYMBOLS: Record<number, string | undefined> = {
  45: '−',
  163: '≤',
  165: '∞',
  174: '→',
  176: '°',
  177: '±',
  179: '≥',
  180: '×',
  183: '•',
  185: '≠',
  187: '≈',
};
const DINGBATS: Record<number, string | undefined> = {
  32: ' ',
  111: '☐',
  113: '☐',
  114: '☐',
  120: '☒',
  168: '☐',
  224: '→',
  251: '✗',
  252: '✓',
  253: '☒',
  254: '☑',
};

/** How to read the signs of a font that needs it. */
export function symbolsOf(font: string): ((code: number) => string | undefined) | undefined {
  const placeOf = (code: number): number => (code >> 8 === 0xf0 ? code & 0xff : code);
  if (DINGBAT_FONT.test(font)) return (code) => (placeOf(code) > 255 ? undefined : (DINGBATS[placeOf(code)] ?? '•'));
  if (!/symbol/i.test(font)) return undefined;
  return (code) => {
    const place = placeOf(code);
    return place === code
      ? undefined
      : (SYMBOLS[place] ?? GREEK[place - 65] ?? (place < 65 ? String.fromCharCode(place) : undefined));
  };
}
