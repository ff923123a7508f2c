import type { Service } from '../service/index.js';

export { operation } from './definition.js';

/** Answers MCP over HTTP. Only this loads the protocol's package, so `--help` does not. */
export const createMcpEndpoint = async (service: Service, maxBodyBytes: number) =>
  (await import('./endpoint.js')).createEndpoint(service, maxBodyBytes);
