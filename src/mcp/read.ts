import * as z from 'zod';
import { type Document, mapInOrder, squash, toSitesiftError, tryParseJson, usageError } from '../core/index.js';
import { type Arguments, mostTokens } from '../service/index.js';
import { BUDGET_TOKENS, cutTo, describeError, describeWarnings, said } from './answer.js';
import type { KeptPage } from './kept-pages.js';
import { READS_THE_WEB, refuseWrites, type Tool, type ToolContext, text, texts } from './tool.js';

const MOST_URLS = 20;
const AT_ONCE = 8;
const HEAD_TOKENS = 250;
const LEAST_TOKENS = 100;

const viewSchema = z.object({
  section: z.coerce.string().optional(),
  query: z.coerce.string().optional(),
  offset: z.coerce.number().int().min(0).optional(),
  maxTokens: z.coerce.number().int().min(1).default(BUDGET_TOKENS),
});
type View = z.output<typeof viewSchema>;

function headOf({ url, metadata, quality }: Document, warnings: string[]): string {
  const facts = { Title: metadata.title, URL: url, Author: metadata.author, Published: metadata.published };
  const lines = Object.entries(facts).flatMap(([name, value]) =>
    value ? `${name}: ${squash(value).slice(0, 300)}` : [],
  );
  if (quality.issues.length > 0) lines.push(`Doubtful: ${quality.issues.join(', ')} (quality ${quality.score}/100)`);
  return cutTo([...lines, ...describeWarnings(warnings)].join('\n'), HEAD_TOKENS);
}

async function pageAt(url: unknown, options: Arguments, view: View, context: ToolContext): Promise<KeptPage> {
  const { refresh, ...same } = options;
  const key = JSON.stringify([url, Object.entries(same).sort()]);
  const isFollowUp = Boolean(view.offset || view.section || view.query);
  const kept = isFollowUp && !refresh && context.pages.get(key);
  if (kept) return kept;
  const { document, warnings } = await context.service.read({ args: { ...options, sources: [url] } }, context.signal);
  const markdown = document.raw ?? document.html ?? document.text ?? document.markdown;
  if (view.offset && !refresh) warnings.push('The page was fetched anew, so the offset may have shifted.');
  return context.pages.set(key, { url: document.url, head: headOf(document, warnings), markdown });
}

function urlsOf(given: unknown[]): unknown[] {
  const lists = given.map((one) => (typeof one === 'string' && one.startsWith('[') && tryParseJson(one)) || one);
  const urls = [...new Set(lists.flat().filter((one) => one !== undefined))];
  if (urls.length === 0) throw usageError('Pass `url`, such as https://example.com/page, or `urls`.');
  if (urls.length > MOST_URLS) throw usageError(`Pass at most ${MOST_URLS} URLs. For more pages, use crawl.`);
  return urls;
}

export const read: Tool = {
  title: 'Read a page',
  description:
    'Read a web page, PDF or Office file as clean Markdown. Uses a browser if the page needs one. ' +
    'A long page is cut and comes with its outline: call again with section, query or offset.',
  annotations: READS_THE_WEB,
  operation: 'read',
  own: {
    url: text('The page'),
    urls: texts(`Up to ${MOST_URLS} pages, which share the token budget`),
    query: text('Return only the sections about these words'),
    section: text('Return only the section with this heading'),
    offset: { type: 'integer', description: 'Continue from where a cut result says' },
    maxTokens: { type: 'integer', description: `The size of the result (default ${BUDGET_TOKENS})` },
  },
  shows: ['select', 'full', 'pages', 'ocr', 'links', 'refresh', 'tier', 'waitFor'],

  async run({ url, urls, sources, section, query, offset, maxTokens, ...options }, context) {
    refuseWrites(options);
    const { data: view, error } = viewSchema.safeParse({ section, query, offset, maxTokens });
    if (!view) throw usageError(`\`${String(error.issues[0]?.path[0])}\` must be a positive whole number.`);
    // What is wrong with the other options comes first, since one of them may be a mistyped `url`.
    context.service.prepare({ operation: 'read', args: options });
    const list = urlsOf([url, urls, sources]);
    const share = view.maxTokens / list.length;
    let [done, failures] = [0, 0];

    async function show(one: unknown): Promise<string> {
      try {
        const { head, ...page } = await pageAt(one, options, view as View, context);
        const room = Math.max(LEAST_TOKENS, share - mostTokens(head));
        return `${head}\n\n${await context.service.excerpt({ ...view, ...page, maxTokens: room }, context.signal)}`;
      } catch (thrown) {
        if (list.length === 1) throw thrown;
        failures++;
        return cutTo(`URL: ${one}\n\nFailed: ${describeError(toSitesiftError(thrown))}`, Math.max(LEAST_TOKENS, share));
      } finally {
        context.listen({ kind: 'progress', done: ++done, total: list.length });
      }
    }

    const parts: string[] = [];
    for await (const part of mapInOrder(list, AT_ONCE, show)) parts.push(part);
    return said(parts.join('\n\n---\n\n'), failures === list.length);
  },
};
