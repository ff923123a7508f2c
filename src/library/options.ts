import * as z from 'zod';
import { option, spellOptions, usageError, warnOfUnknownOption } from '../core/index.js';
import {
  type Common,
  convertValues,
  type Field,
  fieldsOf,
  parseField,
  type Values,
  type ValuesOf,
  withDefaults,
} from '../operations/index.js';
import { callFields } from './fields.js';

/** The fields of a call: those given, and those that every call has. */
export const fieldsWith = (...shapes: (object | undefined)[]): Field[] =>
  fieldsOf({ input: z.object(Object.assign({}, ...shapes, callFields)) });

/** Takes the values that are natural in a program, and those that release 0.1.0 gave a meaning of their own. */
function loosen(name: string, value: unknown): [string, unknown][] {
  if (name === 'readers' && value === false) return [['siteReaders', false]];
  if (name === 'screenshot' && value === 'viewport') return Object.entries({ screenshot: true, viewport: true });
  const plain = (one: unknown) => (one instanceof URL ? one.href : one === Infinity ? Number.MAX_SAFE_INTEGER : one);
  if (value === undefined || value === null || (value === '' && name !== 'body' && name !== 'data')) return [];
  return [[name, Array.isArray(value) ? value.map(plain) : plain(value)]];
}

/** Checks what a program gave. An unknown name is a warning, and a wrong value an error that names its option. */
export function checkOptions(
  caller: string,
  options: unknown,
  fields: Field[],
  advice: Record<string, string> = {},
): Values {
  if (typeof options !== 'object' || Array.isArray(options))
    throw usageError(`${caller} takes its options as an object.`);
  const values: Values = {};
  for (const [name, value] of Object.entries(options ?? {}).flatMap((entry) => loosen(...entry))) {
    const field = fields.find((one) => one.name === name);
    if (field) values[name] = parseField(field, value, option(name));
    else
      warnOfUnknownOption(
        caller,
        name,
        fields.map((one) => one.name),
        advice[name],
      );
  }
  return values;
}

/** The options of something that runs no operation, in the form that the layers below take. */
export async function settleOptions<Fields extends object>(caller: string, options: unknown, shape: Fields) {
  const fields = fieldsWith(shape);
  const values = await convertValues(fields, withDefaults(fields, checkOptions(caller, options, fields)));
  const { onWarning } = values as Partial<Common>;
  return {
    ...(values as ValuesOf<Fields> & Partial<Common>),
    onWarning: (message: string) => onWarning?.(spellOptions(message)),
  };
}
