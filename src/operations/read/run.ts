import { join } from 'node:path';
import { checkRetrieval, narrow } from '../../content/index.js';
import {
  codeOf,
  type Document,
  type Failure,
  mapInOrder,
  plural,
  redactUrl,
  throwIfAborted,
  toFailure,
  usageError,
} from '../../core/index.js';
import { compileSelector } from '../../dom/index.js';
import { createJudge, Model } from '../../llm/index.js';
import { MEDIA_FOLDER, MediaFolder, Reader, type ReadOptions, toDocument } from '../../read/index.js';
import { toRenderOptions } from '../browser-fields.js';
import { toCacheOptions } from '../cache-fields.js';
import { checkCaptures, saveCaptures, toCaptureOptions } from '../capture-fields.js';
import { toConvertOptions } from '../content-fields.js';
import { toFetchOptions } from '../fetch-fields.js';
import { isWebSource, parseBaseUrl, readLocal, readSourceList } from '../inputs.js';
import { describeMedia } from '../media-fields.js';
import { toModelOptions } from '../model-fields.js';
import { type Run, statusOf } from '../operation.js';
import type { ReadInput } from './definition.js';
import { openDestination } from './destination.js';
import { describeDropped, isFromHtml, Presenter } from './format.js';
import { toReaderOptions } from './site-readers.js';
import { createSpacing } from './spacing.js';

export const run: Run<ReadInput, Document> = async (input, context) => {
  const presenter = new Presenter(input);
  const { format } = presenter;
  const options: ReadOptions = {
    ...toFetchOptions(input, context),
    ...toConvertOptions(input),
    ...(await toReaderOptions(input)),
    ...toCacheOptions(input),
    ...(await toRenderOptions(input, context)),
    ...toCaptureOptions(input),
    judge: input.judge ? createJudge(new Model(toModelOptions(input, context)), context.warn) : undefined,
    explain: input.explain,
    requestsPerHost: input.concurrency,
    preferMarkdown: presenter.wantsOnlyMarkdown && !input.save,
    formats: [...(isFromHtml(format) ? [format] : []), ...(input.forms ?? [])],
  };
  // Wrong usage is refused before any request.
  for (const selector of [options.select, options.remove]) if (selector) compileSelector(selector);
  checkRetrieval(input);
  if (input.media && (isFromHtml(format) || input.property || input.save))
    throw usageError('--media rewrites Markdown, so it does not go with --save, --property or another format.');
  const baseUrl = parseBaseUrl(input.url);
  const reader = new Reader(options);
  const listed = input.input === undefined ? [] : await readSourceList(input.input, input.maxBytes, context);
  const sources = [...new Set([...input.sources, ...listed])];
  if (sources.length === 0) throw usageError('Name a URL or a file to read, or - for standard input.');
  checkCaptures(input, sources.length === 1 && sources.every(isWebSource));

  const waitForTurn = createSpacing(input.delay, context.signal);
  async function readOne(source: string): Promise<Document> {
    if (isWebSource(source)) {
      await waitForTurn(source);
      return narrow(await saveCaptures(await reader.read(source), input), input);
    }
    const local = await readLocal(source, input.maxBytes, context);
    const document = await toDocument(local, { ...options, url: baseUrl && redactUrl(baseUrl) });
    return narrow({ ...document, url: document.url || (local.fileUrl ?? '') }, input);
  }

  if (input.save) {
    const { readAndSave } = await import('../refs/read-and-save.js');
    return readAndSave(sources, readOne, input, context).finally(() => reader.close());
  }
  if (input.note !== undefined) throw usageError('--note goes with --save.');

  const destination = await openDestination(input.output, presenter, sources.length > 1, context);
  const media = input.media
    ? new MediaFolder(destination.folder, reader.client, { maxBytes: input.maxMediaBytes, onFailure: context.warn })
    : undefined;
  const attempt = async (source: string) => ({
    source,
    result: await readOne(source).catch((error) => toFailure(redactUrl(source), error)),
  });
  /** A page that has nothing to write fails alone. A disk that cannot be written ends the run. */
  async function deliver(document: Document, source: string): Promise<Failure | undefined> {
    for (const { tier, reader, outcome, ms } of document.attempts)
      context.detail(`${document.url}: ${reader ? `${reader} reader` : tier}, ${outcome}, ${ms} ms`);
    if (format !== 'json') for (const block of document.dropped ?? []) context.note(describeDropped(block));
    try {
      await destination.add((await media?.localise(document, isWebSource(source) ? source : baseUrl)) ?? document);
      return undefined;
    } catch (error) {
      if (codeOf(error) === 'WRITE_FAILED') throw error;
      return toFailure(document.url, error);
    }
  }

  let [saved, failed] = [0, 0];
  try {
    if (media) await context.checkWrite?.(join(destination.folder, MEDIA_FOLDER));
    for await (const { source, result } of mapInOrder(sources, input.concurrency, attempt)) {
      throwIfAborted(context.signal);
      const failure = 'error' in result ? result : await deliver(result, source);
      if (failure) {
        context.fail(failure);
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
  await destination.close(saved > 0);

  const where = input.output && input.output !== '-' && saved > 0 ? ` into ${input.output}` : '';
  const summary = `Read ${plural(saved, 'page')}${where}${failed > 0 ? `; ${failed} failed` : ''}.`;
  const lines = [(sources.length > 1 || where) && summary, media && describeMedia(media)].filter(Boolean);
  return { status: statusOf(saved, failed), summary: lines.join(' ') || undefined };
};
