import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, SitesiftError, throwIfAborted, tryParseJson, usageError, valueAt } from '../core/index.js';
import { readText } from '../store/index.js';
import type { Embedder } from './embedder.js';
import { loadModel } from './runtime.js';

const WEIGHTS = ['onnx/model_quantized.onnx', 'model_quantized.onnx', 'onnx/model.onnx', 'model.onnx'];

function mean(rows: Float32Array[]): Float32Array {
  const sum = new Float32Array(rows[0]?.length ?? 0);
  for (const row of rows) for (let at = 0; at < row.length; at++) sum[at] = (sum[at] ?? 0) + (row[at] ?? 0);
  return sum.map((value) => value / rows.length);
}

async function load(folder: string, weights: string): Promise<(text: string) => Promise<Float32Array>> {
  const pooling = join(folder, '1_Pooling/config.json');
  const takesFirst = existsSync(pooling) && valueAt(tryParseJson(await readText(pooling)), 'pooling_mode_cls_token');
  const run = await loadModel(weights, JSON.parse(await readText(join(folder, 'tokenizer.json'))));
  return async (text) => mean((await run(text)).slice(0, takesFirst ? 1 : undefined));
}

/** A server answers many queries, and loads each model once. */
const loaded = new Map<string, ReturnType<typeof load>>();

/** The model in a folder that is laid out as on Hugging Face. It loads when it is first used. */
export function localEmbedder(folder: string): Embedder {
  const weights = WEIGHTS.map((file) => join(folder, file)).find(existsSync);
  if (!weights || !existsSync(join(folder, 'tokenizer.json')))
    throw usageError(`${folder} holds no embedding model. It needs tokenizer.json, and model.onnx or onnx/model.onnx.`);
  const { size, mtimeMs } = statSync(weights);
  const id = `${weights} ${size} ${mtimeMs}`;
  return {
    id,
    reads: () => true,
    async embed(texts, signal) {
      const loading = loaded.get(id) ?? load(folder, weights);
      loaded.set(id, loading);
      const vectors: Float32Array[] = [];
      try {
        const embedOne = await loading;
        for (const text of texts) {
          throwIfAborted(signal);
          vectors.push(await embedOne(text));
        }
        return vectors;
      } catch (cause) {
        throwIfAborted(signal);
        loaded.delete(id);
        const reason = messageOf(cause).split('\n')[0]?.replace(/\.$/, '');
        throw new SitesiftError('MODEL_FAILED', `The embedding model in ${folder} does not run: ${reason}.`, { cause });
      }
    },
  };
}
