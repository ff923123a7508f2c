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

/** The value of an expression that is only data. Parts that would have to be run are left out. */
export function literalValue(node: AnyNode): Json | undefined {
  switch (node.type) {
    case 'Literal':
      return node.regex || node.bigint ? undefined : (node.value as Json);
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
    case 'UnaryExpression':
      return negated(node.operator, literalValue(node.argument));
    case 'LogicalExpression':
      return literalValue(node.left) ?? literalValue(node.right);
    case 'CallExpression':
      return decodedCall(node);
    case 'ArrayExpression':
      return node.elements.map((element) => (element && literalValue(element)) ?? null);
    case 'ObjectExpression': {
      const object: JsonObject = {};
      for (const property of node.properties) {
        if (property.type !== 'Property' || property.computed) continue;
        const value = literalValue(property.value);
        if (value !== undefined) setValue(object, nameOf(property.key) ?? '', value);
      }
      return object;
    }
    default:
      return undefined;
  }
}
