import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import {
  formatBytes,
  isJsonObject,
  type JsonObject,
  messageOf,
  SitesiftError,
  tryParseJson,
  usageError,
} from '../core/index.js';

const LINGER_MS = 500;

async function refuseBody(incoming: IncomingMessage, maxBytes: number, flag: string): Promise<never> {
  // A connection that closes while its client is still sending is reset, and the refusal is lost with it.
  if (/close/i.test(incoming.headers.connection ?? ''))
    await finished(incoming.resume(), { signal: AbortSignal.timeout(LINGER_MS) }).catch(() => undefined);
  const message = `The body is over ${formatBytes(maxBytes)}. Send less, or raise the server's ${flag}.`;
  throw new SitesiftError('REQUEST_TOO_LARGE', message);
}

/** `flag` is the one that sets this limit. */
export async function readBytes(c: Context, maxBytes: number, flag: string): Promise<Uint8Array> {
  const { incoming } = c.env as HttpBindings;
  if (Number(incoming.headers['content-length']) > maxBytes) return refuseBody(incoming, maxBytes, flag);
  const chunks: Buffer[] = [];
  let size = 0;
  // Destroying the stream would close the connection before the refusal is sent.
  for await (const chunk of incoming.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > maxBytes) break;
    chunks.push(chunk);
  }
  return size > maxBytes ? refuseBody(incoming, maxBytes, flag) : Buffer.concat(chunks);
}

export const readBody = async (c: Context, maxBytes: number): Promise<string> =>
  new TextDecoder().decode(await readBytes(c, maxBytes, '--max-body'));

export function parseJsonBody(text: string): JsonObject {
  let body: unknown;
  try {
    // The plain parser says what is wrong.
    body = tryParseJson(text, 'It') ?? JSON.parse(text.trim() || '{}');
  } catch (error) {
    throw usageError(`The body is not valid JSON: ${messageOf(error).replace(/, .*is not valid JSON$|\.$/s, '')}.`);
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
