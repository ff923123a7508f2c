import { isJsonObject, type Json, type JsonObject, option, tryParseJson } from '../../core/index.js';
import { compileJsonPath } from '../../extract/index.js';
import { cssQuery, xpathQuery } from '../../select/index.js';
import type { Mode, Tools } from './mode.js';

export function selectorMode(kind: 'css' | 'xpath', selector: string, { guard }: Tools): Mode {
  (kind === 'css' ? cssQuery : xpathQuery)(selector);
  let hasSeenJson = false;
  return {
    get nothing() {
      return `Nothing matches ${selector}.${hasSeenJson ? ` For an answer that is JSON, use ${option('path')}.` : ''}`;
    },
    isEnough: (page) => guard(() => page[kind](selector, { adaptive: false }).some(({ text }) => text)),
    extract({ page }) {
      hasSeenJson ||= /^\s*[[{]/.test(page.body) && tryParseJson(page.body) !== undefined;
      return guard(() =>
        page[kind](selector)
          .filter(({ tag, text }) => tag !== '#text' || text)
          .map(({ text }) => text),
      );
    },
  };
}

/** A path that leads to one list gives that list's items. */
export function atPath(path: string): (value: Json) => Json[] | JsonObject {
  const select = compileJsonPath(path);
  const isDefinite = !/\*|\.\.|\[(\]|\?|-?\d*:)/.test(path);
  return (value) => {
    const matches = select(value);
    const [only] = matches;
    return isDefinite && (Array.isArray(only) || isJsonObject(only)) ? only : matches;
  };
}

export function jsonMode(path: string, { guard }: Tools): Mode {
  const select = atPath(path);
  return {
    nothing: `Nothing is at ${path}. Pass ${option('path')} '$' to see the whole response.`,
    readsJson: true,
    isEnough: () => true,
    extract: ({ page }) => guard(() => select(page.json())),
  };
}
