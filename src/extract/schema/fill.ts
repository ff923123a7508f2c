import { isJsonObject, type Json } from '../../core/index.js';
import type { Field, Schema } from './schema.js';

const isFilled = (value: Json | undefined): boolean =>
  Array.isArray(value) ? value.length > 0 : isJsonObject(value) ? Object.keys(value).length > 0 : (value ?? '') !== '';

const allFields = (fields: Field[]): Field[] =>
  fields.flatMap((field) => [field, ...allFields(field.fields ?? field.follow?.fields ?? [])]);

/** Counts how often each field of a schema found a value. A default is not a find. */
export class FillRates {
  readonly #counts: Map<Field, { filled: number; tried: number }>;

  constructor(schema: Schema) {
    this.#counts = new Map(allFields(schema.fields).map((field) => [field, { filled: 0, tried: 0 }]));
  }

  note(field: Field, value: Json | undefined): void {
    const count = this.#counts.get(field);
    if (!count) return;
    count.tried++;
    if (isFilled(value)) count.filled++;
  }

  get neverFilled(): Field[] {
    return [...this.#counts].filter(([, { filled }]) => filled === 0).map(([field]) => field);
  }

  /** Such as `title 20/20, price 18/20`. */
  toString(): string {
    return [...this.#counts].map(([{ path }, { filled, tried }]) => `${path} ${filled}/${tried}`).join(', ');
  }
}
