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
