import { fencedCode } from '../../markdown/index.js';
import type { Directive, WriteDirective } from './directive.js';
import type { SphinxPage } from './sphinx.js';
import { code, dedent, indentOf } from './write.js';

const LANGUAGES: Record<string, string | undefined> = { py: 'python', rs: 'rust', yml: 'yaml', txt: '' };

export function languageOfFile(path: string): string {
  const ending = /\.(\w{1,10})$/.exec(path)?.[1] ?? '';
  return LANGUAGES[ending] ?? ending;
}

/** The lines of a Python definition, such as `Timer.start`. */
function definitionIn(lines: string[], name: string): string[] {
  return name.split('.').reduce((within, part) => {
    const start = within.findIndex((line) => /^\s*(?:async )?(?:def|class) (\w+)/.exec(line)?.[1] === part);
    const indent = indentOf(within[start] ?? '');
    const end = within.findIndex((line, at) => at > start && /^\s*[^\s)]/.test(line) && indentOf(line) <= indent);
    return start < 0 ? [] : within.slice(start, end < 0 ? undefined : end);
  }, lines);
}

/** The part of a file that a directive's options choose. */
function chosenPart(text: string, options: Directive['options']): string[] {
  let lines = text.split(/\r\n?|\n/);
  if (options.has('pyobject')) lines = definitionIn(lines, options.get('pyobject') ?? '');
  const lineOf = (option: string): number => {
    const mark = options.get(option)?.replace(/^(["'])(.*)\1$/, '$2');
    return mark ? lines.findIndex((line) => line.includes(mark)) : -1;
  };
  lines = lines.slice(Number(options.get('start-line') ?? 0), Number(options.get('end-line') ?? Infinity));
  lines = lines.slice(Math.max(lineOf('start-after') + 1, lineOf('start-at')));
  const end = lineOf('end-at') >= 0 ? lineOf('end-at') + 1 : lineOf('end-before');
  if (end >= 0) lines = lines.slice(0, end);
  const ranges = options
    .get('lines')
    ?.split(',')
    .map((range) => range.split('-').map((bound) => bound.trim()));
  return ranges?.flatMap(([from, to = from]) => lines.slice(Number(from || 1) - 1, Number(to || Infinity))) ?? lines;
}

export const lacksFile = (path: string, page: SphinxPage): string =>
  page.lacks('An included file is missing', path, code(path));

export const writeInclude: WriteDirective = ({ name, argument, options, syntax }, page) => {
  // These hold only the names of special characters.
  if (argument.startsWith('<')) return '';
  const file = page.surroundings?.include(argument, page.file);
  if (!file) return lacksFile(argument, page);
  const lines = chosenPart(file.text, options);
  const isCode = name === 'literalinclude' || options.has('literal') || options.has('code');
  function write(): string {
    if (isCode)
      return fencedCode(
        dedent(lines).join('\n'),
        options.get('language') || options.get('code') || languageOfFile(argument),
      );
    const outer = page.file;
    page.file = file?.path;
    const own = argument.endsWith('.md') ? page.syntaxes.myst : argument.endsWith('.rst') ? page.syntaxes.rst : syntax;
    const markdown = own.blocks(lines, page);
    page.file = outer;
    return markdown;
  }
  return file.path === page.file ? '' : page.nested(write, () => lacksFile(argument, page), file.text.length + 1000);
};
