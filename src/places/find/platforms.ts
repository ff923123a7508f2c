import { type Json, listAt, numberAt, tryParseUrl, valueAt } from '../../core/index.js';
import type { Geo } from '../place.js';
import { pointsCovering } from './stockist.js';

/** A store-finder service: how a page shows that it uses one, and how to ask it for every store. */
interface Platform {
  /** The first request, if the page holds this platform's mark and key. */
  start(html: string, pageUrl: string): string | undefined;
  /** The requests that follow an answer, when there is more to ask. */
  next?(answer: Json, url: URL, count: number): string | string[] | undefined;
  /** The request to make when this one is answered with 400. */
  instead?(url: URL): string | undefined;
  /** A search round one point, for a service that caps its answers. */
  around?(url: URL, geo: Geo): string;
  /** Whether it answers only to the site's own `Origin`. */
  needsOrigin?: boolean;
}

/** The date of the Yext API whose answers these are. */
const YEXT_VERSION = '20240101';
const YEXT_PAGE = 50;
const WHOLE_EARTH = 25_000;
/** StoreRocket takes only the radii that its owner's widget offers. These are the usual ones, in miles. */
const ROCKET_RADII = [100, 50, 25, 10];

function withQuery(url: string | URL, query: Record<string, string | number | undefined>): string {
  const target = new URL(url);
  for (const [name, value] of Object.entries(query)) {
    if (value === undefined) target.searchParams.delete(name);
    else target.searchParams.set(name, String(value));
  }
  return target.href;
}

/** The value that a page gives a name, in a script, an attribute or a query. */
const setting = (html: string, name: string): string | undefined =>
  new RegExp(`\\b(?:${name})["']?\\s{0,5}[:=]\\s{0,5}["']?([\\w-]+)`, 'i').exec(html)?.[1];

const first = (html: string, pattern: RegExp): string | undefined => pattern.exec(html)?.slice(1).find(Boolean);

const nextByOffset =
  (totalPath: string): Platform['next'] =>
  (answer, url) => {
    const offset = Number(url.searchParams.get('offset')) + YEXT_PAGE;
    return offset < numberAt(answer, totalPath) ? withQuery(url, { offset }) : undefined;
  };

/** From the widget's settings to the map's pins, and from those to searches within the owner's limits. */
const nextOfStockist: Platform['next'] = (answer, url) => {
  if (url.pathname.endsWith('/widget.js')) {
    const [distance, count] = [numberAt(answer, 'max_distance') || 100, numberAt(answer, 'max_results') || 25];
    // The overview ignores these two. They only travel with its request.
    return withQuery(new URL('locations/overview.js', url), { distance, count });
  }
  if (!url.pathname.endsWith('/overview.js')) return undefined;
  const [distance, count] = [Number(url.searchParams.get('distance')), Number(url.searchParams.get('count'))];
  const searches = pointsCovering(answer, distance, count).map((point) =>
    withQuery(new URL('search', url), { ...point, distance }),
  );
  return searches.length > 0 ? searches : undefined;
};

function withSmallerRadius(url: URL): string | undefined {
  const radius = ROCKET_RADII.find((one) => one < Number(url.searchParams.get('radius')));
  return radius ? withQuery(url, { radius }) : undefined;
}

