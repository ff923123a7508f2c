import type { CrawlEvent, Task } from '../messages.js';

/** A task to queue, or to record as skipped. */
export interface Entry {
  task: Task;
  skip?: string;
}

/** The fate of a task that is queued or under way. */
export const WAITING = 'waiting';

/**
 * Every request that a crawl has seen, and what became of it. Tasks that were taken and never settled wait again
 * when the frontier is next opened.
 */
export interface Frontier {
  /** Records the entries that are new, and returns them. One that was only ever skipped can still be queued. */
  add(entries: Entry[]): Promise<Entry[]>;
  /** Hands out waiting tasks: by priority, then oldest first, and fairly among hosts. */
  take(count: number, perHost: number): Promise<Task[]>;
  /** Records a task's fate and adds what it led to, both or neither. Returns what `add` does. */
  settle(task: Task, fate: string, found: Entry[]): Promise<Entry[]>;
  /** Records that a task was reached by a redirect, so that it is not fetched on its own account. */
  cover(task: Task): Promise<void>;
  has(id: string): Promise<boolean>;
  /** Gives a key to the first owner that asks for it, and returns that owner. */
  claim(key: string, owner: string): Promise<string>;
  /** How many tasks wait to be taken. Cheap. */
  backlog(): Promise<number>;
  /** How many tasks have each fate. */
  counts(): Promise<Record<string, number>>;
  /** Text that a resumed crawl needs again, by name. */
  notes(): Promise<Map<string, string>>;
  note(name: string, text: string): Promise<void>;
  close(): Promise<void>;
}

export function* skippedAmong(entries: Entry[]): Generator<CrawlEvent<never>> {
  for (const { task, skip } of entries) if (skip) yield { kind: 'skipped', task, url: task.url, reason: skip };
}
