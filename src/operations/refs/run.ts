import { plural, squash } from '../../core/index.js';
import { splitFrontMatter } from '../../read/index.js';
import { linksOf } from '../../refs/index.js';
import { readText } from '../../store/index.js';
import type { Run } from '../operation.js';
import { checkStaysInProject } from '../trust.js';
import type { ListInput, OneInput, SeveralInput } from './definition.js';
import { openStore } from './folders.js';
import { showReference } from './save.js';

export const list: Run<ListInput, unknown> = async (input, context) => {
  const { references } = await openStore(input);
  const width = references.reduce((widest, { id }) => Math.max(widest, id.length), 0);
  for (const reference of references) {
    const { id, date, url, promoted, note = '' } = reference;
    const cells = [id.padEnd(width), date, url, promoted && '(promoted)', squash(note)];
    await showReference(reference, cells.filter(Boolean).join('  '), input.json, context);
  }
  const summary =
    references.length > 0 ? undefined : 'No page is saved yet. Save one with `sitesift read --save <url>`.';
  return { status: 'done', summary };
};

export const show: Run<OneInput, unknown> = async (input, context) => {
  const reference = (await openStore(input)).get(input.id);
  const text = await readText(reference.path);
  const shown = { ...reference, markdown: splitFrontMatter(text).body };
  await showReference(shown, text.trimEnd(), input.json, context);
  return { status: 'done' };
};

export const links: Run<OneInput, unknown> = async (input, context) => {
  const store = await openStore(input);
  for (const link of await linksOf(store.get(input.id))) {
    const item = { ...link, id: store.withUrl(link.url)?.id };
    await context.emit(item, `${input.json ? JSON.stringify(item) : link.url}\n`);
  }
  return { status: 'done' };
};

export const promote: Run<SeveralInput, unknown> = async (input, context) => {
  const store = await openStore(input);
  await context.checkWrite?.(store.folders.promoted);
  await checkStaysInProject(store.folders.promoted);
  for (const reference of new Set(input.ids.map((id) => store.get(id)))) {
    const moved = await store.promote(reference);
    await showReference(moved, moved.path, input.json, context);
  }
  return { status: 'done' };
};

export const remove: Run<SeveralInput, unknown> = async (input, context) => {
  const store = await openStore(input);
  const references = new Set(input.ids.map((id) => store.get(id)));
  if ([...references].some(({ promoted }) => promoted)) await context.checkWrite?.(store.folders.promoted);
  for (const reference of references) {
    await store.delete(reference);
    await showReference(reference, reference.path, input.json, context);
  }
  return { status: 'done', summary: `Deleted ${plural(references.size, 'reference')}.` };
};
