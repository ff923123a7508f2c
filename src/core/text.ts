/** Makes one line of a text: without control characters, trimmed, and with one space for each run of white space. */
export const squash = (text: string): string =>
  withoutControls(text)
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .trim();

export const isBlank = (text: string): boolean => !/\S/.test(text);

const [UNKNOWN, BETWEEN, LETTER, APOSTROPHE, WHOLE_WORD] = [0, 1, 2, 3, 4];
/** What each UTF-16 unit is to a word, worked out when it is first met. */
const ROLES = new Uint8Array(0x10000);

function roleOf(character: string): number {
  if (/['’]/.test(character)) return APOSTROPHE;
  if (/[\u3041-\u30fa\u3400-\u9fff\uf900-\ufaff]/.test(character)) return WHOLE_WORD;
  const isLetter = character < '\x80' ? /[a-z\d]/i.test(character) : /[\p{L}\p{N}\p{M}]/u.test(character);
  return isLetter ? LETTER : BETWEEN;
}

/** Counts the words of a text that comes in parts. Han and kana are written without spaces, so each counts as one. */
export class WordCounter {
  count = 0;
  #previous = BETWEEN;

  add(text: string): this {
    let { count } = this;
    let previous = this.#previous;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (ROLES[code] === UNKNOWN) ROLES[code] = roleOf(String.fromCharCode(code));
      const role = ROLES[code] as number;
      if (role === APOSTROPHE) continue;
      if (role === WHOLE_WORD || (role === LETTER && previous !== LETTER)) count++;
      previous = role;
    }
    this.count = count;
    this.#previous = previous;
    return this;
  }
}

export const countWords = (text: string): number => new WordCounter().add(text).count;

/** "1 page", "2 pages". */
export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Makes text safe to place in HTML or XML, between tags or in a double-quoted attribute. */
export const escapeHtml = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

/** Makes text match itself in a regular expression. */
export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Removes the control characters that could drive a terminal. Tabs and line ends stay. */
export const withoutControls = (text: string): string =>
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are the subject
  text.replace(/[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f]/g, '');
