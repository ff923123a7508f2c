import { mapProse } from '../content/index.js';
import { fencedCode } from '../markdown/index.js';
import type { Grammar } from './braces.js';

const COMMENT = String.raw`\/\/.*|\/\*[\s\S]*?(?:\*\/|$)`;
const quoted = (mark: string, stop = ''): string => String.raw`${mark}(?:[^${mark}\\${stop}]+|\\[\s\S])*${mark}?`;
const CHARACTER = String.raw`'(?:[^'\\\n]|\\[^\n]\w{0,9})'`;

function writeTag(tag: string): string {
  const [, name = '', written = ''] = /^@(\w+)[ \t]*([\s\S]*)/.exec(tag) ?? [];
  const text = written.trim();
  if (/^(?:internal|private|hidden)$/.test(name)) return `@${name}`;
  if (/^(?:name|category|summary|since|public|static|memberOf|template|typeParam)$/.test(name)) return '';
  if (/^(?:description|remarks)$/.test(name)) return text;
  if (name === 'example') return `Example:\n\n${text.includes('```') ? text : fencedCode(text, 'ts')}`;
  const [, parameter, about] = (name === 'param' && /^(?:\{.*?\} )?(\S+)\s*(?:- )?([\s\S]*)/.exec(text)) || [];
  if (parameter) return about ? `- \`${parameter}\`: ${about.replace(/\n+ */g, '\n  ')}` : '';
  const label = name.replace(/^./, (initial) => initial.toUpperCase());
  return text ? `${label}:${text.startsWith('```') ? '\n\n' : ' '}${text}` : `${label}.`;
}

function fromJsDoc(comments: string): string {
  const start = comments.lastIndexOf('/**');
  const inside = start < 0 ? '' : comments.slice(start + 3, comments.indexOf('*/', start + 2));
  const text = inside.replace(/^[ \t]*\*(?!\*) ?/gm, '').trim();
  const marked = mapProse(text, (prose) =>
    prose
      .replace(/\{@link\w* +([^\s|}]+)[ |]*([^}]{0,200})\}/g, (_link, target: string, label: string) =>
        /^https?:/.test(target) ? `[${label || target}](${target})` : label || `\`${target}\``,
      )
      .replace(/^ *(?=@[a-z]\w*(?:\s|$))/gm, '\ufdd7'),
  );
  const [opening = '', ...tags] = marked.split('\ufdd7');
  return [opening.trim(), ...tags.map(writeTag)].filter(Boolean).join('\n\n');
}

