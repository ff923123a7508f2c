import type { Snippet } from '../compose/snippets.js';
import { javaScriptImports, looksLikeJavaScript } from './javascript.js';
import { looksLikePython, pythonImports } from './python.js';

/** An example that is a whole program. */
export interface Program extends Snippet {
  extension: string;
  /** What starts a comment line. */
  comment: string;
  manager?: 'pip' | 'npm';
  /** The outside modules or packages that it imports. */
  imports: string[];
}

const LONGEST = 20_000;
const LEAST_LINES = 2;

/** Languages in which a program shows by its entry point. */
const BY_ENTRY_POINT: [language: RegExp, entry: RegExp, extension: string, comment: string][] = [
  [/^(?:sh|bash|shell|zsh|)$/, /^#!.*\b(?:ba|z)?sh\b/, 'sh', '#'],
  [/^(?:go|golang|)$/, /^package main$[\s\S]*^func main\(/m, 'go', '//'],
  [/^(?:rust|rs)$/, /^(?:async )?fn main\(/m, 'rs', '//'],
  [/^(?:c|)$/, /^#include <[\w/-]+\.h>$[\s\S]*^(?:int )?main\(/m, 'c', '//'],
  [/^(?:cpp|c\+\+)$/, /^#include[\s\S]*^int main\(/m, 'cpp', '//'],
  [/^java$/, /\bstatic void main\(/, 'java', '//'],
  [/^(?:ruby|rb)$/, /^require ["']/, 'rb', '#'],
  [/^php$/, /^<\?php\s+require/, 'php', '//'],
];

export function toProgram(snippet: Snippet): Program | undefined {
  const { code, language } = snippet;
  if (code.length > LONGEST || code.split('\n').length < LEAST_LINES) return undefined;
  if (/^(?:python3?|py)$/.test(language) || (/^(?:default|)$/.test(language) && looksLikePython(code))) {
    const imports = pythonImports(code);
    return imports && { ...snippet, extension: 'py', comment: '#', manager: 'pip', imports };
  }
  const isTyped = /^(?:typescript|ts)$/.test(language);
  if (isTyped || /^(?:javascript|[cm]?js|node)$/.test(language) || (!language && looksLikeJavaScript(code))) {
    const imports = javaScriptImports(code, isTyped);
    const extension = isTyped ? 'ts' : /\brequire\(/.test(code) && !/^import /m.test(code) ? 'cjs' : 'js';
    return imports && { ...snippet, extension, comment: '//', manager: 'npm', imports };
  }
  const [, , extension, comment] =
    BY_ENTRY_POINT.find(([name, entry]) => name.test(language) && entry.test(code)) ?? [];
  const hasGap = /^\W*(?:\.\.\.|…)/m.test(code);
  return extension && comment && !hasGap ? { ...snippet, extension, comment, imports: [] } : undefined;
}

const READS_VARIABLE =
  /(?:\benviron(?:\.get)?|\b[gG]etenv|\benv::var|\bENV(?:\.fetch)?|\benv(?:\.get)?)[[(]\s*["']([A-Za-z_]\w*)["']|\b(?:process|meta|Bun)\.env\.([A-Za-z_]\w*)/g;
const OF_THE_SHELL = /^(?:HOME|PATH|PWD|USER|SHELL|IFS|RANDOM|TMPDIR|OPTARG|OPTIND|BASH\w*)$/;

/** The environment variables that a program reads. */
export function variablesOf({ code, extension }: Program): string[] {
  if (extension !== 'sh') return [...code.matchAll(READS_VARIABLE)].map(([, quoted, bare]) => quoted ?? bare ?? '');
  const set = new Set(code.match(/\b\w+(?==)|(?<=\b(?:for|read) )\w+/g));
  return (code.match(/(?<=\$\{?)[A-Z][A-Z\d_]+\b/g) ?? []).filter((name) => !set.has(name) && !OF_THE_SHELL.test(name));
}
