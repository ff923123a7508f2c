import type { SphinxPage, Syntax } from './sphinx.js';
import { dedent } from './write.js';

export interface Directive {
  /** In lower case, with any domain, as in `py:class`. */
  name: string;
  argument: string;
  options: Map<string, string>;
  body: string[];
  /** How its body is read. */
  syntax: Syntax;
}

export type WriteDirective = (directive: Directive, page: SphinxPage) => string;

const OPTION = /^:([\w-]+):(?:\s+(.*)|$)/;

/** Takes the `:name: value` lines off the start of a directive's lines. */
export function splitOptions(lines: string[]): Pick<Directive, 'options' | 'body'> {
  const options = new Map<string, string>();
  let at = 0;
  for (let last = ''; at < lines.length; at++) {
    const line = lines[at] ?? '';
    const [, name, value = ''] = OPTION.exec(line) ?? [];
    if (!name && !(last && /^\s+\S/.test(line))) break;
    last = name ?? last;
    options.set(last, name ? value.trim() : `${options.get(last)} ${line.trim()}`.trim());
  }
  return { options, body: dedent(lines.slice(at)) };
}

export const bodyOf = ({ body, syntax }: Directive, page: SphinxPage): string => syntax.blocks(body, page);
export const titleOf = ({ argument, syntax }: Directive, page: SphinxPage): string => syntax.inline(argument, page);
