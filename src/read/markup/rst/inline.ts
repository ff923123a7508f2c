import { squash } from '../../../core/index.js';
import { writeRole } from '../roles.js';
import type { SphinxPage } from '../sphinx.js';
import { code, escapeProse, link } from '../write.js';

const between = (open: string, name: string, close: string, sign = '[^]'): string =>
  `${open}(?<${name}>(?!\\s)${sign}{1,2000}?(?<!\\s))${close}`;
const TICKED = '(?:[^`\\\\]|\\\\[^])';
const NAME = String.raw`[\p{L}\p{N}]{1,80}(?:[-_.+][\p{L}\p{N}]{1,80}){0,12}`;
const FORMS = [
  between('``', 'literal', '``'),
  between(String.raw`(?::(?<role>[\w.+:-]{1,60}):)?\x60`, 'text', String.raw`\x60(?<end>__?|:[\w-]+:)?`, TICKED),
  between('_`', 'target', '`', TICKED),
  between(String.raw`\*\*`, 'strong', String.raw`\*\*`),
  between(String.raw`\*(?!\*)`, 'emphasis', String.raw`\*`, '[^*]'),
  between(String.raw`\|`, 'substitution', String.raw`\|(?<linked>__?)?`, '[^|]'),
  String.raw`\[(?<note>#[\w-]*|\*|[\w.-]+)\]_`,
  String.raw`(?<url>https?:\/\/[^\s<>\x60]*[\w/=#])`,
  `(?<word>${NAME})(?<marks>__?)`,
];
/** Markup starts after a space or an opening sign, and ends before a space or a closing one. */
const MARKUP = new RegExp(
  String.raw`\\(?<escaped>[^])|(?<![^\s\p{Ps}\p{Pi}\p{Pd}'"<:/,])(?:${FORMS.join('|')})(?![^\s\p{Pe}\p{Pf}\p{Pd}\p{Po}>])(?![*])`,
  'gu',
);

export const targetName = (name: string): string =>
  squash(name)
    .toLowerCase()
    .replace(/^`|`$|\\/g, '');

/** A footnote without a label of its own is numbered by its place. */
export const noteLabel = (label: string, count: () => number): string =>
  /^[#*]$/.test(label) ? `auto-${count()}` : label.replace('#', '');

function addressOf(name: string, page: SphinxPage): string | undefined {
  let address = page.targets.get(targetName(name));
  for (let step = 0; step < 5 && address && /^[^/]+_$/.test(address); step++)
    address =
      page.targets.get(targetName(address.slice(0, -1))) ??
      page.surroundings?.label(targetName(address.slice(0, -1)))?.href;
  return address ?? page.surroundings?.label(targetName(name))?.href;
}

function writeReference(label: string, name: string, marks: string, page: SphinxPage): string | undefined {
  const address = marks === '__' ? page.anonymous.shift() : addressOf(name, page);
  return address ? link(label, address) : undefined;
}

function writeLink(text: string, marks: string, page: SphinxPage): string {
  const [, title = '', embedded] = /^([\s\S]*?)\s*<([^<>]+)>$/.exec(text) ?? [];
  const label = escapeProse(squash(embedded ? title || embedded : text).replace(/\\(.)/g, '$1'));
  if (!embedded) return writeReference(label, text, marks, page) ?? label;
  if (/^[^/]+_$/.test(embedded)) return writeReference(label, embedded.slice(0, -1), '_', page) ?? label;
  const address = embedded.replace(/\s+/g, '').replace(/^(?=[^:/@]+@)/, 'mailto:');
  if (marks === '_') page.targets.set(targetName(title), address);
  return link(label, address);
}

function writeMarkup(all: string, groups: Record<string, string | undefined>, page: SphinxPage): string {
  const {
    escaped,
    literal,
    role,
    text,
    end = '',
    target,
    strong,
    emphasis,
    substitution,
    linked,
    note,
    url,
    word,
    marks = '',
  } = groups;
  const plain = (inner: string): string => escapeProse(inner.replace(/\\(.)/g, '$1'));
  if (escaped) return escapeProse(escaped.trim());
  if (literal) return code(literal);
  if (text && end.startsWith('_')) return writeLink(text, end, page);
  if (text) return role || end ? writeRole(role ?? end.slice(1, -1), text, page) : code(text);
  if (strong) return `**${plain(strong)}**`;
  if (emphasis) return `*${plain(emphasis)}*`;
  if (note) return `[^${noteLabel(note, () => ++page.footnotes.marks)}]`;
  if (word) return (/[^_]$/.test(word) && writeReference(escapeProse(word), word, marks, page)) || escapeProse(all);
  if (!substitution) return url ?? plain(target ?? '');
  const own = page.substitutions.get(substitution.toLowerCase());
  const shared = page.surroundings?.substitution(substitution);
  const write = own ?? (shared === undefined ? undefined : () => writeInline(shared, page));
  const value = write ? page.nested(write, () => '', 2000) : escapeProse(`|${substitution}|`);
  return (linked && writeReference(value, substitution, linked, page)) || value;
}

export function writeInline(source: string, page: SphinxPage): string {
  const text = source.replace(/ *\n */g, ' ');
  let [markdown, done] = ['', 0];
  for (const { 0: all, groups = {}, index } of text.matchAll(MARKUP)) {
    markdown += escapeProse(text.slice(done, index)) + writeMarkup(all, groups, page);
    done = index + all.length;
  }
  return (markdown + escapeProse(text.slice(done))).trim();
}
