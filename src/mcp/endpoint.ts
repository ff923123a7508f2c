import { randomUUID } from 'node:crypto';
import { createMcpHandler } from '@modelcontextprotocol/server';
import { isJsonObject, tryParseJson } from '../core/index.js';
import type { Service } from '../service/index.js';
import { type RunCall, serverFactory } from './server.js';

const SESSION = 'mcp-session-id';

/**
 * Answers MCP over HTTP, keeping no sessions. Clients of the 2025 revisions cancel with a request of its own, which
 * names the call only by a number that other clients use too. So each gets a session id, to tell their calls apart.
 */
export function createEndpoint(service: Service, maxRequestBodySize: number) {
  const calls = new Map<string, AbortController>();
  const keyOf = (headers: Headers, id: unknown): string => JSON.stringify([headers.get(SESSION), id]);

  const runCall: RunCall = ({ http, mcpReq: { id, signal } }, work) => {
    if (!http?.req?.headers.has(SESSION)) return work(signal);
    const [key, controller] = [keyOf(http.req.headers, id), new AbortController()];
    signal.addEventListener('abort', () => controller.abort());
    calls.set(key, controller);
    return work(controller.signal).finally(() => calls.delete(key));
  };
  const handler = createMcpHandler(serverFactory(service, runCall), { maxRequestBodySize });

  return async ({ url, method, headers, signal }: Request, body: string | undefined): Promise<Response> => {
    const message = tryParseJson(body ?? '');
    const { method: asked, params } = isJsonObject(message) ? message : {};
    if (asked === 'notifications/cancelled' && isJsonObject(params))
      calls.get(keyOf(headers, params.requestId))?.abort();
    const response = await handler.fetch(new Request(url, { method, headers, body, signal }));
    if (asked === 'initialize') response.headers.set(SESSION, randomUUID());
    return response;
  };
}
