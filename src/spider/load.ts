import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, usageError } from '../core/index.js';
import { type HandlerSpec, RedisFingerprints } from '../crawl/index.js';
import { DEFINITION, type SpiderCode } from './definition.js';
import { toHandlerSpecs } from './handlers.js';

/** A module may export a spider, or the definition of one. */
function definitionOf(exported: unknown): SpiderCode<unknown> | undefined {
  const definition = Object(exported)[DEFINITION] ?? exported;
  return typeof definition?.name === 'string' && typeof definition.handlers === 'object' ? definition : undefined;
}

async function definitionsIn(file: string): Promise<SpiderCode<unknown>[]> {
  const module = await import(pathToFileURL(resolve(file)).href).catch((error) => {
    throw usageError(`Cannot load the spider ${file}: ${messageOf(error)}`);
  });
  const definitions = Object.values(module).flatMap((exported) => definitionOf(exported) ?? []);
  if (definitions.length === 0) throw usageError(`${file} exports no spider with a \`name\` and \`handlers\`.`);
  return definitions;
}

/** Imports the modules that a worker's operator names, and gives each spider's handlers by its name. */
export async function loadSpiders(files: string[], redis: string) {
  const definitions = new Set<SpiderCode<unknown>>();
  for (const file of files) for (const definition of await definitionsIn(file)) definitions.add(definition);
  const names = [...definitions].map(({ name }) => name as string);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice !== undefined) throw usageError(`Two spiders are named "${twice}". Give each a name of its own.`);

  const isShared = [...definitions].some(({ adaptive }) => adaptive === true);
  const fingerprints = isShared ? await RedisFingerprints.open(redis) : undefined;
  const spiders = new Map<string, Record<string, HandlerSpec>>();
  for (const definition of definitions)
    spiders.set(definition.name as string, toHandlerSpecs(definition, fingerprints));
  return { spiders, close: async () => fingerprints?.close() };
}
