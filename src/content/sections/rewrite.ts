import { splitBlocks } from './blocks.js';

const CODE_SPAN = /(?<![`\\])(`{1,20})(?!`)[\s\S]{1,5000}?(?<!`)\1(?!`)/g;
const HELD = /\ufdd4(\d+)\ufdd5/g;
const DESTINATION = String.raw`<[^<>\n]{1,2000}>|(?:\\.|\([^\s()]{0,500}\)|[^\s()\\]){1,2000}`;
const BRACKET_OR_TARGET = new RegExp(
  String.raw`\\.|!?\[|\](?:(\(\s{0,9})(${DESTINATION})(?=(?:\s+(?:"[^"\n]{0,500}"|'[^'\n]{0,500}'))?\s*\)))?`,
  'g',
);
const DEFINITION = /^( {0,3}\[(?!\^)[^\]\n]{1,200}\]:[ \t]+)(\S{1,2000})(?=[ \t]*(?:["'(].*)?$)/gm;
const TAG_ADDRESS = /(?<!\\)(<(a|img)\s(?:[^<>]{0,500}?\s)?(?:href|src)=")([^"<>\s]{1,2000})(?=")/g;
const IMAGE_FILE = /\.(png|jpe?g|gif|svg|webp|avif)>?$/i;

export type LinkKind = 'link' | 'image';

/** Changes the text of Markdown, and none of its code. `change` sees a mark in place of each piece of code. */
export function mapProse(markdown: string, change: (prose: string) => string): string {
  const held: string[] = [];
  const hold = (code: string): string => `\ufdd4${held.push(code) - 1}\ufdd5`;
  const source = markdown.replace(/[\ufdd4\ufdd5]/g, '');
  let [masked, end] = ['', 0];
  for (const { kind, text, start } of splitBlocks(source)) {
    const isCode = kind === 'code' && !text.trimStart().startsWith('<!--');
    masked += source.slice(end, start) + (isCode ? hold(text) : text.replace(CODE_SPAN, hold));
    end = start + text.length;
  }
  return change(masked + source.slice(end)).replace(HELD, (_mark, index) => held[index] ?? '');
}

/** As `rewriteLinks`, for text that holds no code. */
export function rewriteProseLinks(
  prose: string,
  rewrite: (target: string, kind: LinkKind) => string | undefined,
): string {
  const replace = (written: string, kind: LinkKind): string =>
    rewrite(written.replace(/^<(.*)>$/, '$1').replace(/\\([!-/:-@[-`{-~])/g, '$1'), kind) ?? written;
  const open: LinkKind[] = [];
  return prose
    .replace(BRACKET_OR_TARGET, (match, lead: string | undefined, target: string) => {
      if (match === '[' || match === '![') open.push(match === '[' ? 'link' : 'image');
      const kind = match.startsWith(']') ? open.pop() : undefined;
      return kind && lead ? `]${lead}${replace(target, kind)}` : match;
    })
    .replace(TAG_ADDRESS, (_match, lead, name, target) => lead + replace(target, name === 'a' ? 'link' : 'image'))
    .replace(DEFINITION, (_match, lead, target) => lead + replace(target, IMAGE_FILE.test(target) ? 'image' : 'link'));
}

/** Replaces the address of each link and image. The result is written as it is; undefined leaves it alone. */
export const rewriteLinks = (
  markdown: string,
  rewrite: (target: string, kind: LinkKind) => string | undefined,
): string => mapProse(markdown, (prose) => rewriteProseLinks(prose, rewrite));

const BRACKET_OR_LINK_END = new RegExp(String.raw`\\.|!?\[|\](?:\((${DESTINATION})\))?`, 'g');

/** Numbers the links, and lists their addresses at the end. Images and links with a title stay as they are. */
export function withReferenceLinks(markdown: string): string {
  // Text such as "[1]" would become a link once that number had an address.
  const taken = new Set(markdown.match(/(?<=\[)\d+(?=\](?!\())/g));
  const labels = new Map<string, number>();
  let last = 0;
  const text = mapProse(markdown, (prose) => {
    const open: string[] = [];
    return prose.replace(BRACKET_OR_LINK_END, (match, target: string | undefined) => {
      if (match.endsWith('[') && !match.startsWith('\\')) open.push(match);
      if (!match.startsWith(']') || open.pop() !== '[' || !target || target.includes('\ufdd4')) return match;
      while (!labels.has(target)) if (!taken.has(String(++last))) labels.set(target, last);
      return `][${labels.get(target)}]`;
    });
  });
  const list = Array.from(labels, ([target, label]) => `[${label}]: ${target.replaceAll('\\|', '%7C')}`);
  return list.length > 0 ? `${text}\n\n${list.join('\n')}` : markdown;
}
