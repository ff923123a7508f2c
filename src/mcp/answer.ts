import { resolve } from 'node:path';
import type { CallToolResult } from '@modelcontextprotocol/server';
import { type Failure, messageOf, plural } from '../core/index.js';
import { checkWrite, fittingEnd, type Result } from '../service/index.js';
import { shortHash, writeAtomically } from '../store/index.js';

/** Leaves room, below the 10,000 at which clients warn, for remarks and for tokenizers that differ. */
export const BUDGET_TOKENS = 8000;
/** In the working folder. */
export const OUTPUT_FOLDER = 'sitesift-output';

const PREVIEW_TOKENS = 4000;
const REMARKS_TOKENS = 800;
const MOST_LISTED = 5;

/** For the codes whose messages, written for a terminal, give a model no next step. */
const NEXT_STEPS: Record<string, string | undefined> = {
  PRIVATE_ADDRESS: 'Only the user can change that. Use a public URL.',
  HTTP_ERROR: 'If the page has moved, map finds it: pass the site and `search`.',
  CONNECTION_FAILED: 'Check the address, or try again later.',
  FILE_NOT_FOUND: 'For a web page, give its whole URL, such as https://example.com/page.',
};

export const cutTo = (text: string, maxTokens: number): string => {
  const end = fittingEnd(text, maxTokens);
  return end < text.length ? `${text.slice(0, end)}…` : text;
};

export const said = (text: string, isError = false): CallToolResult => ({
  content: [{ type: 'text', text }],
  ...(isError && { isError }),
});

export const describeError = ({ code, message }: Failure['error']): string =>
  `${code}: ${cutTo(message, BUDGET_TOKENS / 2)} ${NEXT_STEPS[code] ?? ''}`.trim();

export const failed = (error: Failure['error']): CallToolResult => said(describeError(error), true);

function someOf(lines: string[], noun: string): string[] {
  const more = lines.length - MOST_LISTED;
  return more > 0 ? [...lines.slice(0, MOST_LISTED), `And ${plural(more, `more ${noun}`)}.`] : lines;
}

export const describeWarnings = (warnings: string[]): string[] =>
  someOf(
    warnings.map((warning) => `Warning: ${warning}`),
    'warning',
  );

/** Writes into the working folder, under a name that the content decides. Returns the absolute path. */
export async function saveOutput(stem: string, extension: string, data: string | Buffer): Promise<string> {
  const path = resolve(OUTPUT_FOLDER, `${stem}-${shortHash(data.toString('latin1'))}.${extension}`);
  checkWrite(path);
  await writeAtomically(path, data);
  return path;
}

async function fitted(body: string, stem: string, extension: string): Promise<string> {
  if (fittingEnd(body, BUDGET_TOKENS) === body.length) return body.trimEnd();
  const whereabouts = await saveOutput(stem, extension, body).then(
    (path) => `All ${plural(body.trimEnd().split('\n').length, 'line')} are in ${path}`,
    (error) => `The whole could not be saved: ${messageOf(error)}`,
  );
  return `${body.slice(0, fittingEnd(body, PREVIEW_TOKENS)).trimEnd()}\n\n[Cut. ${whereabouts} ]`;
}

/** What an operation printed, then its remarks. What is too long goes to a file. */
export async function answer(result: Result<unknown>, stem: string, extension: string): Promise<CallToolResult> {
  const { status, text, summary, failures, warnings } = result;
  const remarks = [
    ...(summary ? [summary] : []),
    ...someOf(
      failures.map(({ error }) => `Failed: ${describeError(error)}`),
      'failure',
    ),
    ...describeWarnings(warnings),
  ];
  const parts = [await fitted(text, stem, extension), cutTo(remarks.join('\n'), REMARKS_TOKENS)];
  return said(parts.filter(Boolean).join('\n\n') || 'Nothing was found.', status === 'failed');
}
