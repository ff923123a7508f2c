import * as z from 'zod';
import type { Captures, RenderOptions } from '../browser/index.js';
import { type Document, SitesiftError, usageError } from '../core/index.js';
import { field, grouped } from './fields.js';

const file = (description: string) =>
  field(z.string().min(1).optional(), { description, value: 'file', trusted: true });

/** The input that names files for what a browser shows of one page. */
export const captureFields = grouped('Browser', {
  screenshot: file('Save a PNG of the whole page'),
  viewport: field(z.boolean().default(false), { description: 'Limit --screenshot to the first screen' }),
  pdf: file('Save the page as a PDF'),
  snapshot: file('Save the rendered HTML, which can be read again offline'),
});

type CaptureInput = z.output<z.ZodObject<typeof captureFields>>;
const KINDS = ['screenshot', 'pdf', 'snapshot'] as const;

export const toCaptureOptions = (input: CaptureInput): RenderOptions => ({
  ...Object.fromEntries(KINDS.map((kind) => [kind, input[kind] !== undefined])),
  ...(input.viewport && input.screenshot !== undefined && { screenshot: 'viewport' }),
});

export function checkCaptures(input: CaptureInput, isOneUrl: boolean): void {
  const asked = KINDS.find((kind) => input[kind] !== undefined);
  if (asked && !isOneUrl) throw usageError(`--${asked} takes exactly one http or https URL.`);
}

/** Writes the captures to their files, and returns the Document without them. */
export async function saveCaptures(result: Document & Captures, input: CaptureInput): Promise<Document> {
  const { screenshot: _screenshot, pdf: _pdf, snapshot: _snapshot, ...document } = result;
  for (const kind of KINDS) {
    const [path, bytes] = [input[kind], result[kind]];
    if (path === undefined) continue;
    if (!bytes)
      throw new SitesiftError('UNSUPPORTED_CONTENT', `${document.url} is not a web page, so --${kind} cannot show it.`);
    await (await import('../store/index.js')).writeAtomically(path, bytes);
  }
  return document;
}
