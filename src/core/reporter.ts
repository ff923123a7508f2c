import type { Failure } from './errors.js';

export interface Progress {
  done: number;
  total?: number;
  message?: string;
}

/** Who asked for some work, and where its remarks go. */
export interface Reporter {
  signal: AbortSignal;
  /** Whether the caller is this machine's own user. True on the command line, and never on a server. */
  isTrusted: boolean;
  /** Lets a caller who is not trusted name local files and git repositories. */
  allowsLocal?: boolean;
  /** What the source `-` reads. Absent when there is none. */
  stdin?: AsyncIterable<Uint8Array>;
  /** What messages call that, unless it is standard input. */
  stdinName?: string;
  /** Reports one page that failed while the rest go on, with what was thrown if that is at hand. */
  fail(failure: Failure, thrown?: unknown): void;
  /** Reports a URL that a crawl left out by rule. */
  skip?(url: string, reason: string, isStart: boolean): void;
  warn(message: string): void;
  /** Says something that `--quiet` hides, while the work goes on. */
  note(message: string): void;
  /** Says something that only `--verbose` shows. */
  detail(message: string): void;
  progress(progress: Progress): void;
}

export interface Outcome {
  /** `partial`: some pages failed. `failed`: nothing usable came back. */
  status: 'done' | 'partial' | 'failed';
  summary?: string;
  /** The part of the summary that explains a poor result, for a door that shows no summary. */
  advice?: string;
  /** Why nothing came back, where that is no failure of a page: a dead start URL is one. */
  cause?: Failure;
}

export const statusOf = (succeeded: number, failed: number): Outcome['status'] =>
  failed === 0 ? 'done' : succeeded > 0 ? 'partial' : 'failed';

/** Warns a program that has given no callback for warnings. */
export function warnProcess(message: string, code?: string): void {
  globalThis.process?.emitWarning?.(message, { type: 'SitesiftWarning', code });
}
