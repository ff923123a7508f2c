import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { codeOf, messageOf, option, usageError } from '../core/index.js';
import { Model } from '../llm/index.js';
import { type DownloadOptions, defaultEmbedder, downloadDefaultModel, hasDefaultModel } from './default-model.js';
import type { Embedder } from './embedder.js';
import { localEmbedder } from './local.js';
import { hasRuntime, installRuntime } from './runtime.js';

export interface EmbeddingOptions extends DownloadOptions {
  /** True fetches whatever is missing, and false uses no model. Otherwise a model is used if one is there. */
  semantic?: boolean;
  /** A folder with an ONNX model, or a server's model as `PROVIDER/NAME`. */
  embeddingModel?: string;
  embeddingUrl?: string;
  embeddingKey?: string;
  /** Told of a download before it starts. */
  note?(message: string): void;
  onWarning?(message: string): void;
}

/** A local server may first have to load its model. */
const SERVER_SECONDS = 120;
const TEXTS_A_REQUEST = 64;

function serverEmbedder({ embeddingModel, embeddingUrl, embeddingKey }: EmbeddingOptions): Embedder {
  if (!embeddingModel)
    throw usageError(`${option('embeddingUrl')} needs the name of the server's model in ${option('embeddingModel')}.`);
  if (!embeddingUrl && !/^(?:ollama|openai|gemini|openrouter)[/:]/.test(embeddingModel))
    throw usageError(`The embedding model "${embeddingModel}" is no folder, and no name such as ollama/all-minilm.`);
  const options = {
    model: embeddingModel,
    modelUrl: embeddingUrl,
    modelKey: embeddingKey,
    modelTimeout: SERVER_SECONDS,
  };
  const model = new Model(options);
  return {
    id: `${embeddingModel} ${embeddingUrl ?? ''}`,
    reads: () => true,
    async embed(texts, signal) {
      const vectors: Float32Array[] = [];
      for (let at = 0; at < texts.length; at += TEXTS_A_REQUEST)
        vectors.push(...(await model.embed(texts.slice(at, at + TEXTS_A_REQUEST), signal)));
      return vectors;
    },
  };
}

async function fetchMissing(needsModel: boolean, options: EmbeddingOptions): Promise<void> {
  if (needsModel && !hasDefaultModel()) {
    options.note?.('Fetching the embedding model (24 MB), once.');
    await downloadDefaultModel(options);
  }
  if (!hasRuntime()) {
    options.note?.('Installing ONNX Runtime with npm (300 MB on disk), once.');
    await installRuntime(options.signal);
  }
}

/** Pages that are read side by side wait for one download. */
let fetching: Promise<void> = Promise.resolve();

/** The embedder that the options ask for, or none if search is to go by words alone. */
export async function openEmbedder(options: EmbeddingOptions): Promise<Embedder | undefined> {
  const { semantic, embeddingModel, embeddingUrl } = options;
  if (semantic === false) return undefined;
  if (embeddingUrl || (embeddingModel && !existsSync(embeddingModel))) return serverEmbedder(options);
  const named = embeddingModel ? localEmbedder(resolve(embeddingModel)) : undefined;
  if (!named && !semantic && !(hasDefaultModel() && hasRuntime())) return undefined;
  const fetch = () => fetchMissing(!named, options);
  fetching = fetching.then(fetch, fetch);
  await fetching;
  return named ?? defaultEmbedder();
}

/** Does some work if there is an embedder. The failure of one that this call did not ask for is only a warning. */
export async function withEmbedder<T>(
  options: EmbeddingOptions,
  work: (embedder: Embedder) => Promise<T>,
): Promise<T | undefined> {
  const embedder = await openEmbedder(options);
  try {
    return embedder && (await work(embedder));
  } catch (error) {
    if (options.semantic || codeOf(error) !== 'MODEL_FAILED') throw error;
    options.onWarning?.(`The query was matched by its words alone. ${messageOf(error)}`);
    return undefined;
  }
}
