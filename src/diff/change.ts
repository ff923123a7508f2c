import type { Json, JsonObject } from '../core/index.js';

export type FieldChange = { field: string; old: Json; new: Json };

/** One difference between two runs. Stores are `opened` and `closed`; all else is `added` and `removed`. */
export type Change = {
  change: 'added' | 'removed' | 'opened' | 'closed' | 'changed';
  /** What tells the record from the others, such as its URL. */
  key: string;
  /** As the newer run has it, if it does. */
  record: JsonObject;
  fields: FieldChange[];
};
