import { toIsoDate } from '../../content/index.js';
import { isJsonObject, type Json, type JsonObject } from '../../core/index.js';
import { looksLikePrice } from '../price/index.js';
import type { Field } from './schema.js';

type Kind = 'a number' | 'a price' | 'a date' | 'a web address' | 'an email address' | 'text';

/** What sort of thing a value is, by its looks. */
export function kindOf(value: Json): Kind {
  if (isJsonObject(value)) return 'amount' in value ? 'a price' : 'text';
  const text = String(value).trim();
  if (/^(https?:)?\/\/\S+$|^\/\S+$/.test(text)) return 'a web address';
  if (text.length > 60) return 'text';
  if (/^[^\s@]+@[^\s@]+\.\w+$/.test(text)) return 'an email address';
  if (
    /^\d\d?[./]\d\d?[./]\d{4}$/.test(text) ||
    (/\D/.test(text) && /\b\d{4}\b/.test(text) && text.length < 32 && toIsoDate(text))
  )
    return 'a date';
  if (/^[-+−]?\d[\d.,'\s-]*[X%]?$/.test(text)) return 'a number';
  // Two amounts, or one in a sentence, are no longer just a price.
  const isBare = /^\D{0,7}\d[\d.,'\s]*\D{0,7}$/.test(text);
  return isBare && looksLikePrice(text) ? 'a price' : 'text';
}

const shown = (value: Json): string => {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
};

/** Watches one field for values that are unlike the `example` with which its schema was saved. */
export class Drift {
  #seen = 0;
  #odd = 0;
  #firstOdd: Json | undefined;

  constructor(private readonly field: Field) {}

  note(value: Json): void {
    const { example } = this.field;
    if (example === undefined) return;
    for (const one of [value].flat()) {
      this.#seen++;
      if (kindOf(one) === kindOf(example)) continue;
      this.#odd++;
      this.#firstOdd ??= one;
    }
  }

  /** `filled` of `tried` items had a value. */
  warnings(filled: number, tried: number): string[] {
    const { path, example, optional, required } = this.field;
    if (example === undefined) return [];
    const kind = kindOf(example);
    // A title may well be "1984", but not most titles.
    const hasChanged = this.#firstOdd !== undefined && (kind !== 'text' || this.#odd > this.#seen / 2);
    const isMissing = filled === 0 ? !required && tried > 0 : filled < tried && !optional;
    return [
      hasChanged &&
        `The field "${path}" was ${kind}, such as ${shown(example)}, but in ${this.#odd} of ${this.#seen} it is not, as in ${shown(this.#firstOdd ?? '')}. Check the schema against the page.`,
      isMissing &&
        `The field "${path}" is missing in ${tried - filled} of ${tried}. If the site has changed, make the schema again${optional ? '' : '; if that is normal, mark the field "optional"'}.`,
    ].filter((warning) => warning !== false);
  }
}

/** Gives each plain field of a schema an example from the items that it read, so that later runs can notice a change. */
export function withExamples(schema: JsonObject, items: JsonObject[]): JsonObject {
  const fields = [schema.fields].flat().map((field) => {
    if (!isJsonObject(field) || field.fields || field.follow || field.example !== undefined) return field ?? null;
    // A day with nothing on sale is no change of the site.
    if (field.type === 'regular_price') return field;
    const values = items
      .flatMap((item) => [item[String(field.name)] ?? []].flat().slice(0, 1))
      .filter((value) => value !== '');
    const [example] = values;
    if (
      example === undefined ||
      values.some((value) => kindOf(value) !== kindOf(example) && kindOf(example) !== 'text')
    )
      return field;
    return {
      ...field,
      example: typeof example === 'string' ? example.slice(0, 200) : example,
      ...(values.length < items.length && { optional: true }),
    };
  });
  return { ...schema, fields };
}
