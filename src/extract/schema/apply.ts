import type { Json, JsonObject } from '../../core/index.js';
import { compileSelector, type ElementNode, type QueryNode } from '../../dom/index.js';
import { cssQuery, type Memory, ownersOf, type Page, type Tree, treeOf, xpathQuery } from '../../select/index.js';
import type { FillRates } from './fill.js';
import type { Field, Schema, Selector } from './schema.js';
import { fieldValue } from './values.js';

/** A link that a field asks to have followed. Until then, the field holds `{ _url }`. */
export interface PendingLink {
  url: string;
  schema: Schema;
  /** Puts the linked page's items in the field. */
  fill(items: JsonObject[]): void;
}

export interface Extraction {
  items: JsonObject[];
  links: PendingLink[];
}

export const select = ({ source, isXPath }: Selector, scope: ElementNode): QueryNode[] =>
  (isXPath ? xpathQuery : cssQuery)(source)(scope);

const elementsOf = (nodes: QueryNode[]): ElementNode[] => nodes.filter((node) => node.kind === 'element');

function nextMatching(start: ElementNode, { source }: Selector): ElementNode | undefined {
  const matches = compileSelector(source);
  const step = xpathQuery('following-sibling::*[1]');
  let [sibling] = elementsOf(step(start));
  while (sibling && !matches(sibling)) [sibling] = elementsOf(step(sibling));
  return sibling;
}

/** Reads one field for all items at once, since only a selector that fails in all of them has broken. */
class Application {
  readonly links: PendingLink[] = [];
  readonly #memory: Memory | undefined;

  constructor(
    readonly tree: Tree,
    readonly name: string,
    readonly rates?: FillRates,
  ) {
    this.#memory = tree.memory();
  }

  /** What a selector matches from each scope. */
  matches(selector: Selector, path: string, scopes: (ElementNode | undefined)[], takesAll: boolean): QueryNode[][] {
    const run = (one: Selector): QueryNode[][] =>
      scopes.map((scope) => (scope ? select(one, scope).slice(0, takesAll ? undefined : 1) : []));
    const matches = run(selector);
    if (!this.#memory) return matches;
    const key = `${this.name} | ${path} | ${selector.source}`;
    const { owners, ending } = ownersOf(matches.flat());
    this.#memory.remember(key, owners, ending);
    const present = scopes.filter((scope) => scope !== undefined);
    const healed =
      matches.flat().length === 0 && present.length > 0 && this.#memory.heal(key, selector.source, present);
    return healed ? run({ source: healed, isXPath: false }) : matches;
  }

  objects(fields: Field[], scopes: ElementNode[]): JsonObject[] {
    const objects = scopes.map((): JsonObject => ({}));
    for (const field of fields) {
      const values = this.#values(field, scopes);
      objects.forEach((object, index) => {
        this.rates?.note(field, values[index]);
        const value = values[index] ?? field.fallback;
        if (value !== undefined)
          object[field.name] = field.follow && values[index] ? this.#link(field, field.follow, value, object) : value;
      });
    }
    return objects;
  }

  #values(field: Field, items: ElementNode[]): (Json | undefined)[] {
    const { selector, sibling, fields, follow } = field;
    const isList = field.isList && !follow;
    const scopes = sibling ? items.map((item) => nextMatching(item, sibling)) : items;
    const matches = selector
      ? this.matches(selector, field.path, scopes, isList)
      : scopes.map((scope) => (scope ? [scope] : []));
    if (!fields) {
      const values = matches.map((nodes) =>
        nodes.map((node) => fieldValue(node, field, this.tree)).filter((value) => value !== undefined),
      );
      return values.map((found) => (isList ? found : found[0]));
    }
    const groups = matches.map(elementsOf);
    const objects = this.objects(fields, groups.flat()).values();
    return groups
      .map((group) => group.map(() => objects.next().value ?? {}))
      .map((found) => (isList ? found : (found[0] ?? {})));
  }

  #link({ name, isList }: Field, schema: Schema, url: Json, holder: JsonObject): Json {
    const fill = (items: JsonObject[]): void => {
      const found = items.map((item) => ({ ...item, _url: url }));
      holder[name] = isList || found.length > 1 ? found : (found[0] ?? { _url: url });
    };
    this.links.push({ url: String(url), schema, fill });
    return { _url: url };
  }
}

/** Gives one item for each match of the schema's base. On an adaptive page, its selectors remember and heal. */
export function applySchema(schema: Schema, page: Page, rates?: FillRates): Extraction {
  const tree = treeOf(page);
  const { base, fields } = schema;
  const application = new Application(tree, base?.source ?? '', rates);
  const scopes = base ? elementsOf(application.matches(base, '', [tree.root], true).flat()) : [tree.root];
  const items = application.objects(fields, scopes).filter((item) => Object.keys(item).length > 0);
  rates?.discount(fields, scopes.length - items.length);
  return { items, links: application.links };
}
