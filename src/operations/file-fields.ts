import * as z from 'zod';
import { field, grouped } from './fields.js';

/** The input that says how the PDFs and scans among many files are read. */
export const fileFields = grouped('Files', {
  pageMarkers: field(z.boolean().default(false), { description: 'Write <!-- page 3 --> before each page of a PDF' }),
  ocr: field(z.boolean().default(false), { description: 'Read scanned pages and pictures too' }),
  language: field(z.string().min(2).optional(), {
    description: 'The language of a transcript or a scan, such as de',
    flag: 'lang',
    value: 'code',
    setting: true,
  }),
});

/** What makes sense only for a file that the user named. */
export const namedFileFields = grouped('Files', {
  pages: field(z.string().min(1).optional(), {
    description: 'Read only these pages of a PDF, such as 1,3-7',
    value: 'list',
    also: z.int().min(1),
    convert: String,
  }),
  password: field(z.string().optional(), {
    description: 'Open an encrypted PDF',
    value: 'text',
    setting: true,
    secret: true,
  }),
});
