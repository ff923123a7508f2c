import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, option, SitesiftError, throwIfAborted } from '../core/index.js';
import { HttpClient, statusError } from '../net/index.js';
import { AtomicFile, homePath } from '../store/index.js';
import type { Embedder } from './embedder.js';
import { localEmbedder } from './local.js';

const NAME = 'Xenova/all-MiniLM-L6-v2';
const COMMIT = '751bff37182d3f1213fa05d7196b954e230abad9';
const FILES = [
  {
    path: 'tokenizer.json',
    bytes: 711_661,
    sha256: 'da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0',
  },
  {
    path: 'onnx/model_quantized.onnx',
    bytes: 22_972_370,
    sha256: 'afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1',
  },
];
const DOWNLOAD_SECONDS = 15 * 60;
const MEGABYTE = 1e6;

export interface DownloadOptions {
  signal?: AbortSignal;
  progress?(progress: { done: number; total?: number; message: string }): void;
}

type ModelFile = (typeof FILES)[number];

const folder = (): string => homePath('models', NAME);
const isThere = ({ path, bytes }: ModelFile): boolean =>
  statSync(join(folder(), path), { throwIfNoEntry: false })?.size === bytes;

export const hasDefaultModel = (): boolean => FILES.every(isThere);

/** It learnt English, and has no use for a text that is mostly in another script. */
const isLatin = (text: string): boolean =>
  (text.match(/\p{sc=Latin}/gu)?.length ?? 0) > 4 * (text.match(/(?!\p{sc=Latin})\p{L}/gu)?.length ?? 0);

export const defaultEmbedder = (): Embedder => ({
  ...localEmbedder(folder()),
  id: `${NAME}@${COMMIT}`,
  reads: isLatin,
});

function download({ path, bytes, sha256 }: ModelFile, { signal, progress }: DownloadOptions): Promise<void> {
  const hub = (process.env.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, '');
  const url = `${hub}/${NAME}/resolve/${COMMIT}/${path}`;
  const client = new HttpClient({ signal, timeout: DOWNLOAD_SECONDS, maxBytes: bytes });
  return client.stream({ url, headers: { accept: '*/*' } }, async (response) => {
    if (response.status !== 200) throw statusError(url, response.status);
    const [file, hash] = [await AtomicFile.create(join(folder(), path)), createHash('sha256')];
    try {
      let done = 0;
      for await (const chunk of response.body) {
        hash.update(chunk);
        await file.write(chunk);
        done += chunk.length;
        progress?.({
          done: Math.round(done / MEGABYTE),
          total: Math.round(bytes / MEGABYTE),
          message: `MB of ${NAME}`,
        });
      }
      if (hash.digest('hex') !== sha256) throw new Error(`${url} does not have the expected checksum.`);
      await file.commit();
    } finally {
      await file.discard();
    }
  });
}

export async function downloadDefaultModel(options: DownloadOptions): Promise<void> {
  try {
    for (const file of FILES) if (!isThere(file)) await download(file, options);
  } catch (cause) {
    throwIfAborted(options.signal);
    const advice = `Name a mirror with HF_ENDPOINT, or a folder with ${option('embeddingModel')}.`;
    throw new SitesiftError('INSTALL_FAILED', `Cannot fetch the model ${NAME}. ${messageOf(cause)} ${advice}`, {
      cause,
    });
  }
}
