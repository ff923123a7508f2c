import { type Context, Hono } from 'hono';
import { estimateTokens } from '../../content/index.js';
import {
  type Document,
  isBareHost,
  type Link,
  parseWebUrl,
  percentDecode,
  SitesiftError,
  squash,
  usageError,
} from '../../core/index.js';
import { wantsJson } from '../errors.js';
import { imagesIn } from '../images.js';
import { parseJsonBody, readBody } from '../request.js';
import type { Server } from '../server.js';
import { readWishes, type Wishes } from './headers.js';
import { readLate } from './late-content.js';

/** What browsers and robots ask of any server. */
const OWN_FILE = /^[^/]*\.(ico|png|svg|txt|xml|json|js|map|html?|php)$/i;
const WARNING_HEADER_LENGTH = 1000;

/** The URL that follows our own, with its query. Undefined if the path is none. */
function targetOf(c: Context): string | undefined {
  const { pathname, search } = new URL(c.req.url);
  const path = /^\/[a-z]+%3A/i.test(pathname) ? percentDecode(pathname.slice(1)) : pathname.slice(1);
  // Proxies merge the two slashes.
  if (/^[a-z][a-z\d+-]*:\//i.test(path)) return path.replace(/^(https?:)\/+/i, '$1//') + search;
  return isBareHost(path) && !OWN_FILE.test(path) ? path + search : undefined;
}

const summaryOf = (links: Link[], form?: Wishes['listsLinks']) =>
  form === 'all'
    ? links.map(({ text, url }) => [text, url])
    : Object.fromEntries(links.map(({ text, url }) => [text || url, url]));

function listOf(title: string, links: Link[] | undefined, mark = ''): string[] {
  const lines = links?.map(({ text, url }) => `- ${mark}[${text.replace(/[[\]\\]/g, '\\$&')}](${url})`);
  return lines ? [[`${title}:`, ...lines].join('\n')] : [];
}

function present(c: Context, document: Document, { form, listsLinks, listsImages, tokenBudget, warnings }: Wishes) {
  const { url, metadata, markdown } = document;
  const content = (form === 'html' ? document.raw : form === 'text' ? document.text : undefined) ?? markdown;
  const tokens = estimateTokens(content);
  if (tokenBudget !== undefined && tokens > tokenBudget)
    throw new SitesiftError('OVER_BUDGET', `${url} has about ${tokens} tokens, over the budget of ${tokenBudget}.`);
  const links = listsLinks ? document.links : undefined;
  const images = listsImages ? imagesIn(markdown) : undefined;
  const { title = '', description = '', published: publishedTime } = metadata;

  if (wantsJson(c)) {
    const data = {
      ...{ title, description, url, content, publishedTime, warning: warnings.join('\n') || undefined },
      ...((form === 'html' || form === 'text') && { [form]: content }),
      links: links && summaryOf(links, listsLinks),
      images: images && summaryOf(images),
      usage: { tokens },
    };
    return c.json({ code: 200, status: 20000, data });
  }
  if (form === 'html' || form === 'text') return c.text(content);
  const head = [
    `Title: ${squash(title)}`,
    `URL Source: ${url}`,
    ...(publishedTime ? [`Published Time: ${publishedTime}`] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  const parts = form === 'markdown' ? [content] : [...head, `Markdown Content:\n${content}`];
  const text = `${[...parts, ...listOf('Images', images, '!'), ...listOf('Links/Buttons', links)].join('\n\n')}\n`;
  const accept = c.req.header('accept') ?? '';
  if (accept.startsWith('text/event-stream')) {
    const event = `event: data\ndata: ${JSON.stringify({ title, description, url, content })}\n\n`;
    return c.body(event, 200, { 'content-type': 'text/event-stream' });
  }
  return c.body(text, 200, {
    'content-type': `text/${accept.includes('text/markdown') ? 'markdown' : 'plain'}; charset=utf-8`,
  });
}

/** `GET /<url>`, as Jina Reader answers it. */
export function jinaRoutes({ service, input }: Server): Hono {
  async function read(c: Context, url: string, others: string[] = []): Promise<Response> {
    const wishes = readWishes(c.req.raw.headers);
    const { form, timeoutMs } = wishes;
    const call = {
      args: { ...wishes.args, sources: [parseWebUrl(url).href] },
      fixed: { viewport: form === 'screenshot' },
      wantsPicture: form.endsWith('shot'),
    };
    const { signal } = c.req.raw;
    const { document, warnings, picture } = await (timeoutMs
      ? readLate(service, { ...call, timeoutMs }, signal)
      : service.read(call, signal));
    wishes.warnings.push(
      ...warnings,
      ...others.map((name) => `\`${name}\` in the body was ignored. Send it as a header.`),
    );
    const warning = wishes.warnings
      .join(' ')
      .replace(/[^ -~]/g, '?')
      .slice(0, WARNING_HEADER_LENGTH);
    if (warning) c.header('x-sitesift-warning', warning);
    if (!picture) return present(c, document, wishes);
    if (!wantsJson(c)) return c.body(new Uint8Array(picture), 200, { 'content-type': 'image/png' });
    const data = {
      url: document.url,
      [`${form}Url`]: `data:image/png;base64,${Buffer.from(picture).toString('base64')}`,
    };
    return c.json({ code: 200, status: 20000, data });
  }

  return new Hono()
    .post('/', async (c) => {
      const text = await readBody(c, input.maxBody);
      const { url, ...others } = /^\s*\{/.test(text)
        ? parseJsonBody(text)
        : Object.fromEntries(new URLSearchParams(text));
      if (typeof url !== 'string') throw usageError('Send `url`, as JSON or as a form.');
      return read(c, url, Object.keys(others));
    })
    .on(['GET', 'POST'], '/*', (c) => {
      const url = targetOf(c);
      return url === undefined ? c.notFound() : read(c, url);
    });
}
