import type { Service } from '../service/index.js';

export { operation } from './definition.js';

/** Answers MCP over HTTP. The protocol's package loads on first use. */
export const createMcpEndpoint = async (service: Service, maxBodyBytes: number) =>
  (await import('./endpoint.js')).createEndpoint(service, maxBodyBytes);
