import { option, plural, usageError } from '../../core/index.js';
import { createAsker, writeSchema } from '../../extract/index.js';
import { Model } from '../../llm/index.js';
import type { ScrapeOptions } from '../options.js';
import { readJsonArgument, readSchema } from '../requests.js';
import { examplesMode } from './examples.js';
import type { Mode, Tools } from './mode.js';
import { productMode } from './product.js';
import { listsMode, recordsMode } from './records.js';
import { learningMode, schemaMode } from './schemas.js';
import { jsonMode, selectorMode } from './selecting.js';
import { apisMode, brandMode, structuredMode, tablesMode } from './whole-page.js';

export type { Mode, Tools } from './mode.js';

const MODES = [
  'css',
  'xpath',
  'schema',
  'examples',
  'records',
  'lists',
  'product',
  'structured',
  'tables',
  'brand',
  'apis',
  'path',
  'prompt',
] as const;
const CHUNK_TOKENS = 6000;

function checkChoice(input: ScrapeOptions): void {
  const isPart = (name: string): boolean =>
    (name === 'schema' && Boolean(input.prompt)) || (name === 'path' && input.structured === true);
  const given = MODES.filter((name) => input[name] && !isPart(name));
  if (given.length > 1)
    throw usageError(
      `${given
        .slice(0, 2)
        .map((name) => option(name))
        .join(' and ')} cannot be used together. Run one at a time.`,
    );
  if (given.length === 0 && !(input.data || input.method || input.each))
    throw usageError(`Say what to extract, with one of ${MODES.map((name) => option(name)).join(', ')}.`);
  if (input.saveSchema && !input.records && !input.prompt && !input.examples)
    throw usageError(
      `${option('saveSchema')} goes with ${option('examples')}, ${option('records')} or ${option('prompt')}.`,
    );
  if (input.list !== undefined && !input.records) throw usageError(`${option('list')} goes with ${option('records')}.`);
  if (input.adaptive && !/^(css|xpath|schema)$/.test(given[0] ?? '') && !input.saveSchema)
    throw usageError(`${option('adaptive')} goes with ${option('css')}, ${option('xpath')} or ${option('schema')}.`);
}

async function promptMode(prompt: string, input: ScrapeOptions, tools: Tools): Promise<Mode> {
  const model = new Model(input);
  const jsonSchema = input.schema ? (await readJsonArgument(input.schema, tools.context)).value : undefined;
  if (jsonSchema && 'fields' in jsonSchema)
    throw usageError(
      `With ${option('prompt')}, ${option('schema')} is a JSON Schema. A schema of selectors needs no ${option('prompt')}.`,
    );
  if (input.saveSchema) {
    const mode = learningMode((page) => writeSchema(model, page, prompt, jsonSchema), input.saveSchema, tools);
    return { ...mode, report: () => ({ notes: [...(mode.report?.().notes ?? []), model.describeUsage()] }) };
  }
  const ask = await createAsker(model, { prompt, jsonSchema, chunkTokens: input.chunkTokens ?? CHUNK_TOKENS });
  let unfounded = 0;
  return {
    nothing: 'The model found nothing.',
    async extract({ page }) {
      const answer = await ask(page);
      unfounded += [answer].flat().flatMap((row) => row._notOnPage ?? []).length;
      return answer;
    },
    report: () => ({
      notes: [
        model.describeUsage(),
        ...(unfounded ? [`Not on the page: ${plural(unfounded, 'value')}, listed in _notOnPage.`] : []),
      ],
    }),
  };
}

/** Checks the options that say what to extract, before any request. */
export async function chooseMode(input: ScrapeOptions, tools: Tools): Promise<Mode> {
  checkChoice(input);
  if (input.prompt) return promptMode(input.prompt, input, tools);
  if (input.css) return selectorMode('css', input.css, tools);
  if (input.xpath) return selectorMode('xpath', input.xpath, tools);
  if (input.schema) {
    const { schema, written } = await readSchema(input.schema, tools.context);
    return { ...schemaMode(schema, tools), recipe: { kind: 'schema', schema: written } };
  }
  if (input.examples) return examplesMode(input.examples, input.saveSchema, tools);
  if (input.records) return recordsMode(input, tools);
  if (input.lists) return listsMode();
  if (input.product) return productMode(input, tools);
  if (input.structured) return structuredMode(input.path, tools);
  if (input.tables) return tablesMode();
  if (input.brand) return brandMode(tools);
  if (input.apis) return apisMode(input.tier);
  return jsonMode(input.path ?? '$', tools);
}
