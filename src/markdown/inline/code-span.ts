export function longestBacktickRun(text: string): number {
  let longest = 0;
  for (let start = text.indexOf('`'); start >= 0; ) {
    let end = start;
    while (text[end] === '`') end++;
    longest = Math.max(longest, end - start);
    start = text.indexOf('`', end);
  }
  return longest;
}

export function codeSpan(code: string): string {
  const fence = '`'.repeat(longestBacktickRun(code) + 1);
  const pad = code.startsWith('`') || code.endsWith('`') || (code.startsWith(' ') && code.endsWith(' ')) ? ' ' : '';
  return `${fence}${pad}${code}${pad}${fence}`;
}

/** In a table, parsers disagree on a backslash before an escaped pipe, and a code span has no other spelling for it. */
export const codeSpanInCell = (code: string): string =>
  code.includes('\\|')
    ? `<code>${code.replace(/[^\p{L}\p{N}]/gu, (one) => `&#${one.codePointAt(0)};`)}</code>`
    : codeSpan(code);
