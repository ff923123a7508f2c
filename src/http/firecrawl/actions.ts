import * as z from 'zod';
import { usageError } from '../../core/index.js';

export const actionSchema = z.looseObject({
  type: z.string(),
  selector: z.string().optional(),
  milliseconds: z.number().min(0).optional(),
  text: z.string().optional(),
  key: z.string().optional(),
  direction: z.string().optional(),
  fullPage: z.boolean().optional(),
});

type Action = z.output<typeof actionSchema>;

const SCREEN_PIXELS = 800;

function toStep({ type, selector, milliseconds, text, key, direction, all }: Action): object {
  if (type === 'wait') return { wait: selector ?? milliseconds ?? 0 };
  if (type === 'click' && !all) return { click: selector };
  if (type === 'write') return { fill: selector ?? ':focus', value: text };
  if (type === 'press') return { press: key };
  if (type === 'scroll' && direction !== 'up') return { scroll: selector ?? SCREEN_PIXELS };
  // The steps after it, and the page at the end, may depend on it.
  throw usageError(
    `The action "${type}" is not supported by sitesift in this form. It has wait, click, write, press, scroll down, and screenshot as the last.`,
  );
}

/** Firecrawl's actions as our steps, and the screenshot that ends them. */
export function toSteps(actions: Action[]): { steps: object[]; screenshot?: Action } {
  const screenshot = actions.at(-1)?.type === 'screenshot' ? actions.at(-1) : undefined;
  return { steps: actions.filter((action) => action !== screenshot).map(toStep), screenshot };
}
