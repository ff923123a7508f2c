import type { Forest } from './forest.js';
import { LEXICON_SIZE } from './lexicon.js';
import stored from './model.json' with { type: 'json' };
import type { Model } from './score.js';

/** A model as `npm run train` writes it. Each string is a little-endian typed array in base 64. */
export interface StoredModel {
  version: 1;
  credit: string;
  lexicon: { slots: string; weights: string };
  forests: Record<keyof Forest, string>[];
}

function copyCodes(binary: string, bytes: Uint8Array): void {
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
}

function bufferOf(base64: string): ArrayBuffer {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  copyCodes(binary, bytes);
  return bytes.buffer;
}

export function decodeModel({ lexicon: sparse, forests }: Omit<StoredModel, 'version'>): Model {
  const lexicon = new Float32Array(LEXICON_SIZE);
  const slots = new Uint32Array(bufferOf(sparse.slots));
  const weights = new Float32Array(bufferOf(sparse.weights));
  for (let at = 0; at < slots.length; at++) lexicon[slots[at] as number] = weights[at] as number;
  return {
    lexicon,
    forests: forests.map(({ roots, steps, features, values }) => ({
      roots: new Uint32Array(bufferOf(roots)),
      steps: new Uint8Array(bufferOf(steps)),
      features: new Uint8Array(bufferOf(features)),
      values: new Float32Array(bufferOf(values)),
    })),
  };
}

let decoded: Model | undefined;

/** The model that ships with the package, decoded on first use. */
export function builtInModel(): Model {
  decoded ??= decodeModel(stored);
  return decoded;
}
