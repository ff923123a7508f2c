import { plural } from '../../core/index.js';
import { type SignedIn, signIn } from '../../read/index.js';
import { askForEnter } from '../ask-for-enter.js';
import type { Run } from '../operation.js';
import type { LoginInput } from './definition.js';

export const run: Run<LoginInput, SignedIn> = async (input, context) => {
  const saved = await signIn(input.url, { ...input, minQuality: 0, onWait: askForEnter(context) });
  await context.emit(saved, input.json ? `${JSON.stringify(saved)}\n` : '');
  const { session, path, cookies } = saved;
  return {
    status: 'done',
    summary: `Saved ${plural(cookies, 'cookie')} in ${path}. Use it with --session ${session}.`,
  };
};
