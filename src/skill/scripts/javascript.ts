import { isBuiltin } from 'node:module';
import { parse } from 'acorn';
import { escapePattern } from '../../core/index.js';

const IMPORT = /(?:\bfrom\s+|^import\s+|\brequire\(|\bimport\()["']([^"'\n]+)["']/gm;
const STRING_OR_COMMENT = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\/\/.*|\/\*[\s\S]*?\*\//g;
const GAP = /(?:\.\.\.|…)[ \t]*(?:$|[,;)}\]*])/m;
/** A statement that does something when the file is run, where others only define. */
const ACTION =
  /^(?:(?:await )?[\w.$]+\(|\(async|(?:for|try|while)\b|(?:const|let|var) [^=\n]+= (?:await|new|(?!require)[\w.$]+\())/m;
/** The name that a statement starts from, as in `client.send()`. */
const RECEIVER = /(?:^[ \t]*|= |await |new )([a-z_$][\w$]*)(?=\.|\([^\n{]*$)/gim;
const KEYWORD = /^(?:if|for|while|switch|catch|return|this|super|import|require|async|function)$/;

export const looksLikeJavaScript = (code: string): boolean => /^import .*["']|= require\(["']/m.test(code);

function parses(code: string): boolean {
  try {
    parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
    return true;
  } catch {
    return false;
  }
}

/** Whether a name stands anywhere but before a dot or a call, which is where it could be declared. */
const isDeclared = (name: string, code: string): boolean =>
  new RegExp(`function\\*? ${escapePattern(name)}\\b|(?<![\\w.$])${escapePattern(name)}(?![\\w.$(])`).test(code);

/** The packages that a program imports, or nothing when it is a fragment. TypeScript is not parsed. */
export function javaScriptImports(source: string, isTyped: boolean): string[] | undefined {
  const modules = [...source.matchAll(IMPORT)].map(([, name = '']) => name);
  const code = source.replace(STRING_OR_COMMENT, (text) =>
    text.startsWith('/') ? text.replace(/[^.…\n]/g, '') : '""',
  );
  const isProgram = modules.length > 0 || /\bfetch\(/.test(code);
  if (!isProgram || GAP.test(code) || !ACTION.test(code) || !(isTyped || parses(source))) return undefined;
  const isKnown = (name: string): boolean => KEYWORD.test(name) || name in globalThis || isDeclared(name, code);
  if (![...code.matchAll(RECEIVER)].every(([, name = '']) => isKnown(name))) return undefined;
  const packages = modules
    .filter((name) => !isBuiltin(name))
    .map((name) => /^((?:@[\w.-]+\/)?\w[\w.-]*)(?:\/|$)/.exec(name)?.[1]);
  // Any other import is a file of the reader's own project.
  return packages.every((name) => name !== undefined) ? packages : undefined;
}
