import type * as z from 'zod';
import type { Outcome, Reporter } from '../core/index.js';
import type { ModelOptions } from '../llm/index.js';
import type { AccessOptions } from '../read/index.js';
import type { Field, ValuesOf } from './fields.js';

/** What a door gives an operation: who is calling, and where results and remarks go. */
export interface Context<Item = unknown> extends Reporter {
  /** Throws if this caller may not write there. Ask before writing to a path that the operation chose itself. */
  checkWrite?(path: string): Promise<void>;
  /** Hands over one result: as data, and as the text that a terminal shows. Await it, for back-pressure. */
  emit(item: Item, text: string): Promise<void>;
  /** Hands over a result that goes to a file instead, for a door that wants it all the same. */
  observe?(item: unknown): Promise<void>;
  /** Names the options in a message as this door does. Only a message inside a result needs that. */
  spell(message: string): string;
  /** Every command that this door offers. */
  commands?: Record<string, () => Promise<{ operation: Operation }>>;
  /** The settings of every operation that this door offers. */
  allSettings?(): Promise<Field[]>;
  /** Whether the text of results is read as it comes, and their data is not used. */
  isLive?: boolean;
  /** Trades time for memory in a process that is sitesift's own. */
  collectSooner?(): void;
}

/** What every run is given beside its fields, so that its input serves as the options of the layers below. */
export type Common = Pick<AccessOptions, 'publicOnly' | 'onWait' | 'pacer' | 'relay'> &
  Pick<ModelOptions, 'spend'> & {
    /** Go on where the same run was cut off. */
    resumes?: boolean;
    signal: AbortSignal;
    onWarning(message: string): void;
  };

export type InputOf<Input extends z.ZodObject> = ValuesOf<Input['shape']> & Common;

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
  load(): Promise<{ run(input: InputOf<Input>, context: Context<z.output<Output>>): Promise<Outcome> }>;
}

export const defineOperation = <Input extends z.ZodObject, Output extends z.ZodType>(
  operation: Operation<Input, Output>,
): Operation<Input, Output> => operation;
