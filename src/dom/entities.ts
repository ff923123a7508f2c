import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';

const REFERENCE = /&#?\w+[;=]?/g;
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
  return (text) => (text.includes('&') ? text.replace(REFERENCE, lookUp) : text);
}

/** Decodes the character references in text. */
export const decodeEntities = remembering(decodeHTML);

/** In an attribute, `&copy=1` is part of an address and stays. */
export const decodeAttribute = remembering(decodeHTMLAttribute);
