import * as z from 'zod';
import type { Action } from '../browser/index.js';
import { usageError } from '../core/index.js';
import { field, grouped } from './fields.js';

/** The input that says what to do on a page before it is read. Any of it calls for a browser. */
export const browserFields = grouped('Browser', {
  waitFor: field(z.string().min(1).optional(), { description: 'Wait until a CSS selector matches', value: 'css' }),
  actions: field(z.string().min(1).optional(), {
    description: 'Click, fill, press, select, scroll, wait or repeat, as a JSON or YAML file lists',
    value: 'file',
    trusted: true,
    also: z.array(z.custom<Action>()),
    convert: (given) => (typeof given === 'string' ? readActions(given) : checkSteps(given, 'actions')),
  }),
  steps: field(z.array(z.record(z.string(), z.union([z.string(), z.number()]))).optional(), {
    description: 'Steps to take in the page, such as [{ "click": "text=More" }, { "wait": 500 }]',
    secret: true,
    flagless: true,
    standsFor: 'actions',
    convert: (given) => checkSteps(given, 'steps'),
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

const checkSteps = async (steps: unknown, source: string): Promise<Action[]> =>
  (await import('../browser/index.js')).checkActions(steps, source);

async function readActions(path: string): Promise<Action[]> {
  const [{ readText }, { parseDocument }] = await Promise.all([import('../store/index.js'), import('yaml')]);
  // JSON is YAML too. The parser's own message would quote the file, which may hold a password.
  // Every value is read as text, so that a postal code keeps its leading zero.
  const parsed = parseDocument((await readText(path, 1024 * 1024)).replace(/\r\n?/g, '\n'), { schema: 'failsafe' });
  const [fault] = parsed.errors;
  if (fault) throw usageError(`${path} is not valid JSON or YAML, near line ${fault.linePos?.[0].line ?? 1}.`);
  const steps = parsed.toJS();
  return checkSteps(steps?.actions ?? steps, path);
}
