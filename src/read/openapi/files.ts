import { percentDecode, tryParseUrl } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import type { OpenedPage } from '../opened-page.js';
import type { Methods } from '../sites/built-in.js';
import { createContext, type Network } from '../sites/context.js';
import type { Reading } from '../sites/reading.js';
import type { ReaderOptions } from '../sites/registry.js';
import type { ReaderContext } from '../sites/site-reader.js';
import type { Open } from './description.js';
import { readOpenApi } from './index.js';
import { type Fetch, findDescriptions } from './viewer.js';

const fetchWith =
  (context: ReaderContext): Fetch =>
  async (url) => {
    const response = context.isSaved ? undefined : await context.fetch(url);
    return response?.status === 200 ? response : undefined;
  };

/** Follows references to other files of the description's own site. */
const openFromWeb =
  (url: string, fetch: Fetch): Open =>
  async (reference, from = url) => {
    const target = tryParseUrl(reference, from);
    const isOwn = target && target.origin === tryParseUrl(url)?.origin;
    const file = isOwn ? await fetch(target.href).catch(() => undefined) : undefined;
    return target && file && { path: target.href, text: file.text };
  };

/** A description that is a file of its own, whose references lead to the files around it. */
export function readApiFile({ text, name, url }: OpenedPage, options: ReaderOptions, network?: Network) {
  const open: Open =
    url && network
      ? openFromWeb(url, fetchWith(createContext(options, network)))
      : async (reference, from) => options.surroundings?.include(percentDecode(reference), from);
  return readOpenApi(text, name, url, open);
}

/** The API that a viewer's page shows, if its description can be had. */
async function readViewer(tree: ElementNode, page: string, fetch: Fetch): Promise<Reading | undefined> {
  const readings: Reading[] = [];
  for (const { url = page, text } of await findDescriptions(tree, page, fetch))
    readings.push(await readOpenApi(text, url, url || undefined, openFromWeb(url, fetch)));
  const markdown = readings.map((reading) => reading.markdown).join('\n\n');
  return readings[0] && { ...readings[0], markdown, missing: readings.flatMap(({ missing = [] }) => missing) };
}

export const readPage: Methods['readPage'] = ({ tree }, context) => readViewer(tree, context.url, fetchWith(context));
