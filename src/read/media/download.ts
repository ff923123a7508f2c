import { createHash } from 'node:crypto';
import { codeOf, formatBytes, LIMITS, option, percentDecode, SitesiftError } from '../../core/index.js';
import { type HeaderMap, type HttpClient, type HttpRequest, statusError } from '../../net/index.js';
import { AtomicFile, safeFileName, sha256, writeAtomically } from '../../store/index.js';
import { isEmbedded, takePicture } from './embedded.js';
import { extensionOf } from './signatures.js';

export const MEDIA_FOLDER = 'media';
const MAX_STEM = 40;
const HEAD_BYTES = 2048;

export interface Download {
  /** Of its bytes. */
  hash: string;
  /** Made from its URL and its bytes, so one name never stands for two contents. */
  name: string;
  headers: HeaderMap;
}

function nameOf(url: string, hash: string, extension: string): string {
  const last = percentDecode(new URL(url).pathname).split('/').at(-1) ?? '';
  const stem = [...last.replace(/\.\w{1,5}$/, '').replaceAll('.', '-')].slice(0, MAX_STEM).join('');
  return `${safeFileName(stem || 'file')}-${hash.slice(0, 10)}.${extension}`;
}

async function saveEmbedded(url: string, path: string): Promise<Download> {
  const bytes = await takePicture(url);
  const hash = sha256(bytes);
  await writeAtomically(path, bytes);
  return { hash, name: nameOf(url, hash, extensionOf(bytes) ?? 'png'), headers: {} };
}

/** Streams an image or a video into a file. Gives nothing if the site says that it has not changed. */
export async function download(client: HttpClient, request: HttpRequest, path: string): Promise<Download | undefined> {
  const url = String(request.url);
  if (isEmbedded(url)) return saveEmbedded(url, path);
  const maxBytes = request.maxBytes ?? LIMITS.mediaBytes;
  const headers = { accept: 'image/*,video/*,*/*;q=0.5', ...request.headers };
  try {
    return await client.stream({ ...request, headers, maxBytes }, async (response) => {
      if (response.status === 304 && request.headers) return undefined;
      if (response.status >= 300) throw statusError(url, response.status);
      const file = await AtomicFile.create(path);
      try {
        const digest = createHash('sha256');
        let start = Buffer.alloc(0);
        for await (const chunk of response.body) {
          if (start.length < HEAD_BYTES) start = Buffer.concat([start, chunk]);
          digest.update(chunk);
          await file.write(chunk);
        }
        const extension = extensionOf(start, response.headers['content-type']);
        if (!extension) throw new SitesiftError('UNSUPPORTED_CONTENT', `${url} is no image or video.`, { url });
        await file.commit();
        const hash = digest.digest('hex');
        return { hash, name: nameOf(url, hash, extension), headers: response.headers };
      } finally {
        await file.discard();
      }
    });
  } catch (error) {
    if (codeOf(error) !== 'BODY_TOO_LARGE') throw error;
    const message = `${url} is larger than ${formatBytes(maxBytes)}. Raise ${option('maxMediaBytes')} to save it.`;
    throw new SitesiftError('BODY_TOO_LARGE', message, { url });
  }
}
