import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { type REPLServer, start } from 'node:repl';
import { PassThrough, Readable } from 'node:stream';
import { usageError } from '../../core/index.js';
import { type DataPage, loadPage, pageOf, parse } from '../../extract/index.js';
import { isWebSource, openLocal, parseBaseUrl, Reader } from '../../read/index.js';
import type { Run } from '../operation.js';
import type { ShellInput } from './definition.js';

const HELP = 'page is loaded. Try page.css("h1").get(), css(...), xpath(...) or await go(url). Ctrl-D ends.';

/** Piped lines arrive all at once, but one that awaits must finish before the next. The prompt says when it has. */
async function feedLines(repl: REPLServer, input: PassThrough, stdin: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const line of createInterface({ input: Readable.from(stdin), crlfDelay: Infinity })) {
    await new Promise<unknown>((resolve) => {
      repl.displayPrompt = resolve;
      input.write(`${line}\n`);
    });
  }
  input.end();
}

export const run: Run<ShellInput, never> = async (input, context) => {
  // It runs whatever it is given.
  if (!context.isTrusted || !context.stdin) throw usageError('The shell works only on the command line.');
  if (input.source === '-')
    throw usageError('The shell reads your commands from standard input. Name a URL or a file.');
  const reader = new Reader(input);
  const namedUrl = isWebSource(input.source) ? input.source : parseBaseUrl(input.url);
  const fetch = async (url: string): Promise<DataPage> => (await loadPage(reader, { url, namedUrl }, {})).page;
  try {
    const local = isWebSource(input.source) ? undefined : await openLocal(input.source, input, context);
    local?.page.requireText();
    let page = local ? pageOf(local.page, { url: local.page.url ?? local.fileUrl }) : await fetch(input.source);
    const isTyped = process.stdin.isTTY === true;
    if (isTyped) process.stderr.write(`${page.url}${page.status ? ` answered ${page.status}` : ''}. ${HELP}\n`);
    const piped = isTyped ? undefined : new PassThrough();
    const repl = start({
      input: piped ?? process.stdin,
      output: process.stdout,
      prompt: piped ? '' : '> ',
      terminal: isTyped,
      useGlobal: true,
      ignoreUndefined: true,
    });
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
    const ended = once(repl, 'exit');
    await Promise.race([ended, piped ? feedLines(repl, piped, context.stdin) : ended]);
    return { status: 'done' };
  } finally {
    await reader.close();
  }
};
