import { BUILT_IN, STANDARD_MODULES } from './python-names.js';

const STRING_OR_COMMENT =
  /(?:\b[rbfu]{1,2})?(?:"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|#.*/gi;
const IMPORT = /^[ \t]*(?:from ([\w.]+) import (?:\([^)]*\)|.*)|import (.+))/gm;
/** Each match holds names that it binds. */
const BINDING =
  /^[ \t]*(?:async )?def [^)]*\)|\b(?:class|as) \w+|\bfor .*? in\b|\blambda[^:\n]*:|^[ \t]*[\w, ]+(?::[^=\n]+)?=(?!=)|\w+ :=/gm;
/** A name that is read: no attribute, and no keyword of an argument. */
const USE = /(?<![\w.])[a-z]\w*\b(?! ?=(?!=))/gi;
/** A statement that does something when the file is run, where others only define or build a value. */
const ACTION = /^(?:(?!setup\(|[A-Z]\w*\()[\w.]+\(|@app\.|(?:with|for|while|await|if __name__)\b)/m;
const ASSIGNS_RESULT = /^\w[\w, ]*= ?(?:await )?[\w.]+\(/m;
const LEAST_LINES = 2;

export const looksLikePython = (code: string): boolean =>
  /^(?:from [\w.]+ import \S|import [\w.]+(?: as \w+)?$)/m.test(code);

/** The outside modules that a program imports, or nothing when it is a session or a fragment. */
export function pythonImports(source: string): string[] | undefined {
  const code = source.replace(STRING_OR_COMMENT, (text) => (text.startsWith('#') ? '' : '""'));
  const imports = [...code.matchAll(IMPORT)];
  const modules = imports.flatMap(
    ([, from, list = '']) => from ?? list.split(',').map((item) => item.trim().split(' ')[0] ?? ''),
  );
  const acts = ACTION.test(code) || (ASSIGNS_RESULT.test(code) && !/^(?:class|def|async def) /m.test(code));
  // One line that prints nothing only shows how a name is spelled.
  const isSlight = (code.replace(IMPORT, '').match(/^ *[\w@]/gm) ?? []).length < LEAST_LINES && !/\bprint\(/.test(code);
  const isFragment = isSlight || /^>>>|\.\.\./m.test(code) || /^[ \t]+\S/.test(code);
  if (isFragment || modules.length === 0 || modules.some((name) => name.startsWith('.')) || !acts) return undefined;

  const bound = new Set([...imports, ...code.matchAll(BINDING)].flatMap(([text]) => text.match(/\w+/g) ?? []));
  const isKnown = (name: string): boolean =>
    bound.has(name) || BUILT_IN.has(name) || /(?:Error|Exception|Warning)$/.test(name);
  if (!code.match(USE)?.every(isKnown)) return undefined;
  return modules.map((name) => name.split('.')[0] ?? '').filter((name) => !STANDARD_MODULES.has(name));
}
