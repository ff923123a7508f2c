import type { Traits } from './traits.js';
import { isNumeral, valueTypeOf, wordsOf } from './vocabulary.js';

const HOME = /^(\/|(\.\.\/?)+|https?:\/\/[^/]+\/?)$/;

const masked = (text: string): string => text.replace(/(?:^[+−-])?\d+(?:[.,]\d+)*/g, '0');

/** Traits, with what comparing needs worked out once. */
export function toProfile(traits: Traits) {
  const { text, column = '', label = '', heading = '', identity, attributes, names, before, after } = traits;
  const words = wordsOf(text);
  const letters = words.filter((word) => !isNumeral(word));
  const labelWords = wordsOf(label || (identity?.role === 'label' ? identity.key : ''));
  // Where the name of its item may stand.
  const keyPlaces = identity
    ? [...identity.texts, label, column]
    : [text, label, column, heading, ...before.slice(0, 2)];
  const address = attributes.href ?? attributes.src ?? attributes.action ?? '';
  return {
    traits,
    words,
    letters,
    labelWords,
    keyWords: wordsOf(identity?.key ?? ''),
    /** Every word that says what the element is for. */
    purpose: new Set([...names, ...labelWords, ...(words.length <= 8 ? letters : letters.slice(0, 1))]),
    pattern: masked(text),
    // A whole card is no price, although its short text holds one.
    valueType: identity?.role === 'own' && traits.children.includes(' ') ? undefined : valueTypeOf(text),
    address: /^(#?|javascript:.*)$/.test(address) ? '' : address,
    slug: HOME.test(address)
      ? 'index'
      : /([^/]+?)(?:\.\w{2,5})?\/?$/.exec(address.replace(/\?.*/, '').replace(/.*#/, '#'))?.[1],
    before: before.map(masked),
    after: after.map(masked),
    besideWords: wordsOf(`${before[0] ?? ''} ${after[0] ?? ''}`).filter((word) => !isNumeral(word)),
    keyPlaces,
    keyPlaceWords: [...new Set(keyPlaces)].filter(Boolean).map(wordsOf).concat([names]),
  };
}

export type Profile = ReturnType<typeof toProfile>;
