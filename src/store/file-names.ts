const MAX_NAME_BYTES = 120;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;

/** Turns any text into one file or folder name that is valid on Windows, macOS and Linux. Different texts may meet. */
export function safeFileName(text: string): string {
  const name = text.normalize('NFC').replace(/[^\p{L}\p{N}\p{M}._+@=-]+/gu, '-');
  const short = Buffer.from(name)
    .subarray(0, MAX_NAME_BYTES)
    .toString()
    .replace(/\ufffd$/, '');
  return short.replace(/^[.-]+|[.-]+$/g, '').replace(RESERVED_ON_WINDOWS, '$1_') || '_';
}

/** Coding agents obey Markdown files of these names, on macOS and Windows in any letter case. */
const READ_BY_AGENTS = /^(agents?|claude|gemini|qwen|warp|crush|skill)(\.(local|override))?$/i;

/** The name, without its ending, for a Markdown file that holds a stranger's text. */
export const harmlessStem = (stem: string): string => stem.replace(READ_BY_AGENTS, '$&_');
