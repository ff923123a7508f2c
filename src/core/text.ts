/** Trims, and turns each run of white space into one space. */
export const squash = (text: string): string => text.replace(/\s{2,}|[^\S ]/g, ' ').trim();

export const isBlank = (text: string): boolean => !/\S/.test(text);

const isUnspaced = (code: number): boolean =>
  (code >= 0x3041 && code <= 0x30fa) || (code >= 0x3400 && code <= 0x9fff) || (code >= 0xf900 && code <= 0xfaff);

function isInWord(code: number): boolean {
  if (code < 0x80) return ((code | 32) >= 97 && (code | 32) <= 122) || (code >= 48 && code <= 57);
  return /[\p{L}\p{N}\p{M}]/u.test(String.fromCharCode(code));
}

/** Counts words. Han and kana are written without spaces, so each character counts as one. */
export function countWords(text: string): number {
  let count = 0;
  let isInside = false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x27 || code === 0x2019) continue; // An apostrophe does not end a word.
    const wasInside = isInside;
    isInside = !isUnspaced(code) && isInWord(code);
    if (isUnspaced(code) || (isInside && !wasInside)) count++;
  }
  return count;
}

/** "1 page", "2 pages". */
export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Makes text safe to place in HTML or XML, between tags or in a double-quoted attribute. */
export const escapeHtml = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

/** Removes the control characters that could drive a terminal. Tabs and line ends stay. */
export const withoutControls = (text: string): string =>
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are the subject
  text.replace(/[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f]/g, '');
