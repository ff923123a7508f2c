import type { Failure, JsonObject } from '../core/index.js';

export interface JobRequest {
  /** Says who runs it, and how `body` is read. */
  kind: string;
  body: JsonObject;
  /** Whether the server that accepted it refused private addresses. */
  isPublicOnly: boolean;
  /** Who is told how the job goes. */
  hook?: JsonObject;
}

export interface Ending {
  status: 'completed' | 'failed' | 'cancelled';
  summary?: string;
  error?: Failure['error'];
}

export interface Job extends Omit<Ending, 'status'> {
  id: string;
  kind: string;
  status: 'queued' | 'running' | Ending['status'];
  /** Results so far. */
  completed: number;
  /** How many pages the job last expected. */
  expected: number;
  createdAt: number;
  /** While it is unfinished, the earliest that it could expire. */
  expiresAt: number;
}

/** Where a running job puts what it finds. */
export interface Recorder {
  /** Results so far, those from before a restart included. */
  readonly count: number;
  /** A result with a key is kept once, and outlives a restart. One without is made again. */
  add(result: unknown, key?: string): void;
  has(key: string): boolean;
  fail(failure: Failure): void;
  /** A URL that robots.txt forbids. */
  forbid(url: string): void;
  warn(message: string): void;
  expect(total: number): void;
}

export type RunJob = (request: JobRequest, recorder: Recorder, signal: AbortSignal) => Promise<Ending>;
