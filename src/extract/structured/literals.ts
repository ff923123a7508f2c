import type { AnyNode, CallExpression } from 'acorn';
import { type Json, type JsonObject, percentDecode, tryParseJson } from '../../core/index.js';
import { setValue } from './values.js';

/** The dotted name that an expression spells, such as `window.state`. */
export function nameOf(node: AnyNode): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'Literal') return String(node.value);
  if (node.type === 'ThisExpression') return 'this';
  if (node.type !== 'MemberExpression') return undefined;
  const [object, property] = [nameOf(node.object), nameOf(node.property)];
  return object && property ? `${object}.${property}` : property;
}

function decodedCall({ callee, arguments: [first] }: CallExpression): Json | undefined {
  const name = nameOf(callee);
  if (!first || !name || !/^(JSON\.parse|(\$|jQuery)\.parseJSON|decodeURIComponent|Object\.freeze)$/.test(name))
    return undefined;
  const argument = literalValue(first);
  if (name === 'Object.freeze') return argument;
  if (typeof argument !== 'string') return undefined;
  return name === 'decodeURIComponent' ? percentDecode(argument) : tryParseJson(argument);
}

function negated(operator: string, value: Json | undefined): Json | undefined {
  if (typeof value !== 'number') return undefined;
  return operator === '!' ? !value : operator === '-' ? -value : operator === '+' ? value : undefined;
}

/** Nuxt 2 writes its data as a function that returns a literal, called with the values that repeat in it. */
function returnedLiteral({ callee, arguments: given }: CallExpression): Json | undefined {
  const last = callee.type === 'FunctionExpression' ? callee.body.body.at(-1) : undefined;
  if (callee.type !== 'FunctionExpression' || last?.type !== 'ReturnStatement' || !last.argument) return undefined;
  // Only plain values are bound, so that no literal can be made to multiply.
  const values = given
    .map((argument) => literalValue(argument))
    .map((value) => (isBindable(value) ? value : undefined));
  if (!values.some((value) => value !== undefined)) return undefined;
  return literalValue(last.argument, new Map(callee.params.map((name, index) => [nameOf(name), values[index]])));
}

const MAX_BOUND_LENGTH = 500;
const isBindable = (value: Json | undefined): boolean =>
  typeof value === 'string' ? value.length <= MAX_BOUND_LENGTH : typeof value !== 'object';

/** The value of an expression that is only data. Parts that would have to be run are left out. */
export function literalValue(node: AnyNode, bound?: Map<string | undefined, Json | undefined>): Json | undefined {
  switch (node.type) {
    case 'Identifier':
      return bound?.get(node.name);
    case 'Literal':
      return node.regex || node.bigint ? undefined : (node.value as Json);
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
    case 'UnaryExpression':
      return negated(node.operator, literalValue(node.argument));
    case 'LogicalExpression':
      return literalValue(node.left) ?? literalValue(node.right);
    case 'CallExpression':
      return decodedCall(node) ?? returnedLiteral(node);
    case 'ArrayExpression':
      return node.elements.map((element) => (element && literalValue(element, bound)) ?? null);
    case 'ObjectExpression': {
      const object: JsonObject = {};
      for (const property of node.properties) {
        if (property.type !== 'Property' || property.computed) continue;
        const value = literalValue(property.value, bound);
        if (value !== undefined) setValue(object, nameOf(property.key) ?? '', value);
      }
      return object;
    }
    default:
      return undefined;
  }
}
