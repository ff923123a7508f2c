import type { CallToolResult, ToolAnnotations } from '@modelcontextprotocol/server';
import { SitesiftError } from '../core/index.js';
import { isSameName } from '../operations/index.js';
import type { Arguments, JsonSchema, Listener, Service } from '../service/index.js';
import type { KeptPages } from './kept-pages.js';

export interface ToolContext {
  service: Service;
  pages: KeptPages;
  signal: AbortSignal;
  /** Passes progress on to the client. */
  listen: Listener;
}

export interface Tool {
  title: string;
  description: string;
  annotations: ToolAnnotations;
  operation: string;
  /** The operation's fields that are worth a model's context. It takes the others too. */
  shows?: string[];
  /** Parameters that the operation lacks, or describes only for a terminal. */
  own?: Record<string, JsonSchema>;
  required?: string[];
  /** For a tool that works only if the operator has set something up. */
  isOffered?(service: Service): boolean;
  run(args: Arguments, context: ToolContext): Promise<CallToolResult>;
}

export const READS_THE_WEB = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: true };
/** Such a tool replaces only what it wrote itself, and nothing that was edited since. */
export const ADDS_FILES = { ...READS_THE_WEB, readOnlyHint: false };

export const text = (description: string): JsonSchema => ({ type: 'string', description });
export const texts = (description: string): JsonSchema => ({ type: 'array', items: { type: 'string' }, description });

/** These write files, or act on a site. */
const WRITING = ['output', 'save', 'media', 'data', 'steps'];

/** Keeps a tool true to its `readOnlyHint`. */
export function refuseWrites(args: Arguments): Arguments {
  const name = Object.keys(args).find((key) => args[key] !== false && WRITING.some((one) => isSameName(one, key)));
  if (name === undefined) return args;
  throw new SitesiftError(
    'FORBIDDEN',
    `This tool only reads, so it takes no \`${name}\`. Use crawl, with \`limit: 1\` for one page.`,
  );
}
