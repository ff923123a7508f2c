import { isJsonObject, type Json, type JsonObject } from '../core/index.js';

const STARTS_FORMULA = /^['\s]*[=+\-@]/;
const PLAIN_NUMBER = /^[+-]?\d+(\.\d+)?$/;
/** What a spreadsheet would turn into a number or a date that reads differently. */
const FRAGILE_DIGITS = /^(\+\d+|0\d+|\d{12,}|\d+e\d+|\d{1,4}[-/]\d{1,2})$/i;
const LOOKS_GUARDED = /^'(['\s]*[=+\-@]|'*\d[\de/-]*$)/i;

/** A value as one cell shows it. A list of plain values is joined; anything deeper is JSON. */
export function cellText(value: Json | undefined): string {
  if (value === undefined || value === null) return '';
  if (typeof value !== 'object') return String(value);
  const isFlat = Array.isArray(value) && value.every((item) => typeof item !== 'object');
  return isFlat ? value.join('; ') : JSON.stringify(value);
}

/** Puts an apostrophe before text that a spreadsheet would run or, with `keepDigits`, would take for a number. */
export function guardCell(text: string, keepDigits: boolean): string {
  const isFormula = STARTS_FORMULA.test(text) && !PLAIN_NUMBER.test(text);
  return isFormula || LOOKS_GUARDED.test(text) || (keepDigits && FRAGILE_DIGITS.test(text)) ? `'${text}` : text;
}

/** Undoes `guardCell`, and the `="01234"` with which other programs keep a zero. */
export function unguardCell(text: string): string {
  return LOOKS_GUARDED.test(text) ? text.slice(1) : (/^="([^"]*)"$/.exec(text)?.[1] ?? text);
}

const flatEntries = (row: JsonObject, prefix: string): [string, Json | undefined][] =>
  Object.entries(row).flatMap(([key, value]) =>
    isJsonObject(value) ? flatEntries(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );

/** `{ price: { amount } }` becomes the column `price.amount`. */
export const flatRow = (row: JsonObject): JsonObject => Object.fromEntries(flatEntries(row, ''));