const TS_MODIFIERS =
  /^(?:(?:export|default|declare|abstract|async|public|static|readonly|override|get|set|const(?= enum))\s+(?=[\w$["']))*/;

export const TYPESCRIPT: Grammar = {
  literals: new RegExp([COMMENT, quoted('"', '\\n'), quoted("'", '\\n'), quoted('`')].join('|'), 'g'),
  docOf: fromJsDoc,
  moduleDoc: () => '',
  nameOf(statement, parent) {
    const code = statement.replace(TS_MODIFIERS, '');
    const declared = /^(?:class|interface|type|enum|namespace|module|function|const|let|var)\s+["']?([\w$.:/@-]*[\w$])/;
    if (!parent || /\b(?:namespace|module|global)\b/.test(parent))
      return (
        declared.exec(code)?.[1] ?? /^global\b/.exec(code)?.[0] ?? (/^function\b/.test(code) ? 'default' : undefined)
      );
    if (/^(?:private|protected)\s|^[#_]/.test(code)) return undefined;
    return /^["']?([\w$-]+)/.exec(code)?.[1] ?? (code.startsWith('[') ? '[key]' : 'call');
  },
  holder:
    /^(?:\w+\s+){0,3}?(?:class|interface|enum|namespace|module|global)\b(?!\s*[:?(<])|^(?:\w+ ){0,2}type [^=]+=(?:[^=]*&)?$/,
  endsAtBreak: (before, after) =>
    !/(?:[=|&?:,.]|=>)$/.test(before) && !/^(?:[|&?:.={]|(?:extends|implements)\s)/.test(after),
  hasAngles: true,
};

/** rustdoc reads a block without a language as Rust, and hides its lines that start with `#`. */
const fromRustdoc = (lines: string[] | null): string =>
  (lines ?? [])
    .join('\n')
    .replace(/^```(.*)\n([\s\S]*?)^```$/gm, (block, info: string, code: string) =>
      /^(?:(?:rust|no_run|ignore|should_panic|compile_fail|edition\d+),? ?)*$/.test(info)
        ? `\`\`\`rust\n${code.replace(/^ *#(?: .*)?\n/gm, '')}\`\`\``
        : block,
    );

export const RUST: Grammar = {
  literals: new RegExp(
    [COMMENT, String.raw`#!?\[(?:[^[\]]|\[[^[\]]*\]){0,2000}\]|\br(#*)"[\s\S]*?(?:"\1|$)`, quoted('"'), CHARACTER].join(
      '|',
    ),
    'g',
  ),
  docOf: (comments) =>
    comments.includes('#[doc(hidden)]') ? '@hidden' : fromRustdoc(comments.match(/(?<=^\s{0,40}\/\/\/(?: |$)).*/gm)),
  moduleDoc: (source) => fromRustdoc(source.match(/(?<=^\/\/!(?: |$)).*/gm)),
  nameOf(code, parent = '') {
    const item = /\b(?:fn|struct|enum|trait|type|mod|union|static|const(?! (?:unsafe )?fn)) +(\w+)/;
    if (/\benum\b/.test(parent)) return /^\w+/.exec(code)?.[0];
    if (/\btrait\b/.test(parent)) return item.exec(code)?.[1];
    if (/^pub (?!use )/.test(code)) return (/\bstruct\b/.test(parent) ? /^pub (\w+)/ : item).exec(code)?.[1];
    if (/^[^{]* for /.test(code) && code.startsWith('impl')) return undefined;
    return /^(?:impl(?:<[^{]*?>)?|macro_rules!) +([A-Za-z]\w*)(?=[\s<{])/.exec(code)?.[1];
  },
  holder: /^(?:pub (?:unsafe )?(?:struct|enum|trait|mod)|impl)\b/,
  implemented: /\bfn\b|^macro_rules/,
  endsAtBreak: (before) => before.endsWith('}'),
  hasAngles: true,
};

/** The run of line comments that ends the text. Its indented lines are code. */
function fromGodoc(comments: string): string {
  const lines = comments.split('\n').slice(0, -1);
  const run = lines.slice(Math.max(lines.findLastIndex((line) => !/^\s*\/\//.test(line)) + 1, 0));
  return goMarkdown(run.map((line) => line.replace(/^\s*\/\/ ?/, '')).join('\n'));
}

const goMarkdown = (text: string): string =>
  text
    .replace(/^go:.*\n?/gm, '')
    .replace(/^\t.*(?:\n+\t.*)*/gm, (code) => fencedCode(code.replace(/^\t/gm, ''), 'go'))
    .trim();

export const GO: Grammar = {
  literals: new RegExp([COMMENT, quoted('"', '\\n'), '`[^`]*`?', CHARACTER].join('|'), 'g'),
  docOf: fromGodoc,
  moduleDoc(source) {
    const above = source.slice(0, Math.max(0, source.search(/^package /m)));
    return above.endsWith('*/\n') ? goMarkdown(above.slice(above.lastIndexOf('/*') + 2, -3)) : fromGodoc(above);
  },
  nameOf(code, parent) {
    if (parent) return /^[A-Z]\w*/.exec(code)?.[0];
    const [, receiver, method] = /^func \((?:\w+ )?\*?([A-Z]\w*)[^)]*\) ([A-Z]\w*)/.exec(code) ?? [];
    if (method) return `${receiver}.${method}`;
    return /^(?:func|type|const|var) (?:\((?:\s|\/\/.*\n)*)?([A-Z]\w*)/.exec(code)?.[1];
  },
  holder: /^type .*\b(?:struct|interface)$/,
  implemented: /^(?:func|var)\b/,
  endsAtBreak: (before) => /[\w)\]}"]$/.test(before),
  hasAngles: false,
};
