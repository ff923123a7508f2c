import { type JsonObject, messageOf, option, SitesiftError, throwIfAborted } from '../../core/index.js';
import { describeApi, readBrand, styleSheetsOf } from '../../extract/index.js';
import type { FetchedPage } from '../page-source.js';
import { finding, type Mode, type Tools } from './mode.js';
import { atPath } from './selecting.js';

const MAX_STYLE_SHEETS = 8;

export function structuredMode(path: string | undefined, { guard }: Tools): Mode {
  const select = atPath(path ?? '$');
  return {
    nothing: `The structured data has nothing at ${path}.`,
    isEnough: (page) => page.css('script[type*=json], [itemscope]', { adaptive: false }).length > 0,
    recipe: { kind: 'structured', text: path },
    ...finding((page) => {
      const data = page.structured();
      return guard(() => select(data));
    }),
  };
}

export const tablesMode = (): Mode => ({
  nothing: `No table of data was found. For a list that is not a <table>, try ${option('records')}.`,
  isEnough: (page) => page.tables().length > 0,
  recipe: { kind: 'tables' },
  ...finding((page) => page.tables()),
  toLines: ({ table, caption, columns, rows, ...source }) =>
    (rows as JsonObject[]).map((row) => ({ ...row, _table: table, ...source })),
});

export function brandMode({ pages, context }: Tools): Mode {
  const sheets = new Map<string, Promise<string>>();
  function sheetAt(url: string, fetched: FetchedPage): Promise<string> {
    const sheet =
      sheets.get(url) ??
      pages.resource(url, fetched).catch((error) => {
        throwIfAborted(context.signal);
        context.warn(`Colours and fonts may be missing: ${messageOf(error)}`);
        return '';
      });
    sheets.set(url, sheet);
    return sheet;
  }
  return {
    nothing: 'No brand was found.',
    async extract(fetched) {
      const linked = styleSheetsOf(fetched.page);
      const read = fetched.response ? linked.slice(0, MAX_STYLE_SHEETS) : [];
      if (read.length < linked.length)
        context.warn(`Colours and fonts come from ${read.length} of the ${linked.length} linked style sheets.`);
      return readBrand(fetched.page, await Promise.all(read.map((url) => sheetAt(url, fetched))));
    },
  };
}

export const apisMode = (tier: string | undefined): Mode => ({
  nothing: `The page made no JSON request. If it waits for a visitor, try ${option('scroll')} or ${option('actions')}; its data may also be in ${option('structured')}.`,
  request: { tier: tier === 'stealth' ? 'stealth' : 'browser', render: { captureJson: true } },
  recipe: { kind: 'apis' },
  isEnough: () => true,
  extract({ response }) {
    if (!response)
      throw new SitesiftError(
        'INVALID_URL',
        `${option('apis')} needs a URL, since the page has to be opened in a browser.`,
      );
    const distinct = new Map(response.json?.map((call) => [`${call.url} ${call.method} ${call.body}`, call]));
    return [...distinct].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, call]) => describeApi(call));
  },
});
