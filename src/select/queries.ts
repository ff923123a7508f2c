import { usageError } from '../core/index.js';
import { compileCssQuery, compileXPath } from '../dom/index.js';

const MAX_REMEMBERED = 500;

/** A scraper runs the same few selectors on every item of every page. */
function remembering<Compiled>(compile: (source: string) => Compiled): (source: string) => Compiled {
  const compiled = new Map<string, Compiled>();
  return (source) => {
    if (typeof source !== 'string') throw usageError(`A selector must be a string, not ${typeof source}.`);
    if (compiled.size >= MAX_REMEMBERED) compiled.clear();
    const query = compiled.get(source) ?? compile(source);
    compiled.set(source, query);
    return query;
  };
}

export const cssQuery = remembering(compileCssQuery);
export const xpathQuery = remembering(compileXPath);
