import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';

const REFERENCE = /&#?\w+[;=]?/y;
const MOST_REMEMBERED = 2000;
const LONGEST_REMEMBERED = 12;

/** Pages use the same few references over and over, so each is decoded once. */
function remembering(decode: (reference: string) => string): (text: string) => string {
  const known = new Map<string, string>();
  function lookUp(reference: string): string {
    let text = known.get(reference);
    if (text === undefined) {
      text = decode(reference);
      if (known.size === MOST_REMEMBERED) known.clear();
      if (reference.length <= LONGEST_REMEMBERED) known.set(reference, text);
    }
    return text;
  }
  return (text) => {
    let decoded = '';
    let from = 0;
    for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', at + 1)) {
      REFERENCE.lastIndex = at;
      if (!REFERENCE.test(text)) continue;
      const end = REFERENCE.lastIndex;
      decoded += text.slice(from, at) + lookUp(text.slice(at, end));
      from = end;
    }
    return decoded + text.slice(from);
  };
}

/** Decodes the character references in text. */
export const decodeEntities = remembering(decodeHTML);

/** In an attribute, `&copy=1` is part of an address and stays. */
export const decodeAttribute = remembering(decodeHTMLAttribute);
