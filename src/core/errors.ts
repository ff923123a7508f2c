import type { Attempt } from './document.js';
import type { ErrorCode } from './error-codes.js';
import { firstOptionIn, type Spelling, spellOptions } from './option-names.js';

export interface ErrorDetails {
  url?: string;
  status?: number;
  cause?: unknown;
}

/** The one error class. Its message is one line that names the cause and, where there is one, the next step. */
export class SitesiftError extends Error {
  override readonly name = 'SitesiftError';
  readonly code: ErrorCode;
  readonly url?: string;
  readonly status?: number;
  /** The option that is wrong, or that would help, if the message names one. */
  readonly option?: string;
  /** What was tried, for a page that could not be read. */
  declare attempts?: Attempt[];
  /** @internal The message before a door has spelled its options. */
  declare readonly template: string;

  /** The CLI and the library are bundled apart, and a user's module can bring both into one process. */
  static override [Symbol.hasInstance](value: unknown): value is SitesiftError {
    return value instanceof Error && value.name === 'SitesiftError';
  }

  constructor(code: ErrorCode, message: string, { url, status, cause }: ErrorDetails = {}) {
    // The usual ten frames often end inside sitesift, before the line of the user's program.
    const { stackTraceLimit } = Error;
    Reflect.set(Error, 'stackTraceLimit', Math.max(stackTraceLimit, 30));
    super(spellOptions(message), cause === undefined ? undefined : { cause });
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    this.code = code;
    this.url = url;
    this.status = status;
    this.option = firstOptionIn(message);
    Object.defineProperty(this, 'template', { value: message });
  }
}

/** A page that could not be read, as it appears among results. */
export interface Failure {
  url: string;
  error: { code: string; message: string };
}

/** The caller asked for something that cannot work. The CLI exits with 2. */
export const usageError = (message: string): SitesiftError => new SitesiftError('USAGE', message);

export const abortedError = (signal: AbortSignal): SitesiftError =>
  new SitesiftError('ABORTED', 'The operation was cancelled.', { cause: signal.reason });

/** Whether a person or the system stopped the process, as Ctrl-C does. */
export const isInterrupted = (signal?: AbortSignal): boolean => /^SIG/.test(signal?.reason);

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortedError(signal);
}

/** For use in another message: the options that it names are still to be spelled. */
export const messageOf = (error: unknown): string =>
  error instanceof SitesiftError ? error.template : error instanceof Error ? error.message : String(error);

/** The `code` of a system error, such as `ENOENT`. */
export const codeOf = (error: unknown): string | undefined =>
  error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;

export function toSitesiftError(error: unknown): SitesiftError {
  if (error instanceof SitesiftError) return error;
  return new SitesiftError('INTERNAL', `Unexpected error: ${messageOf(error)}`, { cause: error });
}

export function toFailure(url: string, error: unknown): Failure {
  const { code, template } = toSitesiftError(error);
  return { url, error: { code, message: template } };
}

/** The error again, after it has travelled as data. */
export const fromFailure = ({ code, message }: Failure['error'], details?: ErrorDetails): SitesiftError =>
  new SitesiftError(code as ErrorCode, message, details);

export const spellFailure = <T extends Failure>(failure: T, spelling?: Spelling): T => ({
  ...failure,
  error: { ...failure.error, message: spellOptions(failure.error.message, spelling) },
});

/** Notes on an error what was tried before it, ahead of any attempts that it has. */
export function withAttempts(error: unknown, attempts: Attempt[]): unknown {
  if (error instanceof SitesiftError) error.attempts = [...attempts, ...(error.attempts ?? [])];
  return error;
}
