import { plural } from '../../core/index.js';
import { type SignedIn, signIn } from '../../read/index.js';
import { askForEnter, toRenderOptions } from '../browser-fields.js';
import { toFetchOptions } from '../fetch-fields.js';
import type { Run } from '../operation.js';
import type { LoginInput } from './definition.js';

export const run: Run<LoginInput, SignedIn> = async (input, context) => {
  const saved = await signIn(input.url, {
    ...toFetchOptions({ ...input, tier: 'auto', minQuality: 0 }, context),
    ...(await toRenderOptions(input)),
    onWait: askForEnter(context),
  });
  await context.emit(saved, input.json ? `${JSON.stringify(saved)}\n` : '');
  const { session, path, cookies } = saved;
  return {
    status: 'done',
    summary: `Saved ${plural(cookies, 'cookie')} in ${path}. Use it with --session ${session}.`,
  };
};
