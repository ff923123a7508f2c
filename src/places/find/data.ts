import { createResolver } from '../../content/index.js';
import { isJsonObject, type Json, tryParseUrl } from '../../core/index.js';
import { combine, type Place } from '../place.js';
import { withReferences } from '../records/references.js';
import { storesIn } from '../records/stores-in.js';
import { countryOfPage } from '../values/countries.js';
import type { Harvest } from './messages.js';
import { PLATFORMS } from './platforms.js';

const TOTAL_KEY = /^(total(_?(count|results|stores|locations|items|hits))?|(results?_?)?count|nbHits|numFound)$/i;
const NEXT_KEY = /^next(_?page)?(_?(url|link))?$/i;
const USUAL_CAPS = new Set([10, 20, 25, 30, 50, 100, 150, 200, 250, 300, 500, 1000, 2000]);

/** A value near the top of an answer, outside its records. */
function envelopeValue(data: Json | undefined, key: RegExp, depth = 0): Json | undefined {
  if (!isJsonObject(data) || depth > 2) return undefined;
  const entries = Object.entries(data);
  const own = entries.find(([name, value]) => key.test(name) && typeof value !== 'object')?.[1];
  return own ?? entries.map(([, value]) => envelopeValue(value, key, depth + 1)).find((value) => value !== undefined);
}

export function placesInData(data: Json, url: string | undefined, country: string | undefined): Place[] {
  const resolve = createResolver(url);
  return storesIn(withReferences(data), country ?? countryOfPage(url))
    .filter(({ role, details }) => details.street && role !== 'office' && role !== 'company')
    .map(({ details }) => {
      const link = details.url?.replace(/^www\./, 'https://www.');
      return combine([{ details: { ...details, url: resolve(link) }, source: 'data' }]);
    });
}

/** The stores in a JSON answer, and the requests that would bring the rest. */
export function harvestData(
  data: Json,
  url: string,
  { country, platform: name = '' }: { country?: string; platform?: string },
): { harvest: Harvest; further: string[] } {
  const listed = placesInData(data, url, country);
  const platform = PLATFORMS[name];
  const stated = envelopeValue(data, NEXT_KEY);
  const linked =
    listed.length > 0 && typeof stated === 'string' && /[/?]/.test(stated) ? tryParseUrl(stated, url) : undefined;
  const next =
    platform?.next?.(data, new URL(url), listed.length) ??
    (linked?.origin === tryParseUrl(url)?.origin ? linked?.href : undefined);
  const total = Number(envelopeValue(data, TOTAL_KEY)) || undefined;
  const isPaged = platform?.next !== undefined && !platform.around;
  const isRound = !next && !isPaged && total === undefined && USUAL_CAPS.has(listed.length);
  // Searching round each store that is known finds its neighbours, and then theirs.
  const points = isRound ? listed.flatMap(({ geo }) => geo ?? []) : [];
  const searches = points.flatMap(
    ({ latitude, longitude }) =>
      platform?.around?.(new URL(url), {
        latitude: Number(latitude.toFixed(1)),
        longitude: Number(longitude.toFixed(1)),
      }) ?? [],
  );
  return {
    harvest: { listed, isData: true, continues: Boolean(next), total: isPaged ? undefined : total, isRound },
    further: next ? [next].flat() : searches,
  };
}
