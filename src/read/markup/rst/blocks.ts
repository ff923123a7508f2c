import { escapeLineStart, fencedCode } from '../../../markdown/index.js';
import { type Directive, splitOptions } from '../directive.js';
import { writeDirective } from '../directives.js';
import type { SphinxPage, Syntax } from '../sphinx.js';
import { anchor, bold, code, dedent, heading, item, joinBlocks, list, quote, table } from '../write.js';
import { noteLabel, targetName, writeInline } from './inline.js';
import { readTable } from './tables.js';

const RULE = /^([!-/:-@[-`{-~])\1+$/;
const BULLET = /^[-*+•](?: +|$)/;
const NUMBER = /^(?:\((\d+|#|[a-z])\)|(\d+|#|[a-z])[.)]) +/;
const FIELD = /^:((?:[^:`\\]|\\.){1,200}):(?: +|$)/;
const OPTION = /^--?[a-z][\w-]*(?:[ =][\w<>[\]-]+)?(?:, --?[\w-]+(?:[ =][\w<>[\]-]+)?)*(?: {2,}|$)/i;
const DIRECTIVE = /^\.\. +(?:\|([^|]+)\| +)?([\w:.+-]+?) ?::(?: +|$)/;
const TARGET = /^(?:\.\. +_(`[^`]+`|(?:[^:\\]|\\.)+):|__)(?: +|$)/;
const NOTE = /^\.\. +\[([^\]\s]+)\](?: +|$)/;
/** Directives that take no argument, whose content may follow without a blank line. */
const NO_ARGUMENT = /^(?:toctree|autosummary|glossary|parsed-literal|math|code(?:-block)?|sourcecode|raw)$/;
const NEEDS_ARGUMENT = /(?:image|figure|include|function|method|class)$/;

/** The Markdown of a block, and the line after it. */
type Block = [markdown: string, end: number];
type Read = (lines: string[], at: number, page: SphinxPage) => Block | undefined;

/** The line after the indented lines that start at `at`. */
function indentedEnd(lines: string[], at: number): number {
  let end = at;
  while (end < lines.length && !/^\S/.test(lines[end] ?? '')) end++;
  return end;
}

/** What follows a marker: the rest of its line and the indented lines below. */
function hanging(lines: string[], at: number, marker: number, isAligned = false): [body: string[], end: number] {
  const end = indentedEnd(lines, at + 1);
  const [first, rest] = [(lines[at] ?? '').slice(marker), lines.slice(at + 1, end)];
  const fits = isAligned && first && rest.every((line) => !line.slice(0, marker).trim());
  return [
    [first, ...(fits ? rest.map((line) => line.slice(marker)) : [...(rest[0] === '' ? [''] : []), ...dedent(rest)])],
    end,
  ];
}

function toDirective(name: string, [first = '', ...rest]: string[]): Directive {
  const isBare = NO_ARGUMENT.test(name) || (first === '' && !NEEDS_ARGUMENT.test(name));
  const headEnd = isBare ? 0 : rest.findIndex((line) => line === '' || /^:[\w-]+:(?: |$)/.test(line));
  const head = rest.slice(0, headEnd < 0 ? undefined : headEnd);
  const argument = [first, ...head].join('\n').trim();
  return { name, argument, ...splitOptions(rest.slice(head.length)), syntax: RST };
}

const readTitle: Read = (lines, at, page) => {
  const [first = '', second = '', third = ''] = lines.slice(at, at + 3);
  const isOverlined = RULE.test(first) && second !== '' && third[0] === first[0] && RULE.test(third);
  const isUnderlined =
    /^\S/.test(first) && !RULE.test(first) && RULE.test(second) && second.length >= Math.min(4, first.length);
  if (!isOverlined && !isUnderlined)
    return RULE.test(first) && first.length >= 4 && !second ? ['---', at + 1] : undefined;
  const style = isOverlined ? first.slice(0, 2) : second.slice(0, 1);
  if (!page.styles.includes(style)) page.styles.push(style);
  page.level = page.styles.indexOf(style) + 1;
  return [heading(page.level, writeInline(isOverlined ? second : first, page)), at + (isOverlined ? 3 : 2)];
};

/** Directives, link targets, footnotes and comments. */
const readExplicit: Read = (lines, at, page) => {
  const line = lines[at] ?? '';
  if (!/^(?:\.\.|__)(?: |$)/.test(line)) return undefined;
  if (line === '..' && !lines[at + 1]) return ['', at + 1];
  const [directive, target, note] = [DIRECTIVE.exec(line), TARGET.exec(line), NOTE.exec(line)];
  const [body, end] = hanging(lines, at, (directive ?? target ?? note)?.[0].length ?? 0);
  if (directive && !directive[1])
    return [writeDirective(toDirective(directive[2]?.toLowerCase() ?? '', body), page), end];
  if (target?.[1] && !body.join('')) return [anchor(targetName(target[1])), end];
  if (!note) return ['', end];
  const label = noteLabel(note[1] ?? '', () => ++page.footnotes.notes);
  return [`[^${label}]: ${writeBlocks(body, page).replace(/\n(?=.)/g, '\n    ')}`, end];
};

/** Reads items for as long as their marker matches. */
const listOf =
  (
    marker: RegExp,
    write: (found: RegExpExecArray, markdown: string, index: number, first: RegExpExecArray) => string,
  ): Read =>
  (lines, at, page) => {
    const [items, first] = [[] as string[], marker.exec(lines[at] ?? '')];
    const next = lines[at + 1] ?? '';
    // A sentence may begin as a numbered item does.
    if (!first || ((marker === NUMBER || marker === OPTION) && /^\S/.test(next) && !marker.test(next)))
      return undefined;
    let end = at;
    for (let found: RegExpExecArray | null = first; found; found = marker.exec(lines[end] ?? '')) {
      const [body, after] = hanging(lines, end, found[0].length, marker === BULLET || marker === NUMBER);
      items.push(write(found, writeBlocks(body, page), items.length, first));
      end = after;
    }
    return [list(items.filter(Boolean)), end];
  };

function writeField([, field = '']: RegExpExecArray, markdown: string): string {
  const [kind = '', ...words] = field.replaceAll('\\', '').split(' ');
  const name = code(words.at(-1) ?? '');
  if (/^(?:orphan|tocdepth|nosearch|nocomments|meta|hide-toc)$/.test(kind)) return '';
  const type = words.length > 1 ? ` (${code(words.slice(0, -1).join(' '))})` : '';
  const labels: Record<string, string> = { type: `Type of ${name}`, rtype: 'Return type', return: 'Returns' };
  const other = [kind.replace(/^./, (initial) => initial.toUpperCase()), code(words.join(' '))].join(' ').trim();
  const label =
    /^(?:param|parameter|arg|key|keyword|[ic]?var)$/.test(kind) && name
      ? name + type
      : Object.hasOwn(labels, kind)
        ? labels[kind]
        : other;
  return item('-', `${label}:${/^[-`>]{2}|^- /.test(markdown) ? '\n\n' : ' '}${markdown}`);
}

const readParagraph: Read = (lines, at, page) => {
  let end = at + 1;
  while (/^\S/.test(lines[end] ?? '')) end++;
  const text = lines.slice(at, end).join('\n');
  const after = indentedEnd(lines, end);
  const indented = dedent(lines.slice(end, after));
  if (text.endsWith('::')) {
    const lead = escapeLineStart(writeInline(text.replace(/(?:^|\s)::$|:$/, ''), page));
    const language = indented[0]?.startsWith('>>>') ? 'pycon' : page.language;
    return [joinBlocks([lead, indented.length > 0 && fencedCode(indented.join('\n'), language)]), after];
  }
  const written = escapeLineStart(writeInline(text, page));
  if (!lines[end]) return [written, end];
  // An indented line right below one line makes it a term.
  return [joinBlocks([end === at + 1 ? bold(written) : written, writeBlocks(indented, page)]), after];
};

const READERS: Read[] = [
  readTitle,
  (lines, at, page) => {
    if (!lines[at]?.startsWith(' ')) return undefined;
    const end = indentedEnd(lines, at);
    const inner = dedent(lines.slice(at, end));
    const markdown = writeBlocks(inner, page);
    // Authors indent lists, tables and code for looks.
    return [/^(?:[-|#>] |\d+\. |```|##|\*\*|<a )/.test(markdown) || !markdown ? markdown : quote(markdown), end];
  },
  readExplicit,
  (lines, at, page) => {
    const { rows, hasHeader, end = 0 } = readTable(lines, at) ?? {};
    const cells = rows?.map((row) => row.map((cell) => writeBlocks(cell, page)));
    return cells?.length ? [table(hasHeader ? cells : [[], ...cells]), end] : undefined;
  },
  listOf(BULLET, (_found, markdown) => item('-', markdown)),
  listOf(NUMBER, (_found, markdown, index, first) => item(`${(Number(first[1] ?? first[2]) || 1) + index}.`, markdown)),
  listOf(FIELD, writeField),
  listOf(OPTION, ([flags], markdown) => item('-', [code(flags.trim()), markdown].filter(Boolean).join(': '))),
  (lines, at, page) => {
    if (!/^(?:>>>|\|)(?: |$)/.test(lines[at] ?? '')) return undefined;
    const blank = lines.indexOf('', at);
    const text = lines.slice(at, blank < 0 ? undefined : blank).join('\n');
    const verses = () =>
      text
        .split(/^\|(?: |$)/m)
        .map((line) => writeInline(line, page))
        .filter(Boolean);
    return [text.startsWith('>') ? fencedCode(text, 'pycon') : verses().join('\\\n'), blank < 0 ? lines.length : blank];
  },
  readParagraph,
];

function writeBlocks(lines: string[], page: SphinxPage): string {
  function write(): string {
    const blocks: string[] = [];
    for (let at = 0; at < lines.length; ) {
      let block: Block | undefined = lines[at] ? undefined : ['', at + 1];
      for (const read of READERS) block ??= read(lines, at, page);
      blocks.push(block?.[0] ?? '');
      at = Math.max(block?.[1] ?? 0, at + 1);
    }
    return joinBlocks(blocks);
  }
  return page.nested(write, () => fencedCode(lines.join('\n'), ''));
}

/** Links and substitutions may be defined after their use. */
function learnDefinitions(lines: string[], page: SphinxPage): void {
  for (const [at, line] of lines.entries()) {
    if (!/^ *(?:\.\. +[_|]|__ )/.test(line)) continue;
    const indent = line.search(/\S/);
    let end = at + 1;
    while (end < at + 30 && (lines[end]?.search(/\S/) ?? 0) > indent) end++;
    const own = lines.slice(at, end).map((one) => one.slice(indent));
    const [target, directive] = [TARGET.exec(own[0] ?? ''), DIRECTIVE.exec(own[0] ?? '')];
    const [body] = hanging(own, 0, (target ?? directive)?.[0].length ?? 0);
    const address = /_$/.test(body.join('')) ? body.join(' ') : body.join('').replace(/[\s\\]+/g, '');
    if (target && (target[1] ?? '_') === '_') page.anonymous.push(address);
    else if (target && address) page.targets.set(targetName(target[1] ?? ''), address);
    const [, name, kind = ''] = directive ?? [];
    const unicode = () =>
      body
        .join(' ')
        .replace(/ \.\. .*| :\w+:.*/g, '')
        .replace(/\s*(?:0x|U\+|\\[xu])([\da-f]{2,5})\s*/gi, (_all, hex) =>
          String.fromCodePoint(Number.parseInt(hex, 16)),
        );
    const write = () =>
      kind === 'replace'
        ? writeInline(body.join(' '), page)
        : kind === 'unicode'
          ? unicode()
          : writeDirective(toDirective(kind, body), page);
    if (name) page.substitutions.set(name.toLowerCase(), write);
  }
}

/** Tabs stop at every eighth column. */
const withoutTabs = (line: string): string =>
  line.includes('\t') ? line.split('\t').reduce((done, part) => done + ' '.repeat(8 - (done.length % 8)) + part) : line;

const RST: Syntax = { inline: writeInline, blocks: writeBlocks };

/** The syntax for a whole text, whose lines are as a file has them. */
export const RST_TEXT: Syntax = {
  inline: writeInline,
  blocks(written, page) {
    const lines = written.map((line) => withoutTabs(line).trimEnd());
    learnDefinitions(lines, page);
    return writeBlocks(lines, page);
  },
};
