import { type Document, type Failure, formatBytes, plural } from '../../core/index.js';
import { type Collection, type CrawlEvent, type DetachedCrawl, detachedCrawls } from '../../crawl/index.js';
import { collectedOptions, type DetachedPage } from '../../mirror/index.js';
import { intoFolder, refuseFileName, writeLines } from '../crawl/run.js';
import { isToFile } from '../endings.js';
import type { Run } from '../operation.js';
import type { CancelInput, CollectInput, ListInput } from './definition.js';

export const list: Run<ListInput, DetachedCrawl> = async (input, context) => {
  const crawls = await (await detachedCrawls()).listDetached(input);
  for (const crawl of crawls) {
    const { id, url, status, pages, failed, waiting, collected, bytes } = crawl;
    const counts = [
      `${plural(pages, 'page')} read`,
      failed > 0 && `${failed} failed`,
      waiting > 0 && `${waiting} left`,
      `${pages - collected} to collect (${formatBytes(bytes)})`,
    ];
    const line = `${id}  ${status}  ${url}  ${counts.filter(Boolean).join(', ')}`;
    await context.emit(crawl, `${input.json ? JSON.stringify(crawl) : line}\n`);
  }
  return { status: 'done', summary: crawls.length > 0 ? undefined : 'There is no detached crawl.' };
};

async function* documentsOf(collection: Collection): AsyncGenerator<CrawlEvent<Document>> {
  for await (const event of collection.events<DetachedPage>('lines'))
    yield 'identities' in event ? { ...event, result: event.result?.document } : event;
}

export const collect: Run<CollectInput, Document | Failure> = async (input, context) => {
  const { id, output } = input;
  if (isToFile(output)) refuseFileName(output);
  const collection = await (await detachedCrawls()).Collection.open(id, input);
  let isWritten = false;
  try {
    const { collected } = collection.earlier;
    if (collected > 0 && !isToFile(output))
      context.warn(`This crawl has given ${plural(collected, 'page')} before, and only the rest follow.`);
    const outcome = isToFile(output)
      ? await intoFolder(output, { ...input, ...collectedOptions(output, collection) }, context)
      : await writeLines(documentsOf(collection), collection, context);
    isWritten = true;
    return outcome;
  } finally {
    await collection.close(isWritten);
  }
};

export const cancel: Run<CancelInput, never> = async (input) => {
  const dropped = await (await detachedCrawls()).cancelDetached(input.id, input);
  return { status: 'done', summary: `Cancelled ${input.id}, with ${plural(dropped, 'page')} not collected.` };
};
