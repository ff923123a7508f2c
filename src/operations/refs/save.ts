import {
  codeOf,
  type Document,
  type Failure,
  mapInOrder,
  type Outcome,
  option,
  plural,
  SitesiftError,
  statusOf,
  throwIfAborted,
  toFailure,
} from '../../core/index.js';
import type { Reference, ReferenceStore } from '../../refs/index.js';
import type { Context } from '../operation.js';

export interface Saving {
  store: ReferenceStore;
  read(url: string): Promise<Document>;
  concurrency: number;
  refresh?: boolean;
  note?: string;
  json: boolean;
}

export const showReference = (reference: Reference, text: string, json: boolean, context: Context): Promise<void> =>
  context.emit(reference, `${json ? JSON.stringify(reference) : text}\n`);

/** Saves each page that is not saved yet, and prints the path of all. */
export async function saveAll(urls: string[], saving: Saving, context: Context): Promise<Outcome> {
  const { store, note } = saving;
  async function obtain(url: string): Promise<{ url: string; document: Document } | Reference | Failure> {
    const known = !saving.refresh && store.withUrl(url);
    if (known) return known;
    try {
      const document = await saving.read(url);
      if (!document.markdown.trim()) throw new SitesiftError('NO_CONTENT', `${url} has no text to keep.`);
      return { url, document };
    } catch (error) {
      if (codeOf(error) === 'ABORTED') throw error;
      return toFailure(url, error);
    }
  }

  let [saved, kept, failed] = [0, 0, 0];
  for await (const result of mapInOrder(urls, saving.concurrency, obtain)) {
    throwIfAborted(context.signal);
    if ('error' in result) {
      const isFinding = result.error.code === 'ROBOTS_FORBIDDEN';
      if (isFinding) context.warn(result.error.message);
      else context.fail(result);
      failed += Number(!isFinding);
      continue;
    }
    const isNew = 'document' in result;
    const reference = isNew ? await store.save(result.document, result.url, note) : result;
    if (note !== undefined && note !== reference.note) await store.annotate(reference, note);
    if (isNew) saved++;
    else kept++;
    await showReference(reference, reference.path, saving.json, context);
    context.progress({ done: saved + kept + failed, total: urls.length });
  }
  const counts = [
    `Saved ${plural(saved, 'page')}`,
    ...(kept > 0 ? [`${kept} saved before, which ${option('refresh')} fetches again`] : []),
    ...(failed > 0 ? [`${failed} failed`] : []),
  ];
  return { status: statusOf(saved + kept, failed), summary: `${counts.join('; ')}.` };
}
