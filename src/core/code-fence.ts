/** The run of backticks or tildes that opens a code block in Markdown, for use in a larger pattern. */
export const FENCE_MARKS = '`{3,}(?=[^`]*$)|~{3,}';

const OPENING = new RegExp(`^\\s*(${FENCE_MARKS})`);

/** The marks with which a line opens a code block, if it does. */
export const fenceOpenedBy = (line: string): string | undefined => OPENING.exec(line)?.[1];

export function closesFence(line: string, fence: string): boolean {
  const marks = line.trim();
  return marks.startsWith(fence) && marks.replaceAll(fence.charAt(0), '') === '';
}

/** The lines that stand outside code blocks. */
export function proseLines(markdown: string): string[] {
  let fence: string | undefined;
  return markdown.split(/\r\n?|\n/).filter((line) => {
    const wasOpen = fence !== undefined;
    fence = fence === undefined ? fenceOpenedBy(line) : closesFence(line, fence) ? undefined : fence;
    return !wasOpen && fence === undefined;
  });
}
