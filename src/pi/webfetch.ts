import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Document, formatBytes, parseWebUrl, usageError } from '../core/index.js';
import { writeAtomically } from '../store/index.js';
import { headOf, MAX_BYTES, MAX_LINES } from './head.js';

const EXTENSIONS = { markdown: 'md', text: 'txt', html: 'html', raw: 'html', json: 'json' };
/** For the notice, which counts against the limits too. */
const NOTICE_ROOM = { lines: 2, bytes: 1024 };

type Mode = keyof typeof EXTENSIONS;

/** The part of pi's API that is used, so that no package of pi's is needed. */
interface Pi {
  registerTool(tool: typeof webfetch): void;
}

/** pi's agent has a shell, so it is trusted as the command line is: it may name localhost, but a public page may not. */
async function fetchAs(url: string, mode: Mode, signal: AbortSignal) {
  const [{ fieldsOf, OPERATIONS, Settings, withDefaults }, { Collector, causeOf, execute }] = await Promise.all([
    import('../operations/index.js'),
    import('../service/index.js'),
  ]);
  const [settings, loaded] = await Promise.all([Settings.load(), OPERATIONS.read?.()]);
  const fields = loaded ? fieldsOf(loaded.operation) : [];
  const input = withDefaults(fields, { sources: [parseWebUrl(url).href], format: mode }, settings);
  settings.checkTrust(fields, {}, input);
  const collector = new Collector<Document>();
  const task = { name: 'read', input, isTrusted: true, wantsText: true };
  const result = collector.resultOf(await execute(task, signal, collector.listen));
  result.warnings.push(...settings.refusals(fields));
  const [document] = result.items;
  if (!document) throw causeOf(result);
  const body = mode === 'json' ? JSON.stringify(document, null, 2) : result.text.trimEnd();
  return { document, text: [...result.warnings.map((warning) => `[Warning: ${warning}]`), body].join('\n\n') };
}

const webfetch = {
  name: 'webfetch',
  label: 'Web fetch',
  description: `Fetch a web page or PDF and return its main content. Uses a browser if the page needs one. Output is cut at ${MAX_LINES} lines or ${formatBytes(MAX_BYTES)}; the whole is then saved to a file that the result names.`,
  promptSnippet: 'Fetch a URL as clean Markdown, text or HTML',
  parameters: {
    type: 'object',
    properties: {
      url: { type: 'string', description: 'An http or https URL' },
      mode: {
        type: 'string',
        enum: Object.keys(EXTENSIONS),
        description:
          'markdown (default), text, html (the main content), raw (the source) or json (with metadata and links)',
      },
    },
    required: ['url'],
  },

  async execute(_id: string, { url, mode = 'markdown' }: { url: string; mode?: Mode }, signal?: AbortSignal) {
    if (!Object.hasOwn(EXTENSIONS, mode))
      throw usageError(`mode must be one of ${Object.keys(EXTENSIONS).join(', ')}.`);
    const { document, text } = await fetchAs(url, mode, signal ?? new AbortController().signal);
    const details = { url: document.url, title: document.metadata.title, mode, quality: document.quality };
    if (headOf(text, { lines: 0, bytes: 0 }) === text) return { content: [{ type: 'text', text }], details };

    const fullOutputPath = join(await mkdtemp(join(tmpdir(), 'sitesift-')), `page.${EXTENSIONS[mode]}`);
    await writeAtomically(fullOutputPath, text);
    const head = headOf(text, NOTICE_ROOM);
    const [shown, all] = [head, text].map(
      (one) => `${one.split('\n').length} lines (${formatBytes(Buffer.byteLength(one))})`,
    );
    const notice = `[Output truncated to ${shown} of ${all}. The whole is in ${fullOutputPath} ]`;
    return { content: [{ type: 'text', text: `${head}\n\n${notice}` }], details: { ...details, fullOutputPath } };
  },
};

export function registerWebfetch(pi: Pi): void {
  pi.registerTool(webfetch);
}
