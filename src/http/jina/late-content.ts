import { messageOf, throwIfAborted } from '../../core/index.js';
import type { Service } from '../../service/index.js';

type Call = Parameters<Service['read']>[0] & { timeoutMs: number };

/** For starting the browser, and for reading the page once the wait is over. */
const GRACE_MS = 15_000;

/**
 * Reads a page as `X-Timeout` asks: rendered, and once its requests and timers have ended or the time is up.
 * The usual read comes first, so that a PDF, a thread or a machine without a browser still gets its answer in time.
 */
export async function readLate(service: Service, call: Call, signal: AbortSignal): ReturnType<Service['read']> {
  const { args, timeoutMs } = call;
  const deadline = Date.now() + timeoutMs;
  const renderLate = () => {
    const idle = Math.max(0, deadline - Date.now());
    return service.read({ ...call, args: { ...args, steps: [{ idle }] }, timeoutMs: idle + GRACE_MS }, signal);
  };
  if (args.tier === 'http' || args.waitFor) return service.read(call, signal);
  if (args.tier === 'browser' || call.wantsPicture) return renderLate();

  // Only an HTML page has that form.
  const forms = [args.forms ?? [], 'html'].flat();
  const early = await service.read({ ...call, args: { ...args, forms } }, signal).catch((error) => {
    if (!/^(NO_CONTENT|NO_MATCH|LOW_QUALITY)$/.test(error.code)) throw error;
    return renderLate().catch(() => Promise.reject(error));
  });
  const { html, attempts } = early.document;
  if (html === undefined || attempts.some(({ reader, outcome }) => reader && outcome === 'ok')) return early;
  return renderLate().catch((error) => {
    throwIfAborted(signal);
    return { ...early, warnings: [...early.warnings, `Late content was not waited for. ${messageOf(error)}`] };
  });
}
