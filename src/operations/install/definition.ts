import * as z from 'zod';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

const input = z.object({
  extra: field(z.enum(['ocr', 'semantic']), {
    description: 'What to install',
    positional: true,
    value: 'ocr|semantic',
  }),
  language: field(z.string().min(2).optional(), {
    description: 'The languages for OCR, such as de or de+en; English unless given',
    flag: 'lang',
    value: 'code',
    setting: true,
  }),
});

export type InstallInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: 'Install what is too large to come with sitesift',
  examples: ['install ocr', 'install ocr --lang de+en', 'install semantic'],
  input,
  output: z.never(),
  load: () => import('./run.js'),
});
