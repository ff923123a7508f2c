import { type Json, type JsonObject, messageOf } from '../../core/index.js';
import { DATA_RULE, type Model, quoteAsData } from '../../llm/index.js';
import { Page, treeOf } from '../../select/index.js';
import { applySchema } from '../schema/apply.js';
import { FillRates } from '../schema/fill.js';
import { parseSchema } from '../schema/schema.js';
import { withinTimeLimit } from '../time-limit.js';
import { outlineOf } from './outline.js';

const SYSTEM = `Write CSS selectors that read the wanted data from pages like the one given. Answer in this form:
{"baseSelector": "matches each item; body if the page is one item", "fields": [{"name": "title", "selector": "inside the item", "type": "text"}]}
A type is text, number, price, date, url, html, attribute (with "attribute"), or nested or list (with "fields").
Prefer names that describe the content to positions and generated classes. ${DATA_RULE}`;

function faultOf(answer: Json, page: Page): string | undefined {
  try {
    const schema = parseSchema(answer, 'the answer');
    const rates = new FillRates(schema);
    const { items, links } = withinTimeLimit(() => applySchema(schema, page, rates));
    // The page may have talked the model into it.
    if (links.length > 0) return 'no field may follow a link';
    if (items.length === 0) return 'the selectors match nothing on the page';
    return rates.neverFilled.length > 0
      ? `these fields match nothing on the page: ${rates.neverFilled.map(({ path }) => path).join(', ')}`
      : undefined;
  } catch (error) {
    return messageOf(error).replace(/\.$/, '');
  }
}

/** Has a model write a schema, and accepts only one in which every field finds something on the page. */
export async function writeSchema(
  model: Model,
  page: Page,
  prompt: string,
  jsonSchema?: JsonObject,
): Promise<JsonObject> {
  const { root, url } = treeOf(page);
  const shape = jsonSchema ? `\nName the fields as in this JSON Schema: ${JSON.stringify(jsonSchema)}` : '';
  const question = {
    system: SYSTEM,
    user: `The wanted data: ${prompt}${shape}\n\n${quoteAsData(outlineOf(root, model.pageTokens))}`,
  };
  // Trying selectors out must leave no trace in the adaptive store.
  const trial = new Page(page.body, { url }, root);
  return (await model.askJson(question, (answer) => faultOf(answer, trial))) as JsonObject;
}
