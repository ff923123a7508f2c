import { isJsonObject, type Json, type JsonObject, option, tryParseJson } from '../../core/index.js';
import { compileJsonPath } from '../../extract/index.js';
import { cssQuery, type Page, xpathQuery } from '../../select/index.js';
import { finding, type Mode, type Tools } from './mode.js';

const isJson = ({ body }: Page): boolean => /^\s*[[{]/.test(body) && tryParseJson(body) !== undefined;

export function selectorMode(kind: 'css' | 'xpath', selector: string, { guard }: Tools): Mode {
  (kind === 'css' ? cssQuery : xpathQuery)(selector);
  let hasSeenJson = false;
  const textsOn = (page: Page): string[] =>
    page[kind](selector)
      .filter(({ tag, text }) => tag !== '#text' || text)
      .map(({ text }) => text);
  return {
    get nothing() {
      return `Nothing matches ${selector}.${hasSeenJson ? ` For an answer that is JSON, use ${option('path')}.` : ''}`;
    },
    isEnough: (page) => guard(() => page[kind](selector, { adaptive: false }).some(({ text }) => text)),
    recipe: { kind, text: selector },
    find: (page) => (isJson(page) ? undefined : textsOn(page)),
    extract(fetched) {
      if (fetched.found) return fetched.found as Json[];
      hasSeenJson ||= isJson(fetched.page);
      return guard(() => textsOn(fetched.page));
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
    recipe: { kind: 'json', text: path },
    ...finding((page) => guard(() => select(page.json()))),
  };
}
