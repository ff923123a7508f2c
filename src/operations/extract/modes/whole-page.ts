import { type JsonObject, messageOf, SitesiftError, throwIfAborted } from '../../../core/index.js';
import { describeApi, readBrand, readStructuredData, readTables, styleSheetsOf } from '../../../extract/index.js';
import { treeOf } from '../../../select/index.js';
import type { Visited } from '../fetcher.js';
import type { Mode, Tools } from './mode.js';
import { atPath } from './selecting.js';

const MAX_STYLE_SHEETS = 8;

export function structuredMode(path: string | undefined, { guard }: Tools): Mode {
  const select = atPath(path ?? '$');
  return {
    nothing: `The structured data has nothing at ${path}.`,
    isEnough: (page) => page.css('script[type*=json], [itemscope]', { adaptive: false }).length > 0,
    extract({ page }) {
      const data = readStructuredData(treeOf(page).root, treeOf(page).url);
      return guard(() => select(data));
    },
  };
}

export const tablesMode = (): Mode => ({
  nothing: 'No table of data was found. For a list that is not a <table>, try --records.',
  isEnough: (page) => readTables(treeOf(page).root).length > 0,
  extract: ({ page }) => readTables(treeOf(page).root).map((table, index) => ({ table: index + 1, ...table })),
  toLines: ({ table, caption, columns, rows, ...source }) =>
    (rows as JsonObject[]).map((row) => ({ ...row, _table: table, ...source })),
});

export function brandMode({ fetcher, context }: Tools): Mode {
  const sheets = new Map<string, Promise<string>>();
  function sheetAt(url: string, visited: Visited): Promise<string> {
    const sheet =
      sheets.get(url) ??
      fetcher.resource(url, visited).catch((error) => {
        throwIfAborted(context.signal);
        context.warn(`Colours and fonts may be missing: ${messageOf(error)}`);
        return '';
      });
    sheets.set(url, sheet);
    return sheet;
  }
  return {
    nothing: 'No brand was found.',
    async extract(visited) {
      const linked = styleSheetsOf(visited.page);
      const read = visited.response ? linked.slice(0, MAX_STYLE_SHEETS) : [];
      if (read.length < linked.length)
        context.warn(`Colours and fonts come from ${read.length} of the ${linked.length} linked style sheets.`);
      return readBrand(visited.page, await Promise.all(read.map((url) => sheetAt(url, visited))));
    },
  };
}

export const apisMode = (tier: string): Mode => ({
  nothing:
    'The page made no JSON request. If it waits for a visitor, try --scroll or --actions; its data may also be in --structured.',
  request: { tier: tier === 'stealth' ? 'stealth' : 'browser', render: { captureJson: true } },
  isEnough: () => true,
  extract({ response }) {
    if (!response)
      throw new SitesiftError('INVALID_URL', '--apis needs a URL, since the page has to be opened in a browser.');
    const distinct = new Map(response.json?.map((call) => [`${call.url} ${call.method} ${call.body}`, call]));
    return [...distinct].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, call]) => describeApi(call));
  },
});
