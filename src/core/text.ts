/** Trims, and turns each run of white space into one space. */
export const squash = (text: string): string => text.replace(/\s+/g, ' ').trim();

export const isBlank = (text: string): boolean => !/\S/.test(text);

const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}\p{M}'’]){1,200}/gu;

/** Counts words. Han and kana are written without spaces, so each character counts as one. */
export function countWords(text: string): number {
  let count = 0;
  WORD.lastIndex = 0;
  while (WORD.test(text)) count++;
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
