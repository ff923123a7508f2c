import { type Document, type Json, parseWebUrl } from '../../core/index.js';
import { type Call, causeOf, type Service } from '../../service/index.js';
import { imagesIn } from '../images.js';
import { Tracker } from './changes.js';
import { type Format, type Scraping, trackedData } from './scrape-options.js';

const DEFAULT_PROMPT = 'Extract the data that the schema describes.';

/** Our Document as Firecrawl's, with one key for each format that was asked for. */
export function toFirecrawl(
  document: Document,
  sourceURL: string,
  { formats, warnings }: Scraping,
  more: string[] = [],
) {
  const { url, status, markdown, html, raw, links, metadata, quality, attempts } = document;
  const { title, description, language, author, favicon, wordCount } = metadata;
  const doubts = quality.issues.length > 0 ? [`The page looks doubtful: ${quality.issues.join(', ')}.`] : [];
  if (formats.has('html') && html === undefined) doubts.push('The source is no HTML page, so there is no `html`.');
  if (formats.has('rawHtml') && raw === undefined) doubts.push('The source is not text, so there is no `rawHtml`.');
  return {
    ...(formats.has('markdown') && { markdown }),
    ...(formats.has('html') && { html }),
    ...(formats.has('rawHtml') && { rawHtml: raw }),
    ...(formats.has('links') && { links: links.map((link) => link.url) }),
    ...(formats.has('images') && { images: imagesIn(markdown).map((image) => image.url) }),
    warning: [...warnings, ...more, ...doubts].join(' ') || undefined,
    metadata: {
      ...{ title, description, language, author, favicon, wordCount, sourceURL, url, statusCode: status },
      ...{ ogImage: metadata.image, ogSiteName: metadata.site },
      ...{ publishedTime: metadata.published, modifiedTime: metadata.modified },
      cacheState: attempts.at(-1)?.tier === 'cache' ? 'hit' : 'miss',
    },
  };
}

/** Gives what adds `changeTracking` to a page, if that was asked for. */
export async function trackingFor({ formats }: Scraping) {
  const format = formats.get('changeTracking');
  const tracker = format && (await Tracker.open());
  return (url: string, markdown: string | undefined, json?: Json) =>
    tracker && { changeTracking: tracker.note(parseWebUrl(url).href, format, markdown, json) };
}

export const readCall = (url: string, { fetching, converting, fixed, timeoutMs }: Scraping) => ({
  operation: 'read',
  args: { ...fetching, ...converting, sources: [parseWebUrl(url).href] },
  fixed,
  timeoutMs,
});

/** Has the operator's model fill in the `json` format. */
function extractCall(url: string, { prompt = DEFAULT_PROMPT, schema }: Format, { fetching, fixed }: Scraping): Call {
  return { operation: 'extract', args: { ...fetching, sources: [parseWebUrl(url).href], prompt, schema }, fixed };
}

export async function scrape(
  url: string,
  scraping: Scraping,
  service: Service,
  signal: AbortSignal,
  terms?: Partial<Call>,
) {
  const { formats, endsInPicture } = scraping;
  const { isJob, isPublicOnly } = terms ?? {};
  const wantsPicture = endsInPicture || formats.has('screenshot');
  const call = { ...readCall(url, scraping), isJob, isPublicOnly, wantsPicture };
  const { document, warnings, picture } = await service.read(call, signal);
  const screenshot = picture && `data:image/png;base64,${Buffer.from(picture).toString('base64')}`;

  async function extract(format: Format | undefined): Promise<Json | undefined> {
    if (!format) return undefined;
    const data = await service.collect<Json>({ ...extractCall(url, format, scraping), isJob, isPublicOnly }, signal);
    if (data.status === 'failed') throw causeOf(data);
    warnings.push(...data.warnings);
    return format.schema?.type === 'array' || data.items.length > 1 ? data.items : data.items[0];
  }
  const [json, tracked] = [await extract(formats.get('json')), await extract(trackedData(scraping))];
  return {
    ...toFirecrawl(document, url, scraping, warnings),
    ...(formats.has('screenshot') && { screenshot }),
    ...(endsInPicture && { actions: { screenshots: [screenshot] } }),
    ...(await trackingFor(scraping))(url, document.markdown, tracked),
    json,
  };
}
