import { installOcr } from '../../read/index.js';
import type { Run } from '../operation.js';
import type { InstallInput } from './definition.js';

/** Each installs one extra, and says what it installed. */
const EXTRAS: Record<InstallInput['extra'], (input: InstallInput) => Promise<string>> = {
  ocr: async ({ language, signal }) => `OCR for ${(await installOcr(language, signal)).join(', ')}`,
};

export const run: Run<InstallInput, never> = async (input, context) => {
  context.note(`Installing ${input.extra} with npm.`);
  return { status: 'done', summary: `Installed ${await EXTRAS[input.extra](input)}.` };
};
