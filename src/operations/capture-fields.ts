import * as z from 'zod';
import type { Captures } from '../browser/index.js';
import { type Document, option, SitesiftError, usageError } from '../core/index.js';
import { field, grouped, type ValuesOf } from './fields.js';

const file = (description: string) =>
  field(z.string().min(1).optional(), { description, value: 'file', trusted: true, also: z.boolean() });

/** The input that names files for what a browser shows of one page. */
export const captureFields = grouped('Browser', {
  screenshot: file('Save a PNG of the whole page'),
  viewport: field(z.boolean().default(false), { description: `Limit ${option('screenshot')} to the first screen` }),
  pdf: file('Save the page as a PDF'),
  snapshot: file('Save the rendered HTML, which can be read again offline'),
});

type CaptureInput = ValuesOf<typeof captureFields>;
const KINDS = ['screenshot', 'pdf', 'snapshot'] as const;

export const capturesWanted = ({ screenshot, viewport, pdf, snapshot }: CaptureInput) => ({
  screenshot: screenshot && viewport ? ('viewport' as const) : Boolean(screenshot),
  pdf: Boolean(pdf),
  snapshot: Boolean(snapshot),
});

export function checkCaptures(input: CaptureInput, isOneUrl: boolean): void {
  const asked = KINDS.find((kind) => input[kind]);
  if (asked && !isOneUrl) throw usageError(`${option(asked)} takes exactly one http or https URL.`);
}

/** Moves each capture that was given a file from the Document to that file. */
export async function saveCaptures(result: Document & Captures, input: CaptureInput): Promise<Document> {
  const document = { ...result };
  for (const kind of KINDS) {
    const [path, bytes] = [input[kind], result[kind]];
    if (typeof path !== 'string') continue;
    if (!bytes)
      throw new SitesiftError(
        'UNSUPPORTED_CONTENT',
        `${document.url} is not a web page, so ${option(kind)} cannot show it.`,
      );
    await (await import('../store/index.js')).writeAtomically(path, bytes);
    delete document[kind];
  }
  return document;
}
