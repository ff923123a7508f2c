import { STATUS_CODES } from 'node:http';
import { codeOf, type ErrorCode, messageOf, option, SitesiftError, squash } from '../core/index.js';

const ADVICE: Record<number, string | undefined> = {
  401: `It needs credentials: pass them with ${option('headers')} or ${option('cookies')}.`,
  403: 'The site refused the request.',
  404: 'Check the address.',
  407: 'Give the proxy a user name and password.',
  429: 'The site asks for fewer requests: try again later.',
};

export function statusError(url: string, status: number): SitesiftError {
  const advice = ADVICE[status] ?? (status >= 500 ? 'The fault is on the site: try again later.' : '');
  const message = `${url} answered ${`${status} ${STATUS_CODES[status] ?? ''}`.trim()}. ${advice}`.trim();
  return new SitesiftError('HTTP_ERROR', message, { url, status });
}

export const timeoutError = (url: string, timeoutMs: number): SitesiftError =>
  new SitesiftError(
    'TIMEOUT',
    `${url} timed out after ${timeoutMs / 1000} s. Raise ${option('timeout')} to wait longer.`,
    {
      url,
    },
  );

/** Names what went wrong on the way to `url`, or to the proxy in front of it. */
export function networkError(cause: unknown, url: URL, proxy: URL | undefined): SitesiftError {
  if (cause instanceof SitesiftError) return cause;
  const code = codeOf(cause) ?? '';
  const detail = squash(messageOf(cause)) || code;
  const fail = (name: ErrorCode, message: string): SitesiftError =>
    new SitesiftError(name, message, { url: url.href, cause });

  if (/CERT|SSL|TLS|SELF_SIGNED|UNABLE_TO_/.test(code)) {
    return fail(
      'TLS_ERROR',
      `The secure connection to ${url.host} failed: ${detail}. To trust a private authority, set NODE_EXTRA_CA_CERTS.`,
    );
  }
  if (/^(Z_|ERR__ERROR|ERR_BROTLI|HPE_)/.test(code) || /^HTTPParser/.test(cause instanceof Error ? cause.name : '')) {
    return fail('BAD_RESPONSE', `${url.href} sent a response that cannot be read: ${detail}.`);
  }
  if (/^(ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH|ERR_STREAM_PREMATURE_CLOSE)$/.test(code)) {
    return fail('CONNECTION_LOST', `${url.host} closed the connection before ${url.href} was complete. Try again.`);
  }
  if (proxy) return fail('PROXY_ERROR', `The proxy ${proxy.host} did not reach ${url.host}: ${detail}.`);
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
    return fail('HOST_NOT_FOUND', `Could not find the host ${url.hostname}. Check the address and your connection.`);
  }
  return fail(
    'CONNECTION_FAILED',
    `Could not connect to ${url.host}: ${code === 'ECONNREFUSED' ? 'the connection was refused' : detail}.`,
  );
}
