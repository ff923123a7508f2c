import type { Resolve } from '../../content/index.js';
import { isJsonObject, type Json, type JsonObject } from '../../core/index.js';
import { type ElementNode, readableText, walk } from '../../dom/index.js';
import { addressOf, addValue, setValue, tokensOf } from './values.js';

/** As in the HTML standard, except that a type or property with one value is that value, not a list. */
export interface MicrodataItem extends JsonObject {
  type?: string | string[];
  id?: string;
  properties?: JsonObject;
  /** The text of an item that has no properties. */
  value?: Json;
}

// Items that refer to one another can multiply without end, so references are followed only so far.
const MAX_REFERENCED_ELEMENTS = 200_000;
const MAX_DEPTH = 40;

const isScope = ({ attributes }: ElementNode): boolean => attributes.itemscope !== undefined;

/** Schema.org describes a form field, such as `query-input`, by the field's own attributes. */
function fieldSpecification({ attributes }: ElementNode): JsonObject {
  return {
    ...(attributes.required !== undefined && { valueRequired: true }),
    ...(attributes.name && { valueName: attributes.name }),
  };
}

function plainValue(element: ElementNode, resolve: Resolve): Json {
  const { name, attributes } = element;
  if (name === 'input' && /-(in|out)put$/.test(attributes.itemprop ?? '')) return fieldSpecification(element);
  const stated =
    name === 'time' ? attributes.datetime : /^(data|meter|input)$/.test(name) ? attributes.value : undefined;
  return (attributes.content ?? addressOf(element, resolve) ?? stated)?.trim() ?? readableText(element);
}

class MicrodataReader {
  readonly #byId = new Map<string, ElementNode>();
  readonly #scopes: ElementNode[] = [];
  readonly #nested = new Set<ElementNode>();
  readonly #open = new Set<ElementNode>();
  #referenced = 0;

  constructor(
    tree: ElementNode,
    readonly resolve: Resolve,
  ) {
    walk(tree, (element) => {
      const { id } = element.attributes;
      if (id && !this.#byId.has(id)) this.#byId.set(id, element);
      if (isScope(element)) this.#scopes.push(element);
    });
  }

  read(): MicrodataItem[] {
    const items = this.#scopes.filter((scope) => !scope.attributes.itemprop).map((scope) => this.#item(scope, false));
    // Pages often mark an item as a property of nothing. It still says something.
    for (const scope of this.#scopes) {
      if (scope.attributes.itemprop && !this.#nested.has(scope)) items.push(this.#item(scope, false));
    }
    return items;
  }

  #item(scope: ElementNode, isReferenced: boolean): MicrodataItem {
    const { itemtype, itemid, itemref } = scope.attributes;
    const properties: JsonObject = {};
    const visit = (element: ElementNode, viaReference: boolean): boolean => {
      if (viaReference && ++this.#referenced > MAX_REFERENCED_ELEMENTS) return false;
      const names = tokensOf(element.attributes.itemprop);
      const value = names.length > 0 ? this.#value(element, viaReference) : undefined;
      if (value !== undefined) addValue(properties, names[0] ?? '', value);
      // An item under several names would double the output at each level.
      for (const name of value === undefined || this.#open.size > 4 ? [] : names.slice(1))
        addValue(properties, name, value ?? '');
      return !isScope(element);
    };
    this.#open.add(scope);
    walk(scope, (element) => visit(element, isReferenced));
    for (const id of new Set(tokensOf(itemref))) {
      const target = this.#byId.get(id);
      if (!target || (visit(target, true) === false && target.attributes.itemprop)) continue;
      walk(target, (element) => visit(element, true));
    }
    this.#open.delete(scope);
    const types = tokensOf(itemtype);
    return {
      ...(types.length > 0 && { type: types.length === 1 ? types[0] : types }),
      ...(itemid && { id: itemid.trim() }),
      ...(Object.keys(properties).length > 0 ? { properties } : { value: plainValue(scope, this.resolve) }),
    };
  }

  #value(element: ElementNode, isReferenced: boolean): Json | undefined {
    if (!isScope(element)) return plainValue(element, this.resolve);
    if (this.#open.has(element) || this.#open.size >= MAX_DEPTH) return undefined;
    this.#nested.add(element);
    return this.#item(element, isReferenced);
  }
}

export const readMicrodata = (tree: ElementNode, resolve: Resolve): MicrodataItem[] =>
  new MicrodataReader(tree, resolve).read();

/** Gives microdata the shape of JSON-LD, so that one piece of code can read both. */
export function microdataToJsonLd(item: MicrodataItem): JsonObject {
  const convert = (value: Json): Json => {
    if (Array.isArray(value)) return value.map(convert);
    return isJsonObject(value) && (value.properties || 'value' in value)
      ? microdataToJsonLd(value as MicrodataItem)
      : value;
  };
  const node: JsonObject = { ...(item.type && { '@type': item.type }), ...(item.id && { '@id': item.id }) };
  for (const [name, value] of Object.entries(item.properties ?? { '@value': item.value })) {
    setValue(node, name.replace(/^https?:\/\/schema\.org\//, ''), convert(value ?? null));
  }
  return node;
}
