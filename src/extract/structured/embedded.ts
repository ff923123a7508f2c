import { createRequire } from 'node:module';
import type { AnyNode } from 'acorn';
import { parseLenientJson } from '../../content/index.js';
import { type Json, type JsonObject, tryParseJson } from '../../core/index.js';
import { type ElementNode, textContent } from '../../dom/index.js';
import { literalValue, nameOf } from './literals.js';

/** Data that a page carries in a script. */
export interface EmbeddedData extends JsonObject {
  /** The script's id, the variable that it is assigned to, or the function that it is passed to. */
  name: string;
  value: Json;
}

const MAX_DEPTH = 200;
const JAVASCRIPT = /^(|module|(text|application)\/(x-)?(java|ecma)script)$/;

// Required rather than imported: callers are synchronous, and most never need a JavaScript parser.
const loadAcorn = (): typeof import('acorn') => createRequire(import.meta.url)('acorn');

/** Whether a value is an object or list that holds something, and is shallow enough to be walked safely. */
function isData(value: Json | undefined): value is Json {
  let level = typeof value === 'object' && value !== null ? [value] : [];
  let hasLeaf = false;
  for (let depth = 0; level.length > 0 && depth < MAX_DEPTH; depth++) {
    const inner = level.flatMap((held) => Object.values(held));
    hasLeaf ||= inner.some((item) => typeof item !== 'object');
    level = inner.filter((item) => typeof item === 'object' && item !== null);
  }
  return hasLeaf && level.length === 0;
}

const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === 'string';

function holderName(node: AnyNode): string | undefined {
  if (node.type === 'VariableDeclarator') return nameOf(node.id);
  if (node.type === 'AssignmentExpression') return nameOf(node.left)?.replace(/^(window|self|globalThis)\./, '');
  return node.type === 'CallExpression' || node.type === 'NewExpression' ? nameOf(node.callee) : undefined;
}

function collect(node: AnyNode, name: string, found: EmbeddedData[], isInsideData = false): void {
  const written = isInsideData ? undefined : literalValue(node);
  const value = typeof written === 'string' && /^[[{]+"/.test(written) ? (tryParseJson(written) ?? written) : written;
  if (isData(value)) found.push({ name, value });
  const isLiteral = node.type === 'ObjectExpression' || node.type === 'ArrayExpression';
  if (value !== undefined && !isLiteral && node.type !== 'LogicalExpression') return;
  // A literal's own parts have been read, but its functions may hold more.
  const staysInside = value !== undefined || (isInsideData && (isLiteral || node.type === 'Property'));
  for (const child of Object.values(node).flat()) {
    if (!isNode(child)) continue;
    const isPart = staysInside && !/Function|^NewExpression$/.test(child.type);
    collect(child, holderName(node) ?? name, found, isPart);
  }
}

/** In a script that does not parse as a whole, each assigned literal may still. */
function salvage(source: string, found: EmbeddedData[]): void {
  const assignment = /(?<![\w$.])([\w$.]{1,100})\s{0,20}=\s{0,20}(?=[[{])/g;
  for (let match = assignment.exec(source), failures = 0; match && failures < 20; match = assignment.exec(source)) {
    try {
      const node = loadAcorn().parseExpressionAt(source.slice(assignment.lastIndex), 0, { ecmaVersion: 'latest' });
      collect(node, (match[1] ?? '').replace(/^window\./, ''), found);
      assignment.lastIndex += node.end;
    } catch {
      failures++;
    }
  }
}

/** The objects and lists written in a script's source. */
export function readProgram(source: string, isModule = false): EmbeddedData[] {
  if (!/[[{]/.test(source)) return [];
  const found: EmbeddedData[] = [];
  try {
    const sourceType = isModule ? 'module' : 'script';
    collect(
      loadAcorn().parse(source, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction: true }),
      'script',
      found,
    );
  } catch {
    found.length = 0;
    salvage(source, found);
  }
  return found;
}

/** Next.js streams its data as lines of `id:JSON`, cut into strings at arbitrary places. */
function joinFlightData(found: EmbeddedData[]): EmbeddedData[] {
  const isPiece = ({ name }: EmbeddedData): boolean => /__next_f\.push$/.test(name);
  const stream = found.filter(isPiece).map(({ value }) => (Array.isArray(value) && value[0] === 1 ? value[1] : ''));
  const rows = [...stream.join('').matchAll(/^[\da-f]+:([[{].*)$/gm)]
    .map(([, row = '']) => tryParseJson(row))
    .filter(isData);
  const others = found.filter((data) => !isPiece(data));
  return rows.length > 0 ? [...others, { name: '__next_f', value: rows }] : others;
}

function readScript(script: ElementNode): EmbeddedData[] {
  const { id, type: declared = '' } = script.attributes;
  const type = declared.replace(/;.*/s, '').trim().toLowerCase();
  if (JAVASCRIPT.test(type)) return readProgram(textContent(script), type === 'module');
  if (/^(application\/ld\+json|importmap|speculationrules)$/.test(type)) return [];
  const value = (type.includes('json') ? parseLenientJson : tryParseJson)(textContent(script));
  return isData(value) ? [{ name: id ?? type, value }] : [];
}

/** The objects and lists written in a page's scripts. Scripts are parsed, never run. */
export const readEmbeddedData = (scripts: ElementNode[]): EmbeddedData[] => joinFlightData(scripts.flatMap(readScript));
