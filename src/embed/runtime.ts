import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { option, SitesiftError } from '../core/index.js';
import { OptionalPackages, shortHash, writeAtomically } from '../store/index.js';

/** The parts of onnxruntime-node and @huggingface/tokenizers that are used. Neither is in the default install. */
interface Onnx {
  Tensor: new (type: 'int64', data: BigInt64Array, shape: number[]) => object;
  InferenceSession: { create(path: string, options: object): Promise<Session> };
}
interface Session {
  inputNames: string[];
  outputNames: string[];
  run(inputs: Record<string, object>): Promise<Record<string, { data: Float32Array; dims: number[] }>>;
}
interface Tokenizers {
  Tokenizer: new (definition: unknown, config: object) => { encode(text: string): { ids: number[] } };
}

const PACKAGES = { 'onnxruntime-node': '1.31.1', '@huggingface/tokenizers': '0.2.0' };
const PLATFORMS = ['linux-x64', 'linux-arm64', 'darwin-arm64', 'win32-x64', 'win32-arm64'];
const MOST_TOKENS = 128;
/** A small model gains nothing from more. */
const MOST_THREADS = 4;

const packages = new OptionalPackages('embeddings');

const WANTED = Object.entries(PACKAGES).map(([name, version]) => `${name}@${version}`);
/** Written last, so that an install which was cut short, or is of other versions, does not count. */
const receiptPath = (): string => join(packages.folder, `installed-${shortHash(WANTED.join())}`);

export const hasRuntime = (): boolean => existsSync(receiptPath());

export async function installRuntime(signal?: AbortSignal): Promise<void> {
  const platform = `${process.platform}-${process.arch}`;
  if (!PLATFORMS.includes(platform)) {
    const advice = `Use a server instead, as with ${option('embeddingModel', 'ollama/all-minilm')}.`;
    throw new SitesiftError('INSTALL_FAILED', `ONNX Runtime is not built for ${platform}. ${advice}`);
  }
  await rm(join(packages.folder, 'node_modules'), { recursive: true, force: true });
  await packages.install(WANTED, signal);
  await writeAtomically(receiptPath(), '');
}

/** Loads a model, and gives the function from a text to its rows of numbers: one for each token, or one for all. */
export async function loadModel(
  path: string,
  tokenizerJson: unknown,
): Promise<(text: string) => Promise<Float32Array[]>> {
  // Otherwise the runtime stores a device id and reports its use to Microsoft.
  process.env.ORT_DISABLE_TELEMETRY = '1';
  const { InferenceSession, Tensor } = packages.require<Onnx>('onnxruntime-node');
  const tokenizer = new (packages.require<Tokenizers>('@huggingface/tokenizers').Tokenizer)(tokenizerJson, {});
  const session = await InferenceSession.create(path, {
    intraOpNumThreads: Number(process.env.OMP_NUM_THREADS) || Math.min(MOST_THREADS, availableParallelism()),
    extra: { session: { intra_op: { allow_spinning: '0' } } },
  });
  const output = session.outputNames.find((name) => name === 'sentence_embedding') ?? session.outputNames[0] ?? '';
  // One text at a time: a quantized model scales a batch as a whole, so a vector would depend on its neighbours.
  return async (text) => {
    const all = tokenizer.encode(text).ids;
    const ids = all.length > MOST_TOKENS ? [...all.slice(0, MOST_TOKENS - 1), ...all.slice(-1)] : all;
    const inputs = session.inputNames.map((name) => {
      const values = name === 'input_ids' ? ids : ids.map(() => Number(name === 'attention_mask'));
      return [name, new Tensor('int64', BigInt64Array.from(values, BigInt), [1, ids.length])];
    });
    const { data = new Float32Array(), dims = [] } = (await session.run(Object.fromEntries(inputs)))[output] ?? {};
    const width = dims.at(-1) ?? 1;
    return Array.from({ length: data.length / width }, (_, row) => data.subarray(row * width, (row + 1) * width));
  };
}
