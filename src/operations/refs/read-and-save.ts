import { type Document, type Outcome, option, parseWebUrl, redactUrl, usageError } from '../../core/index.js';
import { isWebSource } from '../../read/index.js';
import type { Context } from '../operation.js';
import type { FolderInput } from './fields.js';
import { openStore } from './folders.js';
import { type Saving, saveAll } from './save.js';

type Input = FolderInput & Omit<Saving, 'store' | 'read'> & { output?: string; format?: string; property?: string };

/** What `read --save` does with the URLs and files that it was given. */
export async function readAndSave(
  sources: string[],
  read: (source: string) => Promise<Document>,
  input: Input,
  context: Context,
): Promise<Outcome> {
  const clash = (['output', 'format', 'property'] as const).find((name) => input[name] !== undefined);
  if (clash)
    throw usageError(
      `${option('save')} writes Markdown to the folder of references, so it cannot take ${option(clash)}.`,
    );
  const store = await openStore(input);
  const byUrl = new Map(sources.map((one) => [isWebSource(one) ? redactUrl(parseWebUrl(one).href) : one, one]));
  return saveAll([...byUrl.keys()], { ...input, store, read: (url) => read(byUrl.get(url) ?? url) }, context);
}
