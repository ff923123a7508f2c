// Small pieces of Markdown, for readers that write it directly.
import { escapeHtml } from '../../core/index.js';
import { escapeUrl } from '../../markdown/index.js';

export const joinBlocks = (blocks: (string | false | undefined)[]): string => blocks.filter(Boolean).join('\n\n');

export const escapeProse = (text: string): string =>
  text.replace(/[\\`*[\]]|<(?=[\w/!?])|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)|~(?=~)/gu, '\\$&');

export function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  const [ticks, gap] = ['`'.repeat(longest + 1), longest > 0 ? ' ' : ''];
  return text ? ticks + gap + text.replace(/\s*\n\s*/g, ' ') + gap + ticks : '';
}

export const bold = (markdown: string): string => (!markdown || markdown.includes('**') ? markdown : `**${markdown}**`);

export const link = (markdown: string, href: string): string =>
  /^\s*(?:javascript|vbscript|data):/i.test(href) ? markdown : `[${markdown}](${escapeUrl(href)})`;

export const anchor = (id: string): string => `<a id="${escapeHtml(id)}"></a>`;

export const heading = (level: number, markdown: string): string => `${'#'.repeat(Math.min(level, 6))} ${markdown}`;

export const quote = (markdown: string): string => markdown.replace(/^(?=.)/gm, '> ').replace(/^$/gm, '>');

export const callout = (kind: string, title: string, markdown: string): string =>
  quote(`${`[!${kind}] ${title}`.trim()}\n${markdown}`.trim());

export const item = (marker: string, markdown: string): string =>
  `${marker} ${markdown.replace(/\n(?=.)/g, `\n${' '.repeat(marker.length + 1)}`)}`.trimEnd();

export const list = (items: string[]): string => items.join(items.some((one) => one.includes('\n\n')) ? '\n\n' : '\n');

/** Takes Markdown for each cell. The first row is the header. */
export function table(rows: string[][]): string {
  const width = rows.reduce((most, { length }) => Math.max(most, length), 1);
  const inCell = (cell = ''): string =>
    cell
      .replace(/^(`{3,}).*\n([\s\S]*?)\n\1$/gm, (_all, _fence, lines: string) => lines.split('\n').map(code).join('\n'))
      .replace(/\n+/g, '<br>')
      .replaceAll('|', '\\|');
  const [head, ...body] = rows.map(
    (row) => `| ${Array.from({ length: width }, (_, at) => inCell(row[at])).join(' | ')} |`,
  );
  return head ? [head, `|${' --- |'.repeat(width)}`, ...body].join('\n') : '';
}

export const indentOf = (line: string): number => line.search(/\S/);

/** Without the indent that all the lines share, and without blank lines at either end. */
export function dedent(lines: string[]): string[] {
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, indentOf(line)) : least), Infinity);
  const [first, last] = [lines.findIndex((line) => line.trim()), lines.findLastIndex((line) => line.trim())];
  return first < 0 ? [] : lines.slice(first, last + 1).map((line) => line.slice(indent));
}
