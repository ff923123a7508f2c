import { codeOf, type Document, isJsonObject, messageOf, squash } from '../core/index.js';
import type { Model } from './model.js';
import { DATA_RULE, quoteAsData } from './page-data.js';

const SAMPLE_LENGTH = 6000;
const SYSTEM = `Decide whether a fetched page shows its real content. It is not usable if it is a bot check, a login or
consent wall, an error page, a loading screen, or only navigation. A short page can be usable. ${DATA_RULE}`;
const SCHEMA = {
  type: 'object',
  properties: { usable: { type: 'boolean' }, reason: { type: 'string' } },
  required: ['usable'],
};

/** Gives the model's reason for turning a page down. When the model cannot be asked, the page passes. */
export function createJudge(
  model: Model,
  warn: (message: string) => void,
): (document: Document) => Promise<string | undefined> {
  let isDown = false;
  return async ({ url, markdown }) => {
    if (isDown) return undefined;
    try {
      const question = { system: SYSTEM, user: quoteAsData(markdown.slice(0, SAMPLE_LENGTH)), schema: SCHEMA };
      const answer = await model.askJson(question, (given) =>
        isJsonObject(given) && typeof given.usable === 'boolean' ? undefined : '"usable" must be true or false',
      );
      if (!isJsonObject(answer) || answer.usable) return undefined;
      const reason = squash(String(answer.reason || 'not usable')).slice(0, 160);
      warn(`The model turned down what ${url} gave: ${reason}`);
      return reason;
    } catch (error) {
      if (codeOf(error) === 'ABORTED') throw error;
      const hasFailed = /^MODEL_(FAILED|BUDGET)$/.test(codeOf(error) ?? '');
      if (!isDown) warn(`${messageOf(error)} ${hasFailed ? 'Pages pass' : `${url} passes`} unjudged.`);
      isDown ||= hasFailed;
      return undefined;
    }
  };
}
