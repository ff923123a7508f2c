import * as z from 'zod';
import { field } from './fields.js';

/** The input that goes with the URLs and files that an operation reads. */
export const sourceFields = {
  input: field(z.string().optional(), {
    description: 'Also read the URLs that a file lists, one to a line',
    short: 'i',
    value: 'file',
    trusted: true,
  }),
  url: field(z.string().optional(), {
    description: 'The address that a file or standard input came from',
    value: 'url',
  }),
};
