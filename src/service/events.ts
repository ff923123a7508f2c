import type { Attempt, Failure, Progress } from '../core/index.js';
import type { Answer } from '../read/index.js';

/** What an operation says while it runs. */
export type Event =
  | { kind: 'item'; item: unknown; text?: string }
  | { kind: 'failure'; failure: Failure & { attempts?: Attempt[] } }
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
  /** What the source `-` reads. */
  upload?: { name: string; bytes: Uint8Array };
  /** In a shared process: the load of pages from which it leaves them to another. */
  handsOverAt?: number;
  /** What the process before this one fetched. */
  fetched?: Fetched[];
  /** Its caller has brought a key, so the operator's budget does not apply. */
  hasOwnModelKey?: boolean;
}

export interface Fetched {
  key: string;
  answer: Answer;
}
