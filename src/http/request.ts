import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { formatBytes, isJsonObject, type JsonObject, messageOf, SitesiftError, usageError } from '../core/index.js';

export async function readBody(c: Context, maxBytes: number): Promise<string> {
  const refusal = (): SitesiftError =>
    new SitesiftError(
      'REQUEST_TOO_LARGE',
      `The body is over ${formatBytes(maxBytes)}. Send less, or raise the server's --max-body.`,
    );
  if (Number(c.req.header('content-length')) > maxBytes) throw refusal();
  const chunks: Buffer[] = [];
  let size = 0;
  // Destroying the stream would close the connection before the refusal is sent.
  for await (const chunk of (c.env as HttpBindings).incoming.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > maxBytes) throw refusal();
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

export function parseJsonBody(text: string): JsonObject {
  let body: unknown;
  try {
    body = JSON.parse(text.trim() || '{}');
  } catch (error) {
    throw usageError(`The body is not valid JSON: ${messageOf(error).replace(/, .*is not valid JSON$/s, '')}.`);
  }
  if (!isJsonObject(body))
    throw usageError('The body must be a JSON object, such as { "url": "https://example.com" }.');
  return body;
}

/** Reads the body as JSON whatever type it claims, since curl calls everything a form. */
export const readJson = async (c: Context, maxBytes: number): Promise<JsonObject> =>
  parseJsonBody(await readBody(c, maxBytes));

/** The address of one of our paths, as the caller reaches it. */
export function ownUrl(c: Context, path: string): string {
  const scheme = c.req.header('x-forwarded-proto')?.startsWith('https') ? 'https' : 'http';
  return `${scheme}://${c.req.header('host')}${path}`;
}
