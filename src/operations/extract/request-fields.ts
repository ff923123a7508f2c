import * as z from 'zod';
import { option } from '../../core/index.js';
import type { AdaptiveStore, AsyncAdaptiveStore } from '../../select/index.js';
import { field } from '../fields.js';

/** For a field whose text may be JSON, which a program has as an object. */
export const OR_JSON = {
  also: z.custom<object>((value) => typeof value === 'object' && value !== null),
  convert: (given: string | object): string => (typeof given === 'string' ? given : JSON.stringify(given)),
};

/** The input that says what to send, for an endpoint or a form. */
export const requestFields = {
  each: field(z.array(z.string().regex(/^[A-Za-z_]\w*=./, 'must look like name=list')).optional(), {
    description: 'Fill {name} in the URL or data from a file, a range (1..20), a,b,c or us-states; repeatable',
    value: 'name=list',
  }),
  method: field(
    z
      .string()
      .regex(/^[A-Za-z]+$/, 'must be a word such as POST')
      .optional(),
    {
      description: `The HTTP method; POST when there is ${option('data')}`,
      short: 'X',
      value: 'name',
      trusted: true,
    },
  ),
  data: field(z.string().optional(), {
    description: 'A body to send: JSON, form fields as a=1&b=2, or @file',
    short: 'd',
    value: 'body',
    secret: true,
    ...OR_JSON,
  }),
};

export const adaptiveField = field(z.boolean().default(false), {
  description: 'Remember what selectors match, and heal them after a redesign',
  trusted: true,
  also: z.custom<AdaptiveStore | AsyncAdaptiveStore>((value) =>
    ['get', 'set'].every((name) => typeof Object(value)[name] === 'function'),
  ),
});
