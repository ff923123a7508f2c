/** A superscript or subscript where no markup can stand, as in code: `10^5`, `2^(n+1)`, `x_i`. */
export function scriptText(tag: string, text: string): string {
  // An ordinal's ending, a sign such as ® and a mark in brackets read the same on the line.
  if (!/[\p{L}\p{N}]/u.test(text) || /^(?:st|nd|rd|th|TM|\[.*\])$/.test(text)) return text;
  return (tag === 'sup' ? '^' : '_') + (/^(?:[-−]?[\p{L}\p{N}]+|\(.*\))$/u.test(text) ? text : `(${text})`);
}
