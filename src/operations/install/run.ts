import { openEmbedder } from '../../embed/index.js';
import { installOcr } from '../../read/index.js';
import type { Context, Run } from '../operation.js';
import type { InstallInput } from './definition.js';

/** Each installs one extra, and says what it installed. */
const EXTRAS: Record<InstallInput['extra'], (input: InstallInput, context: Context<never>) => Promise<string>> = {
  ocr: async ({ language, signal }) => `OCR for ${(await installOcr(language, signal)).join(', ')}`,
  async semantic({ signal }, { progress }) {
    await openEmbedder({ semantic: true, signal, progress });
    return 'the model that search uses from now on';
  },
};

export const run: Run<InstallInput, never> = async (input, context) => {
  context.note(`Installing ${input.extra} with npm.`);
  return { status: 'done', summary: `Installed ${await EXTRAS[input.extra](input, context)}.` };
};
