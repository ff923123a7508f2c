import { isJsonObject, type JsonObject, usageError } from '../core/index.js';
import type { Action } from './messages.js';

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isAmount = (value: unknown): boolean => typeof value === 'number' && value >= 0;
const isValue = (value: unknown): boolean => typeof value === 'string' || typeof value === 'number';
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
  repeat: {
    example: '"repeat": "text=Load more", "max": 20',
    fields: { repeat: isText, max: (value) => value === undefined || isAmount(value) },
  },
};

/** Checks a list of steps before any page is opened. No message repeats a value, which may be a password. */
export function checkActions(steps: unknown, source = 'actions'): Action[] {
  if (!Array.isArray(steps))
    throw usageError(`${source} must be a list of steps, such as [{ ${FORMS.click?.example} }].`);
  return steps.map((step: unknown, index) => {
    const given: JsonObject = isJsonObject(step) ? step : {};
    const form = Object.entries(FORMS).find(([verb]) => verb in given)?.[1];
    if (!form) throw usageError(`Step ${index + 1} of ${source} must be one of ${Object.keys(FORMS).join(', ')}.`);
    const isRight =
      Object.entries(form.fields).every(([name, fits]) => fits(given[name])) &&
      Object.keys(given).every((name) => Object.hasOwn(form.fields, name));
    if (!isRight) throw usageError(`Step ${index + 1} of ${source} must look like { ${form.example} }.`);
    return { ...given, ...('value' in given && { value: String(given.value) }) } as Action;
  });
}
