import { type JsonObject, option, plural } from '../../core/index.js';
import { Lists, type PageList } from '../../extract/index.js';
import type { Page } from '../../select/index.js';
import type { ScrapeOptions } from '../options.js';
import type { Mode, Tools } from './mode.js';
import { learningMode } from './schemas.js';

const MAX_WARNINGS = 3;
const MAX_OTHERS = 3;

function explainDoubt(url: string, [best, ...others]: PageList[]): string {
  const choices = others
    .slice(0, MAX_OTHERS)
    .map(
      ({ list, items, first }) => ` ${option('list', String(list))} takes ${plural(items, 'item')}, from "${first}".`,
    );
  const advice = choices.join('') || ` Try ${option('tier', 'browser')}, or name the items with ${option('css')}.`;
  return `This may not be the main list of ${url || 'the page'}: ${best?.doubt}.${advice}`;
}

export function recordsMode({ saveSchema, next, list }: ScrapeOptions, tools: Tools): Mode {
  let doubts = 0;
  function listsOf(page: Page): Lists {
    const lists = new Lists(page);
    const described = list === undefined ? lists.describe() : [];
    if (described[0]?.doubt)
      (doubts++ < MAX_WARNINGS ? tools.context.warn : tools.context.detail)(explainDoubt(page.url, described));
    return lists;
  }

  const mode = learningMode(async (page) => listsOf(page).schema(list), saveSchema, tools);
  // The pages of one list share a schema. Unrelated pages each need their own.
  if (saveSchema || next) return mode;
  return {
    nothing: mode.nothing,
    extract: ({ page }): JsonObject[] => listsOf(page).rows(list),
    report: () => ({ notes: doubts > MAX_WARNINGS ? [`The choice of list is doubtful on ${doubts} pages.`] : [] }),
  };
}

export const listsMode = (): Mode => ({
  nothing: `No list was found. Add ${option('tier', 'browser')} if scripts draw it.`,
  extract: ({ page }) => page.lists(),
});
