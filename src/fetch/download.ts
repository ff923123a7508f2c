import { formatBytes, SitesiftError } from '../core/index.js';
import type { HttpClient, HttpRequest } from '../net/index.js';

export interface Download {
  /** After redirects. */
  url: string;
  status: number;
  contentType: string;
  /** Empty unless the status is a success. */
  chunks: Uint8Array[];
  /** Why the chunks are only the start of the body. */
  cutShort?: SitesiftError;
}

export const listTooLarge = (url: string, maxBytes: number): SitesiftError =>
  new SitesiftError('BODY_TOO_LARGE', `${url} is larger than ${formatBytes(maxBytes)}, so only its start was read.`);

/**
 * Fetches a list, of which even the start is useful. It is parsed afterwards, so that a slow reader of the results
 * neither holds a connection nor runs into the request's time limit.
 */
export async function download(client: HttpClient, request: HttpRequest, maxBytes: number): Promise<Download> {
  let latest: Download | undefined;
  try {
    return await client.stream({ ...request, maxBytes: Infinity }, async ({ url, status, headers, body }) => {
      const result: Download = { url, status, contentType: headers['content-type'] ?? '', chunks: [] };
      latest = result;
      let room = maxBytes;
      for await (const chunk of body) {
        if (status < 300) result.chunks.push(chunk.subarray(0, room));
        room -= chunk.length;
        if (room < 0) return status < 300 ? { ...result, cutShort: listTooLarge(url, maxBytes) } : result;
      }
      return result;
    });
  } catch (error) {
    if (!latest?.chunks.length || !(error instanceof SitesiftError) || error.code === 'ABORTED') throw error;
    return { ...latest, cutShort: error };
  }
}