export const PLATFORMS: Record<string, Platform> = {
  'WP Store Locator': {
    start(html, pageUrl) {
      if (!html.includes('wpslSettings')) return undefined;
      const endpoint = tryParseUrl(first(html, /"ajaxurl":\s*"([^"]+)"/) ?? '/wp-admin/admin-ajax.php', pageUrl);
      return endpoint && withQuery(endpoint, { action: 'store_search', autoload: 1 });
    },
    around: (url, { latitude, longitude }) =>
      withQuery(url, { autoload: undefined, lat: latitude, lng: longitude, max_results: 100, search_radius: 500 }),
  },
  'Yext Answers': {
    start(html) {
      const [api_key, experienceKey, verticalKey] = ['api_?key', 'experienceKey', 'verticalKey'].map((name) =>
        setting(html, name),
      );
      if (!html.includes('ANSWERS') || !api_key || !experienceKey) return undefined;
      const query = {
        api_key,
        experienceKey,
        verticalKey: verticalKey ?? 'locations',
        v: YEXT_VERSION,
        input: '',
        version: setting(html, 'experienceVersion') ?? 'PRODUCTION',
        // A search may be narrowed to the caller's whereabouts, unless it names a place.
        filters: JSON.stringify({ 'builtin.location': { $near: { lat: 0, lng: 0, radius: WHOLE_EARTH * 1000 } } }),
        locale: setting(html, 'locale') ?? 'en',
      };
      return withQuery('https://liveapi.yext.com/v2/accounts/me/answers/vertical/query', {
        ...query,
        limit: YEXT_PAGE,
        offset: 0,
      });
    },
    next: nextByOffset('response.resultsCount'),
  },
  Yext: {
    start(html) {
      const isMarked = /Yext\.BaseUrl|yxt-SearchBar-form|yextapis\.com/.test(html) && !html.includes('experienceKey');
      const key = isMarked
        ? (setting(html, '(?:live|yext)_?api_?key') ??
          first(html, /api_?key["']?\s{0,5}[:=]\s{0,5}["']?(?!AIza)([\w-]+)/i))
        : undefined;
      return (
        key &&
        withQuery('https://cdn.yextapis.com/v2/accounts/me/entities', {
          api_key: key,
          // An account also holds events, jobs and people, which have addresses too.
          entityTypes: 'location,restaurant,hotel,healthcareFacility,atm',
          v: YEXT_VERSION,
          limit: YEXT_PAGE,
          offset: 0,
        })
      );
    },
    next: nextByOffset('response.count'),
  },
  Uberall: {
    start(html) {
      const key = setting(first(html, /(<[^<>]{0,500}id=["']?store-finder-widget[^<>]{0,2000})/) ?? '', 'data-key');
      return key && `https://uberall.com/api/storefinders/${key}/locations/all`;
    },
  },
  Stockist: {
    start(html) {
      const key =
        setting(html, 'data-stockist-widget-tag') ??
        first(html, /stockist\.co\/api\/v1\/(\w+)|_stockistConfigCallback_(\w+)/);
      return key && `https://stockist.co/api/v1/${key}/locations/all`;
    },
    // An owner can turn the whole list off.
    instead: (url) => (url.pathname.endsWith('/all') ? new URL('../widget.js', url).href : undefined),
    next: nextOfStockist,
  },
  Woosmap: {
    start(html) {
      const key = first(html, /\b(woos-[\da-f-]{36})/);
      return key && withQuery('https://api.woosmap.com/stores', { key, stores_by_page: 300, page: 1 });
    },
    next(answer, url) {
      const page = Number(url.searchParams.get('page')) + 1;
      return page <= numberAt(answer, 'pagination.pageCount') ? withQuery(url, { page }) : undefined;
    },
    needsOrigin: true,
  },
  Storepoint: {
    start(html) {
      if (!/storepoint\.co\b/.test(html)) return undefined;
      const key =
        first(html, /storepoint\.co\/(?:api\/)?v[12]\/(?:js\/)?(\w+)|StorepointWidget\(\s*["'](\w+)/) ??
        setting(html, 'data-map-id');
      return key && `https://api.storepoint.co/v1/${key}/locations`;
    },
  },
  StoreRocket: {
    start(html) {
      if (!/storerocket(\.io|-id)/.test(html)) return undefined;
      const key =
        setting(html, 'data-storerocket-id') ??
        first(html, /storerocket\.io\/api\/user\/(\w+)|StoreRocket\.init\([^)]{0,300}?account["']?:\s*["'](\w+)/);
      return key && `https://storerocket.io/api/user/${key}/locations`;
    },
    around: (url, { latitude, longitude }) =>
      withQuery(url, { lat: latitude, lng: longitude, radius: ROCKET_RADII[0], limit: 1000 }),
    next: (answer, url) => (valueAt(answer, 'success') === false ? withSmallerRadius(url) : undefined),
    instead: withSmallerRadius,
  },
  ArcGIS: {
    start(html, pageUrl) {
      const layer = first(
        html,
        /["'=]([^\s"'<>=]{0,300}\/rest\/services\/[^\s"'<>?]{1,300}?\/(?:FeatureServer(?:\/\d+)?|MapServer\/\d+))/,
      );
      const url = layer && tryParseUrl(/\d$/.test(layer) ? layer : `${layer}/0`, pageUrl);
      return url ? withQuery(url, { f: 'json' }) : undefined;
    },
    next(answer, url, count) {
      if (!url.pathname.endsWith('/query')) {
        const size = numberAt(answer, 'maxRecordCount') || 1000;
        const query = {
          where: '1=1',
          outFields: '*',
          outSR: 4326,
          f: 'geojson',
          resultOffset: 0,
          resultRecordCount: size,
        };
        return withQuery(`${url.origin}${url.pathname}/query`, query);
      }
      const received = listAt(answer, 'features').length;
      const hasMore =
        valueAt(answer, 'properties.exceededTransferLimit') ??
        valueAt(answer, 'exceededTransferLimit') ??
        received >= Number(url.searchParams.get('resultRecordCount'));
      return hasMore && count > 0
        ? withQuery(url, { resultOffset: Number(url.searchParams.get('resultOffset')) + received })
        : undefined;
    },
  },
};
