import { SitesiftError } from '../../core/index.js';
import { failureOf, urlGivenTo } from '../documents.js';
import type { FoundUrl } from './found-url.js';
import type { MapOptions } from './options.js';
import type { MapEvent } from './recorder.js';
import { SiteMap } from './site-map.js';

/**
 * Lists a site's URLs, each with the sources that named it. Given an array, it checks just those URLs.
 * It throws when the start page fails and no list names a URL. It tells `onWarning` of each page or list that failed.
 */
export async function* map(url: string | URL | (string | URL)[], options: MapOptions = {}): AsyncIterable<FoundUrl> {
  let start: MapEvent | undefined;
  const onEvent = (event: MapEvent): void => {
    start ??= event;
    if (event.kind === 'failed') options.onWarning?.(event.error.message);
  };
  const target = Array.isArray(url) ? url.map((one) => urlGivenTo('map', one)) : urlGivenTo('map', url);
  const run = new SiteMap(target, { ...options, onEvent });
  let isEmpty = true;
  for await (const found of run) {
    isEmpty = false;
    yield found;
  }
  const failure = isEmpty && start && failureOf(start);
  if (failure)
    throw new SitesiftError(failure.error.code as Uppercase<string>, failure.error.message, { url: failure.url });
}
