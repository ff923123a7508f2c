import { mapProse } from '../../content/index.js';
import { splitOptions } from './directive.js';
import { isKnownDirective, writeDirective } from './directives.js';
import { writeRole } from './roles.js';
import type { SphinxPage, Syntax } from './sphinx.js';
import { anchor, dedent, link } from './write.js';

const FENCE = /^( *)(`{3,}|~{3,}|:{3,})(?: ?\{([\w:.-]+)\} *)?(.*)$/;
/** A role, or a span of code in which what looks like one is none. */
const ROLE = /(?:(?<![\\$])\{([\w:+-]{1,60})\})?(?<!`)(`+)(?!`)((?:(?!\n\n)[\s\S]){1,2000}?)(?<!`)\2(?!`)/g;
const LABEL_LINK = /\[([^[\]\n]{0,300})\]\(#?([\w:.-]+)\)|<project:#([\w.-]+)>/g;

function writeInline(text: string, page: SphinxPage): string {
  const withRoles = text.replace(ROLE, (all, role, _ticks, content) => (role ? writeRole(role, content, page) : all));
  if (!page.surroundings || !/\]\(|<project/.test(withRoles)) return withRoles;
  return mapProse(withRoles, (prose) =>
    prose.replace(LABEL_LINK, (all, label, name, bare) => {
      const place =
        page.surroundings?.label((name ?? bare).toLowerCase()) ??
        (label ? undefined : page.surroundings?.pages(name ?? bare)[0]);
      return place ? link(label || place.title || name || bare, place.href) : all;
    }),
  );
}

/** Options may also stand between two `---` lines. */
function optionsAsFields(lines: string[]): string[] {
  const end = lines[0] === '---' ? lines.indexOf('---', 1) : -1;
  return end < 0
    ? lines
    : [...lines.slice(1, end).map((line) => line.replace(/^(?=\w)/, ':')), '', ...lines.slice(end + 1)];
}

function writeBlocks(lines: string[], page: SphinxPage): string {
  const parts: string[] = [];
  let prose: string[] = [];
  function flush(): void {
    if (prose.length > 0) parts.push(writeInline(prose.join('\n'), page));
    prose = [];
  }
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? '';
    const [, indent = '', fence = '', name, rest = ''] = FENCE.exec(line) ?? [];
    const isColons = fence.startsWith(':');
    if (!fence || (isColons && !name) || (fence[0] === '`' && !name && rest.includes('`'))) {
      page.level = /^#{1,6}(?= )/.exec(line)?.[0].length ?? page.level;
      const label = /^\(([^()]+)\)= *$/.exec(line)?.[1];
      if (!/^(?:% |%$|\+\+\+)/.test(line)) prose.push(label ? `${anchor(label.toLowerCase())}\n` : line);
      continue;
    }
    let end = at + 1;
    const closer = new RegExp(`^ {0,${indent.length + 3}}${fence}+ *$`);
    while (end < lines.length && !closer.test(lines[end] ?? '')) end++;
    flush();
    // R Markdown and Quarto name a language in braces.
    if (!name || (!isColons && !isKnownDirective(name) && /^(?:r|python|julia|bash|sql|ojs)$/.test(name)))
      parts.push(lines.slice(at, end + 1).join('\n'));
    else {
      const inner = lines.slice(at + 1, end).map((one) => one.replace(/^ +/, (own) => own.slice(indent.length)));
      const content =
        name === 'eval-rst' ? { options: new Map(), body: dedent(inner) } : splitOptions(optionsAsFields(inner));
      const markdown = writeDirective(
        { name: name.toLowerCase(), argument: rest.trim(), ...content, syntax: MYST },
        page,
      );
      const gap = (next = ''): string => (markdown && next.trim() ? '\n' : '');
      parts.push(gap(lines[at - 1]) + markdown.replace(/^(?=.)/gm, indent) + gap(lines[end + 1]));
    }
    at = end;
  }
  flush();
  return parts.join('\n').replace(/^\n+/, '').trimEnd();
}

/** Markdown with Sphinx's directives and roles. All else in it stays as it is. */
export const MYST: Syntax = {
  inline: writeInline,
  blocks: (lines, page) =>
    page.nested(
      () => writeBlocks(lines, page),
      () => lines.join('\n'),
    ),
};
