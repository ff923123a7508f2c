import { SitesiftError, type Tier, tryParseJson } from '../../core/index.js';
import { decodeText, type HttpRequest, type HttpResponse, statusError } from '../../net/index.js';
import type { ReaderOptions } from './registry.js';
import type { ReaderContext } from './site-reader.js';

/** How readers reach the web. A saved page has none. */
export interface Network {
  /** What their attempts are listed under. */
  tier: Tier;
  isSignedIn: boolean;
  fetch(request: HttpRequest): Promise<HttpResponse>;
}

export function createContext(options: ReaderOptions, network: Network | undefined): ReaderContext {
  const { url = '', language, signal } = options;
  const fetch: ReaderContext['fetch'] = async (reference, { method, headers: sent, body: payload } = {}) => {
    if (!network) throw new Error('nothing is fetched for a saved page');
    const response = await network.fetch({ url: new URL(reference, url), method, headers: sent, body: payload });
    const { status, headers, body } = response;
    return {
      url: response.url,
      status,
      headers,
      text: await decodeText(body, { contentType: headers['content-type'] }),
    };
  };
  return {
    ...{ url, language, signal, fetch },
    replies: options.replies !== false,
    isSaved: !network,
    isTrusted: !options.publicOnly,
    isSignedIn: network?.isSignedIn ?? false,
    async json(reference, request) {
      const response = await fetch(reference, {
        ...request,
        headers: { accept: 'application/json', ...request?.headers },
      });
      if (response.status >= 300) throw statusError(response.url, response.status);
      const json = tryParseJson(response.text);
      if (json === undefined) throw new SitesiftError('BAD_RESPONSE', `${response.url} did not answer with JSON.`);
      return json;
    },
  };
}
