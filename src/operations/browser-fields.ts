import * as z from 'zod';
import type { Action } from '../browser/index.js';
import { usageError } from '../core/index.js';
import type { AccessOptions } from '../read/index.js';
import { field, grouped } from './fields.js';
import type { Context } from './operation.js';

/** The input that says what to do on a page before it is read. Any of it calls for a browser. */
export const browserFields = grouped('Browser', {
  waitFor: field(z.string().min(1).optional(), { description: 'Wait until a CSS selector matches', value: 'css' }),
  actions: field(z.string().min(1).optional(), {
    description: 'Click, fill, press, select, scroll, wait or repeat, as a JSON or YAML file lists',
    value: 'file',
    trusted: true,
  }),
  steps: field(z.array(z.record(z.string(), z.union([z.string(), z.number()]))).optional(), {
    description: 'Steps to take in the page, such as [{ "click": "text=More" }, { "wait": 500 }]',
    secret: true,
    flagless: true,
  }),
  js: field(z.string().min(1).optional(), {
    description: 'Run a script in the page',
    value: 'code',
    secret: true,
    trusted: true,
  }),
  scroll: field(z.boolean().default(false), { description: 'Scroll to the end, collecting lazy and virtual lists' }),
  wait: field(z.boolean().default(false), {
    description: 'Open a window first, to sign in or pass a check',
    trusted: true,
  }),
});

export type BrowserInput = z.output<z.ZodObject<typeof browserFields>>;

async function readActions(path: string): Promise<Action[]> {
  const [{ readText }, { parseDocument }, { checkActions }] = await Promise.all([
    import('../store/index.js'),
    import('yaml'),
    import('../browser/index.js'),
  ]);
  // JSON is YAML too. The parser's own message would quote the file, which may hold a password.
  // Every value is read as text, so that a postal code keeps its leading zero.
  const parsed = parseDocument((await readText(path, 1024 * 1024)).replace(/\r\n?/g, '\n'), { schema: 'failsafe' });
  const [fault] = parsed.errors;
  if (fault) throw usageError(`${path} is not valid JSON or YAML, near line ${fault.linePos?.[0].line ?? 1}.`);
  const steps = parsed.toJS();
  return checkActions(steps?.actions ?? steps, path);
}

/** Asks for Enter, and resolves on it. When the input ends without one, only the window can end the wait. */
export function askForEnter({ stdin, warn }: Pick<Context, 'stdin' | 'warn'>): () => Promise<void> {
  return async () => {
    warn('A browser window is open. Sign in or pass the check there, then press Enter here or close the window.');
    try {
      for await (const chunk of stdin ?? []) if (chunk.includes(10) || chunk.includes(13)) return;
    } catch {
      // Ctrl-C closes the input, and ends the wait through the signal.
    }
    await new Promise(() => undefined);
  };
}

export async function toRenderOptions(
  { waitFor, actions, steps, js, scroll, wait }: Partial<BrowserInput>,
  context?: Pick<Context, 'stdin' | 'warn'>,
): Promise<AccessOptions> {
  return {
    waitFor,
    actions:
      actions === undefined
        ? steps && (await import('../browser/index.js')).checkActions(steps, 'steps')
        : await readActions(actions),
    js,
    scroll,
    wait,
    ...(wait && context && process.stdin.isTTY && { onWait: askForEnter(context) }),
  };
}
