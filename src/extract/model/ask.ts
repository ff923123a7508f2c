import { chunkMarkdown, convertTree, estimateTokens } from '../../content/index.js';
import {
  codeOf,
  isJsonObject,
  type Json,
  type JsonObject,
  mapInOrder,
  messageOf,
  option,
  SitesiftError,
  usageError,
} from '../../core/index.js';
import { type Check, DATA_RULE, type Model, quoteAsData } from '../../llm/index.js';
import { type Page, treeOf } from '../../select/index.js';
import { createGrounding, pathsFailing } from './grounding.js';
import { merge, relaxed, withoutNulls } from './merge.js';

export interface Task {
  prompt: string;
  jsonSchema?: JsonObject;
  chunkTokens?: number;
}

const CHUNK_TOKENS = 6000;
/** A chunk that is too much for the model is halved, down to this size. */
const LEAST_TOKENS = 200;
const CHUNKS_AT_ONCE = 4;
/** Each chunk is a paid call, so a huge page is refused rather than worked through. */
const MAX_CHUNKS = 100;
const SYSTEM = `Extract the requested data from a web page. Copy values as the page gives them, and leave out what it does not state. ${DATA_RULE}`;

async function toCheck(schema: Json | undefined): Promise<Check> {
  if (!isJsonObject(schema)) return () => undefined;
  const { fromJSONSchema } = await import('zod');
  try {
    const validator = fromJSONSchema(schema as Parameters<typeof fromJSONSchema>[0]);
    return (answer) => {
      const issues = validator.safeParse(answer).error?.issues.slice(0, 5);
      return issues?.map(({ path, message }) => `${path.join('.') || 'the answer'}: ${message}`).join('; ');
    };
  } catch (error) {
    throw usageError(`${option('schema')} is not a JSON Schema that can be checked: ${messageOf(error)}.`);
  }
}

/** Short sections share a chunk, since each chunk costs a call. */
function toChunks(text: string, maxTokens: number): string[] {
  const chunks: { text: string; tokens: number }[] = [];
  for (const piece of chunkMarkdown(text, maxTokens)) {
    const last = chunks.at(-1);
    const tokens = estimateTokens(piece.text);
    if (last && last.tokens + tokens <= maxTokens)
      Object.assign(last, { text: `${last.text}\n\n${piece.text}`, tokens: last.tokens + tokens });
    else chunks.push({ text: piece.text, tokens });
  }
  return chunks.map((chunk) => chunk.text);
}

function textOf(page: Page): string {
  const { root, url } = treeOf(page);
  const { markdown, metadata } = convertTree(root, { url, full: true });
  // JSON has no tree. One value to a line lets it be cut into chunks.
  if (!markdown) return page.text ? '' : page.body.replace(/^\s*<.*/s, '').replaceAll('},', '},\n\n');
  return metadata.title && !markdown.includes(metadata.title) ? `${metadata.title}\n\n${markdown}` : markdown;
}

/** Lists a row's values that are not on the page under `_notOnPage`. */
function marked(value: Json, isOnPage: (value: Json) => boolean): JsonObject {
  const { _notOnPage, ...row } = isJsonObject(value) ? value : ({ value } as JsonObject);
  const paths = pathsFailing(row, isOnPage);
  return paths.length > 0 ? { ...row, _notOnPage: paths } : row;
}

/** Checks the task, and gives a function that asks the model about one page. */
export async function createAsker(
  model: Model,
  { prompt, jsonSchema, chunkTokens = Math.min(CHUNK_TOKENS, model.pageTokens) }: Task,
): Promise<(page: Page) => Promise<JsonObject | JsonObject[]>> {
  const partSchema = jsonSchema && (relaxed(jsonSchema) as JsonObject);
  const [checkWhole, checkPart] = [await toCheck(jsonSchema), await toCheck(partSchema)];
  const tidied = (answer: Json, check: Check): Json => (check(answer) ? withoutNulls(answer) : answer);

  return async (page) => {
    const text = textOf(page);
    const chunks = toChunks(text, chunkTokens);
    if (chunks.length === 0)
      throw new SitesiftError('NO_CONTENT', `${page.url || 'The page'} has no text to ask about.`);
    if (chunks.length > MAX_CHUNKS)
      throw new SitesiftError(
        'BODY_TOO_LARGE',
        `The page would take ${chunks.length} calls, and the most is ${MAX_CHUNKS}. Raise ${option('chunkTokens')}, or use ${option('saveSchema')}.`,
      );
    const isOnPage = createGrounding([text, page.text, page.url]);
    const askAbout = async (chunk: string, part: string): Promise<Json> => {
      const [schema, check] = part ? [partSchema, checkPart] : [jsonSchema, checkWhole];
      const user = `The request: ${prompt}\n\nThe page follows.${part}\n\n${quoteAsData(chunk)}`;
      try {
        const answer = await model.askJson({ system: SYSTEM, user, schema }, (given) => check(tidied(given, check)));
        return tidied(answer, check);
      } catch (error) {
        const half = Math.ceil(estimateTokens(chunk) / 2);
        const pieces = codeOf(error) === 'MODEL_CONTEXT_FULL' && half >= LEAST_TOKENS ? toChunks(chunk, half) : [];
        if (pieces.length < 2) throw error;
        return askAboutAll(pieces);
      }
    };
    const askAboutAll = async (all: string[]): Promise<Json> => {
      const ask = ([index, chunk]: [number, string]): Promise<Json> =>
        askAbout(chunk, all.length > 1 ? ` This is part ${index + 1} of ${all.length} of the page.` : '');
      let merged: Json = null;
      for await (const part of mapInOrder(all.entries(), CHUNKS_AT_ONCE, ask)) merged = merge(merged, part, isOnPage);
      return merged;
    };

    const answer = await askAboutAll(chunks);
    const fault = checkWhole(answer);
    if (fault)
      throw new SitesiftError(
        'MODEL_ANSWER_INVALID',
        `The model's answers, put together, do not fit the schema: ${fault}.`,
      );
    return Array.isArray(answer) || answer === null
      ? (answer ?? []).map((item) => marked(item, isOnPage))
      : marked(answer, isOnPage);
  };
}
