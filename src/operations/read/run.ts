import { join } from 'node:path';
import { checkRetrieval, narrow } from '../../content/index.js';
import {
  codeOf,
  type Document,
  mapInOrder,
  option,
  plural,
  redactUrl,
  statusOf,
  throwIfAborted,
  toFailure,
  usageError,
} from '../../core/index.js';
import { compileSelector } from '../../dom/index.js';
import { Fetcher } from '../../fetch/index.js';
import { createJudge, Model } from '../../llm/index.js';
import {
  isWebSource,
  MEDIA_FOLDER,
  MediaFolder,
  openLocal,
  parseBaseUrl,
  parsePages,
  sourcesOf,
} from '../../read/index.js';
import { capturesWanted, checkCaptures, saveCaptures } from '../capture-fields.js';
import { isToFile, whyBeside } from '../endings.js';
import { describeMedia } from '../media-fields.js';
import type { Run } from '../operation.js';
import type { ReadInput } from './definition.js';
import { openDestination } from './destination.js';
import { openFolders } from './folders.js';
import { describeDropped, isFromHtml, Presenter } from './format.js';

export const run: Run<ReadInput, Document> = async (given, context) => {
  const input = { ...given, output: given.output ?? (given.outputDir && join(given.outputDir, '/')) };
  const presenter = new Presenter(input);
  const { format } = presenter;
  const options = {
    preferMarkdown: presenter.wantsOnlyMarkdown && !input.save,
    ...input,
    ...capturesWanted(input),
    onProgress: context.progress,
    judge: input.judge === true ? createJudge(new Model(input), context.warn) : input.judge || undefined,
    formats: [...(isFromHtml(format) ? [format] : []), ...(input.forms ?? [])],
  };
  // Wrong usage is refused before any request.
  for (const selector of [options.select, options.remove]) if (selector) compileSelector(selector);
  checkRetrieval(input);
  if (input.pages) parsePages(input.pages);
  if (input.media && (isFromHtml(format) || input.property || input.save))
    throw usageError(
      `${option('media')} rewrites Markdown, so it does not go with ${option('save')}, ${option('property')} or another format.`,
    );
  const baseUrl = parseBaseUrl(input.url);
  const fetcher = new Fetcher(options);
  const { reader } = fetcher;
  const local = openFolders(await sourcesOf(input, context), input, context);
  const { sources } = local;
  if (sources.length === 0) throw usageError('Name a URL or a file to read, or - for standard input.');
  checkCaptures(input, sources.length === 1 && sources.every(isWebSource));

  async function narrowed(document: Document): Promise<Document> {
    const search = input.query === undefined ? undefined : await import('../../search/index.js');
    return narrow(document, input, await search?.relevantLines(document.markdown, { ...input, ...context }));
  }

  async function readOne(source: string): Promise<Document> {
    if (isWebSource(source))
      return narrowed(await saveCaptures(await reader.read(fetcher.named({ url: source })), input));
    const { page, fileUrl = '' } = await openLocal(source, input, context);
    const document = await page.document(options);
    return narrowed({ ...document, url: document.url || fileUrl });
  }

  if (input.save) {
    const { readAndSave } = await import('../refs/read-and-save.js');
    return readAndSave(sources, readOne, input, context).finally(() => reader.close());
  }
  if (input.note !== undefined) throw usageError(`${option('note')} goes with ${option('save')}.`);

  const destination = await openDestination(input, presenter, local, context);
  const media = new Map<string, MediaFolder>();
  async function withMedia(document: Document, source: string): Promise<Document> {
    const beside = destination.folderFor(document, source);
    await context.checkWrite?.(join(beside, MEDIA_FOLDER));
    const folder =
      media.get(beside) ??
      new MediaFolder(beside, reader.client, { maxBytes: input.maxMediaBytes, onFailure: context.warn });
    media.set(beside, folder);
    return folder.localise(document, isWebSource(source) ? source : baseUrl);
  }
  let lastFile: unknown;
  const attempt = (source: string) =>
    readOne(source).then(
      (document) => ({ source, document, error: undefined }),
      (error: unknown) => ({ source, document: undefined, error }),
    );
  /** A page that has nothing to write fails alone. A disk that cannot be written ends the run. */
  async function deliver(document: Document, source: string): Promise<unknown> {
    for (const { tier, reader, outcome, ms } of document.attempts)
      context.detail(`${document.url}: ${reader ? `${reader} reader` : tier}, ${outcome}, ${ms} ms`);
    for (const note of document.quality.notes ?? []) context.warn(document.url ? `${document.url}: ${note}` : note);
    if (format !== 'json') for (const block of document.dropped ?? []) context.note(describeDropped(block));
    try {
      const finished = input.media ? await withMedia(document, source) : document;
      lastFile = await destination.add(finished, source);
      if (isToFile(input.output)) await context.observe?.(finished);
      return undefined;
    } catch (error) {
      if (/^(WRITE_FAILED|FORBIDDEN|UNSAFE_PATH)$/.test(codeOf(error) ?? '')) throw error;
      return error;
    }
  }

  let [saved, failed] = [0, 0];
  try {
    for await (const { source, document, error } of mapInOrder(sources, input.concurrency, attempt)) {
      throwIfAborted(context.signal);
      const thrown = document ? await deliver(document, source) : error;
      if (thrown) {
        context.fail(toFailure(document?.url ?? redactUrl(source), thrown), thrown);
        failed++;
      } else saved++;
      if (sources.length > 1) context.progress({ done: saved + failed, total: sources.length });
    }
  } catch (error) {
    await destination.close(false);
    throw error;
  } finally {
    await reader.close();
  }
  const written = (await destination.close(saved > 0, failed === 0)) ?? input.output;

  const where = isToFile(input.output) && saved > 0 ? ` into ${(saved === 1 && lastFile) || written}` : '';
  const summary = `Read ${plural(saved, 'page')}${where}${failed > 0 ? `; ${failed} failed` : ''}.`;
  const lines = [
    (sources.length > 1 || where) && summary,
    input.media && describeMedia(...media.values()),
    input.output && written && whyBeside(input.output, written),
  ].filter(Boolean);
  return { status: statusOf(saved, failed), summary: lines.join(' ') || undefined };
};
