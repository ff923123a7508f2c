import { once } from 'node:events';
import { type REPLEval, type REPLServer, start } from 'node:repl';
import { redactUrl, usageError } from '../../core/index.js';
import { Reader } from '../../read/index.js';
import { loadPage, type Page, parse, toPage } from '../../select/index.js';
import { toRenderOptions } from '../browser-fields.js';
import { toCacheOptions } from '../cache-fields.js';
import { toFetchOptions } from '../fetch-fields.js';
import { isWebSource, parseBaseUrl, readLocal } from '../inputs.js';
import type { Run } from '../operation.js';
import type { ShellInput } from './definition.js';

const HELP = 'page is loaded. Try page.css("h1").get(), css(...), xpath(...) or await go(url). Ctrl-D ends.';

/** Piped lines arrive all at once, and one that awaits must finish before the next. Returns a way to wait for the last. */
function evaluateInOrder(repl: REPLServer): () => Promise<void> {
  const evaluate = repl.eval;
  let last = Promise.resolve();
  const queued: REPLEval = (code, scope, name, done) => {
    last = last.then(
      () =>
        new Promise((resolve) => {
          evaluate.call(repl, code, scope, name, (error, value) => {
            done(error, value);
            resolve();
          });
        }),
    );
  };
  Object.assign(repl, { eval: queued });
  return () => last;
}

export const run: Run<ShellInput, never> = async (input, context) => {
  // It runs whatever it is given.
  if (!context.isTrusted || !context.stdin) throw usageError('The shell works only on the command line.');
  if (input.source === '-')
    throw usageError('The shell reads your commands from standard input. Name a URL or a file.');
  const reader = new Reader({
    ...toFetchOptions(input, context),
    ...toCacheOptions(input),
    ...(await toRenderOptions(input, context)),
  });
  const namedUrl = isWebSource(input.source) ? input.source : parseBaseUrl(input.url);
  const fetch = async (url: string): Promise<Page> => (await loadPage(reader, { url, namedUrl }, {})).page;
  try {
    const local = isWebSource(input.source) ? undefined : await readLocal(input.source, input.maxBytes, context);
    let page = local
      ? (await toPage(local, { url: namedUrl ? redactUrl(namedUrl) : local.fileUrl })).page
      : await fetch(input.source);
    const isTyped = process.stdin.isTTY === true;
    if (isTyped) process.stderr.write(`${page.url}${page.status ? ` answered ${page.status}` : ''}. ${HELP}\n`);
    const repl = start({ prompt: isTyped ? '> ' : '', useGlobal: true, ignoreUndefined: true });
    const finished = isTyped ? undefined : evaluateInOrder(repl);
    Object.assign(repl.context, {
      page,
      parse,
      css: (selector: string) => page.css(selector),
      xpath: (expression: string) => page.xpath(expression),
      async go(url: string) {
        page = await fetch(page.resolve(url) ?? url);
        repl.context.page = page;
        return page.status;
      },
    });
    context.signal.addEventListener('abort', () => repl.close());
    await once(repl, 'exit');
    await finished?.();
    return { status: 'done' };
  } finally {
    await reader.close();
  }
};
