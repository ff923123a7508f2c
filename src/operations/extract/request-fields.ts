import * as z from 'zod';
import { field } from '../fields.js';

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
      description: 'The HTTP method; POST when there is --data',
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
  }),
};

export type RequestInput = z.output<z.ZodObject<typeof requestFields>>;
