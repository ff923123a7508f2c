import { isJsonObject, usageError } from '../core/index.js';
import type { Action } from './messages.js';

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isAmount = (value: unknown): boolean => typeof value === 'number' && value >= 0;
const isValue = (value: unknown): boolean => typeof value === 'string';
const isTextOrAmount = (value: unknown): boolean => isText(value) || isAmount(value);

const FORMS: Record<string, { example: string; fields: Record<string, (value: unknown) => boolean> }> = {
  click: { example: '"click": "button.more"', fields: { click: isText } },
  fill: { example: '"fill": "#q", "value": "text"', fields: { fill: isText, value: isValue } },
  press: {
    example: '"press": "Enter"',
    fields: { press: isText, in: (value) => value === undefined || isText(value) },
  },
  select: { example: '"select": "#size", "value": "L"', fields: { select: isText, value: isValue } },
  scroll: { example: '"scroll": "bottom"', fields: { scroll: isTextOrAmount } },
  wait: { example: '"wait": ".results"', fields: { wait: isTextOrAmount } },
  idle: { example: '"idle": 10000', fields: { idle: isAmount } },
  repeat: {
    example: '"repeat": "text=Load more", "max": 20',
    fields: { repeat: isText, max: (value) => value === undefined || isAmount(value) },
  },
};

/** No selector is all digits, so such text is an amount. What is typed into a field is always text. */
function typed([name, value]: [string, unknown]): [string, unknown] {
  if (name === 'value') return [name, typeof value === 'number' ? String(value) : value];
  return [name, /^(wait|idle|scroll|max)$/.test(name) && /^\d+(\.\d+)?$/.test(String(value)) ? Number(value) : value];
}

/** Checks a list of steps before any page is opened. No message repeats a value, which may be a password. */
export function checkActions(steps: unknown, source = 'actions'): Action[] {
  if (!Array.isArray(steps))
    throw usageError(`${source} must be a list of steps, such as [{ ${FORMS.click?.example} }].`);
  return steps.map((step: unknown, index) => {
    const given = isJsonObject(step) ? Object.fromEntries(Object.entries(step).map(typed)) : {};
    const form = Object.entries(FORMS).find(([verb]) => verb in given)?.[1];
    if (!form) throw usageError(`Step ${index + 1} of ${source} must be one of ${Object.keys(FORMS).join(', ')}.`);
    const isRight =
      Object.entries(form.fields).every(([name, fits]) => fits(given[name])) &&
      Object.keys(given).every((name) => Object.hasOwn(form.fields, name));
    if (!isRight) throw usageError(`Step ${index + 1} of ${source} must look like { ${form.example} }.`);
    return given as Action;
  });
}
