import { squash } from '../../core/index.js';
import { decodeEntities } from '../../dom/index.js';

const LONGEST_HEADING = 1000;
const LITERAL = /(`+)(.+?)\1(?!`)|\\([!-/:-@[-`{-~])/g;
const LINK = /(!?)\[([^[\]]*)\]\((?:[^()]|\([^()]*\))*\)/g;
const TAG_OR_NOTE = /<\/?[a-z][^<>]*>|\[\^[^\]]+\]/gi;
const EMPHASIS = /(\*{1,3}|~~)(?=\S)(.+?)(?<=\S)\1|(?<![\p{L}\p{N}])(_{1,3})(?=\S)(.+?)(?<=\S)\3(?![\p{L}\p{N}])/gu;

/** The text that a line of Markdown shows. */
export function plainText(markdown: string): string {
  // Code and escaped characters wait behind numbered marks while the markup around them is removed.
  const literals: string[] = [];
  const masked = markdown
    .replaceAll('\uE000', '')
    .replace(LITERAL, (_all, _ticks, code, escaped) => `\uE000${literals.push(code?.trim() ?? escaped) - 1}\uE000`);
  const unlink = (text: string): string => text.replace(LINK, (_all, isImage, label) => (isImage ? '' : label));
  const bare = unlink(unlink(masked)).replace(TAG_OR_NOTE, '').replace(EMPHASIS, '$2$4').replace(EMPHASIS, '$2$4');
  return squash(decodeEntities(bare).replace(/\uE000(\d+)\uE000/g, (_all, index) => literals[index] ?? ''));
}

/** Reads a heading block, written with `#` or with a line below. */
export function readHeading(source: string): { level: number; heading: string } {
  const [first = '', underline] = source.split('\n');
  const line = squash(first.slice(0, LONGEST_HEADING));
  if (underline) return { level: underline.includes('=') ? 1 : 2, heading: plainText(line) };
  const level = line.search(/[^#]|$/);
  return { level, heading: plainText(line.slice(level).replace(/ #+$/, '')) };
}

/** Gives each heading of one document the anchor that GitHub would: a repeated one gets a number. */
export function createSlugger(): (heading: string) => string {
  const repeats = new Map<string, number>();
  return (heading) => {
    const base = heading
      .toLowerCase()
      .replace(/[^\p{Alphabetic}\p{M}\p{Nd}\p{Pc} -]/gu, '')
      .replaceAll(' ', '-');
    let slug = base;
    while (repeats.has(slug)) {
      const count = (repeats.get(base) ?? 0) + 1;
      repeats.set(base, count);
      slug = `${base}-${count}`;
    }
    repeats.set(slug, 0);
    return slug;
  };
}
