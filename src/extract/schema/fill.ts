import { isJsonObject, type Json } from '../../core/index.js';
import { Drift } from './drift.js';
import type { Field, Schema } from './schema.js';

const isFilled = (value: Json | undefined): boolean =>
  Array.isArray(value) ? value.length > 0 : isJsonObject(value) ? Object.keys(value).length > 0 : (value ?? '') !== '';

const allFields = (fields: Field[]): Field[] =>
  fields.flatMap((field) => [field, ...allFields(field.fields ?? field.follow?.fields ?? [])]);

/** Counts how often each field of a schema found a value. A default is not a find. */
export class FillRates {
  readonly #counts: Map<Field, { filled: number; tried: number; drift: Drift }>;

  /** What it was told, if it `keepsLog`: a field's number, and its value or the tries taken back. */
  readonly log: ({ at: number; value?: Json } | { at: number; matches: number })[] = [];

  constructor(
    schema: Schema,
    private readonly keepsLog = false,
  ) {
    this.#counts = new Map(
      allFields(schema.fields).map((field) => [field, { filled: 0, tried: 0, drift: new Drift(field) }]),
    );
  }

  note(field: Field, value: Json | undefined): void {
    const count = this.#counts.get(field);
    if (!count) return;
    if (this.keepsLog) this.log.push({ at: this.#numberOf(field), value });
    count.tried++;
    if (value === undefined || !isFilled(value)) return;
    count.filled++;
    count.drift.note(value);
  }

  /** Takes back the tries of matches that held nothing, and so gave no item. */
  discount(fields: Field[], matches: number): void {
    for (const count of fields.flatMap((field) => this.#counts.get(field) ?? [])) count.tried -= matches;
    if (this.keepsLog) for (const field of fields) this.log.push({ at: this.#numberOf(field), matches });
  }

  /** Counts what another process has logged for the same schema. */
  replay(log: FillRates['log']): void {
    const fields = [...this.#counts.keys()];
    for (const entry of log) {
      const field = fields[entry.at] as Field;
      if ('matches' in entry) this.discount([field], entry.matches);
      else this.note(field, entry.value);
    }
  }

  #numberOf(field: Field): number {
    return [...this.#counts.keys()].indexOf(field);
  }

  /** How the values differ from those with which the schema was saved. */
  get warnings(): string[] {
    return [...this.#counts.values()].flatMap(({ filled, tried, drift }) => drift.warnings(filled, tried));
  }

  get neverFilled(): Field[] {
    return [...this.#counts].filter(([, { filled }]) => filled === 0).map(([field]) => field);
  }

  /** Such as `title 20/20, price 18/20`. */
  toString(): string {
    return [...this.#counts].map(([{ path }, { filled, tried }]) => `${path} ${filled}/${tried}`).join(', ');
  }
}
