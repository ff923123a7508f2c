import type { JsonObject } from '../../core/index.js';
import { parseSchema } from '../../extract/index.js';
import type { ScrapeOptions } from '../options.js';
import type { Mode, Tools } from './mode.js';
import { productMode } from './product.js';
import { schemaMode } from './schemas.js';
import { jsonMode, selectorMode } from './selecting.js';
import { apisMode, structuredMode, tablesMode } from './whole-page.js';

/** Plain JSON from which a worker makes the same mode. */
export type Recipe =
  | { kind: 'css' | 'xpath' | 'json'; text: string }
  | { kind: 'structured'; text?: string }
  | { kind: 'schema'; schema: JsonObject }
  | { kind: 'tables' | 'product' | 'apis' };

/** `isEnough` and `find` use no other tool. A worker's thread has a time limit of its own. */
const TOOLS = { guard: (work) => work() } as Tools;

/** Only its `isEnough` and `find` can be used. */
export function modeFrom(recipe: Recipe): Pick<Mode, 'isEnough' | 'find'> {
  switch (recipe.kind) {
    case 'css':
    case 'xpath':
      return selectorMode(recipe.kind, recipe.text, TOOLS);
    case 'json':
      return jsonMode(recipe.text, TOOLS);
    case 'structured':
      return structuredMode(recipe.text, TOOLS);
    case 'schema':
      return schemaMode(parseSchema(recipe.schema), TOOLS);
    case 'tables':
      return tablesMode();
    case 'product':
      return productMode({} as ScrapeOptions, TOOLS);
    case 'apis':
      return apisMode(undefined);
  }
}
