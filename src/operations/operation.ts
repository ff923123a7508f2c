import type * as z from 'zod';
import type { Failure } from '../core/index.js';
import type { Field } from './fields.js';

/** What a door gives an operation: who is calling, and where results and remarks go. */
export interface Context<Item = unknown> {
  signal: AbortSignal;
  /** Whether the caller is this machine's own user. True on the command line, and never on a server. */
  isTrusted: boolean;
  /** Lets a caller who is not trusted name local files and git repositories. */
  allowsLocal?: boolean;
  /** Throws if this caller may not write there. Ask before writing to a path that the operation chose itself. */
  checkWrite?(path: string): Promise<void>;
  /** Absent when there is none to read. */
  stdin?: AsyncIterable<Uint8Array>;
  /** Hands over one result: as data, and as the text that a terminal shows. Await it, for back-pressure. */
  emit(item: Item, text: string): Promise<void>;
  /** Reports one page that failed while the rest go on. */
  fail(failure: Failure): void;
  /** Reports a URL that a crawl left out by rule. */
  skip?(url: string, reason: string): void;
  /** The settings of every operation that this door offers. */
  allSettings(): Promise<Field[]>;
  warn(message: string): void;
  /** Says something that `--quiet` hides, while the operation goes on. */
  note(message: string): void;
  /** Says something that only `--verbose` shows. */
  detail(message: string): void;
  progress(progress: { done: number; total?: number; message?: string }): void;
}

export interface Outcome {
  /** `partial`: some pages failed. `failed`: nothing usable came back. */
  status: 'done' | 'partial' | 'failed';
  summary?: string;
}

export type Run<Input, Item> = (input: Input, context: Context<Item>) => Promise<Outcome>;

/** One thing that sitesift does. Every door derives its flags, checks and help from this. */
export interface Operation<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodType = z.ZodType> {
  /** One line. */
  description: string;
  /** Command lines, without the leading `sitesift`. */
  examples: string[];
  input: Input;
  /** One result. */
  output: Output;
  /** Imports the code, so that start-up pays only for the operation in use. */
  load(): Promise<{ run(input: z.output<Input>, context: Context<z.output<Output>>): Promise<Outcome> }>;
}

export const defineOperation = <Input extends z.ZodObject, Output extends z.ZodType>(
  operation: Operation<Input, Output>,
): Operation<Input, Output> => operation;

export const statusOf = (succeeded: number, failed: number): Outcome['status'] =>
  failed === 0 ? 'done' : succeeded > 0 ? 'partial' : 'failed';
