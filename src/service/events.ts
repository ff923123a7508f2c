import type { Failure, Progress } from '../core/index.js';

/** What an operation says while it runs. */
export type Event =
  | { kind: 'item'; item: unknown; text?: string }
  | { kind: 'failure'; failure: Failure }
  | { kind: 'skip'; url: string; reason: string }
  | { kind: 'warning'; message: string }
  | ({ kind: 'progress' } & Progress);

export type Listener = (event: Event) => void;

/** One run of an operation, with its input checked and complete. */
export interface Task {
  name: string;
  input: Record<string, unknown>;
  /** The options that the caller can set, which messages name as they would. Absent when they can set all. */
  offered?: string[];
  isTrusted?: boolean;
  allowsLocal?: boolean;
  /** Adds to each result the text that a terminal would show. */
  wantsText?: boolean;
}
