import { blanked, type Declaration, dedentRest, type Module, withOverloadsJoined } from './declaration.js';

const COMMENT_OR_STRING =
  /#.*|"""(?:[^"\\]+|\\[\s\S]|"(?!""))*(?:""")?|'''(?:[^'\\]+|\\[\s\S]|'(?!''))*(?:''')?|"(?:[^"\\\n]+|\\[\s\S])*"?|'(?:[^'\\\n]+|\\[\s\S])*'?/g;
const DOCSTRING = /^([ru]?)("""|'''|"|')([\s\S]*)\2$/i;
const DEFINITION = /^(?:async +)?(def|class) +(\w+)/;
const VARIABLE = /^([A-Za-z]\w*) *(?::(?!$)|=(?!=))/;
const TELLING_DECORATOR = /^@(?:\w+\.)?(?:(?:cached_)?property|classmethod|staticmethod|(?:async)?contextmanager)$/;
const PUBLIC = /^(?:[^_]|__(?:init|call|getitem|enter|iter)__$)/;

interface Statement {
  indent: number;
  /** With its strings and comments blanked. */
  code: string;
  text: string;
  /** The `#:` lines above it, with which Sphinx documents a variable. */
  comment: string;
}

function* statementsOf(source: string): Generator<Statement> {
  const masked = source.replace(COMMENT_OR_STRING, (found) =>
    found.startsWith('#') ? blanked(found) : '"'.repeat(found.length),
  );
  let [start, depth, previousEnd] = [0, 0, 0];
  for (const { 0: sign, index } of `${masked}\n`.matchAll(/[()[\]{}]|(?<!\\)\n/g)) {
    if (sign !== '\n') depth = Math.max(0, depth + ('([{'.includes(sign) ? 1 : -1));
    if (sign !== '\n' || depth > 0) continue;
    const line = masked.slice(start, index).trimEnd();
    const indent = line.search(/\S/);
    if (indent >= 0) {
      const comment =
        source
          .slice(previousEnd, start)
          .match(/(?<=^[ \t]*#:).*/gm)
          ?.join('\n') ?? '';
      yield { indent, code: line.slice(indent), text: source.slice(start + indent, start + line.length), comment };
      previousEnd = index;
    }
    start = index + 1;
  }
}

function docstringOf(statement: Statement | undefined): string {
  const [, prefix, , text] = (statement && /^[ru]?"+$/i.test(statement.code) && DOCSTRING.exec(statement.text)) || [];
  if (!text) return '';
  return dedentRest(/r/i.test(prefix ?? '') ? text : text.replace(/\\([\\'"])|\\\n/g, '$1'));
}

/** A definition up to the colon that opens its body. */
function headOf({ code, text, indent }: Statement): string {
  let depth = 0;
  for (const { 0: sign, index } of code.matchAll(/[()[\]{}:]/g)) {
    if (sign === ':' && depth === 0) return text.slice(0, index).replaceAll(`\n${' '.repeat(indent)}`, '\n');
    if (sign !== ':') depth += '([{'.includes(sign) ? 1 : -1;
  }
  return text;
}

/** The public classes, functions and documented variables of a Python module, with their docstrings. */
export function readPython(source: string): Module {
  const statements = [...statementsOf(source.replace(/\r\n?/g, '\n'))];
  const top: Declaration[] = [];
  /** `members` is absent inside a function, whose names nobody can reach. */
  const open: { indent: number; members?: Declaration[] }[] = [];
  const classes: Declaration[] = [];
  let decorators: string[] = [];
  for (const [at, statement] of statements.entries()) {
    const { indent, code, text, comment } = statement;
    while (indent <= (open.at(-1)?.indent ?? -1)) open.pop();
    const into = open.length > 0 ? open.at(-1)?.members : top;
    if (code.startsWith('@')) {
      decorators.push(text);
      continue;
    }
    const next = statements[at + 1];
    const [, kind, name = ''] = DEFINITION.exec(code) ?? [];
    const variable = kind ? undefined : VARIABLE.exec(code)?.[1];
    if (kind) {
      const signature = [...decorators.filter((one) => TELLING_DECORATOR.test(one)), headOf(statement)].join('\n');
      const declaration = { name, signature, doc: next && next.indent > indent ? docstringOf(next) : '', members: [] };
      const isAccessor = decorators.some((one) => /\.(?:setter|deleter)$/.test(one));
      if (PUBLIC.test(name) && !isAccessor) into?.push(declaration);
      if (kind === 'class') classes.push(declaration);
      open.push({ indent, members: kind === 'class' ? declaration.members : undefined });
    } else if (variable && into && !/^(?:else|try|finally|except)$/.test(variable)) {
      const doc = dedentRest(comment) || (next?.indent === indent ? docstringOf(next) : '');
      const isField = open.length > 0 && /^\w+ *:/.test(code);
      if (doc || isField) into.push({ name: variable, signature: text.replace(/\n[\s\S]*/, ' …'), doc, members: [] });
    }
    decorators = [];
  }
  for (const one of classes) one.members = withOverloadsJoined(one.members);
  return { doc: docstringOf(statements[0]), declarations: withOverloadsJoined(top) };
}
