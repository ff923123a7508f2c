// Hundredths of a token. They err a little on the high side, so that a budget holds.
const PER_LETTER = 24;
const PER_DIGIT = 50;
const PER_MARK = 55;
const PER_SPACE = 15;
const PER_FOREIGN_LETTER = 35;
const PER_IDEOGRAPH = 80;
const FIRST_IDEOGRAPH = 0x2e80;

function weightOf(code: number): number {
  if (code > 127) return code >= FIRST_IDEOGRAPH ? PER_IDEOGRAPH : PER_FOREIGN_LETTER;
  if ((code | 32) >= 97 && (code | 32) <= 122) return PER_LETTER;
  if (code >= 48 && code <= 57) return PER_DIGIT;
  return code === 32 ? PER_SPACE : PER_MARK;
}

/** About how many tokens a language model makes of a text. Two texts joined never cost more than the two apart. */
export function estimateTokens(text: string): number {
  let hundredths = 0;
  for (let index = 0; index < text.length; index++) hundredths += weightOf(text.charCodeAt(index));
  return Math.ceil(hundredths / 100);
}
