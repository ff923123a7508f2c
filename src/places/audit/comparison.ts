import { basename } from 'node:path';
import { option, type Reporter, usageError } from '../../core/index.js';
import { type InputOptions, readLocal } from '../../read/index.js';
import { parseTable } from '../../tabular/index.js';
import type { StoreSearch } from '../find/findings.js';
import type { Report } from '../output/report.js';
import { PLACE_FIELDS, type Place, type PlaceField } from '../place.js';
import { meaningOf } from '../records/keys.js';
import { auditStores, DEFAULT_FIELDS } from './audit.js';
import { fieldsIn, findColumns, isListHeader, isNote, readList } from './list.js';
import { markUnchecked } from './unchecked.js';

interface ComparisonOptions extends InputOptions {
  compare?: string;
  columns?: string[];
  sheets?: string[];
  fields?: string[];
  strict: boolean;
  country?: string;
}

const ADDRESS: PlaceField[] = ['street', 'city', 'region', 'postalCode'];

function parseFields(given: string[]): PlaceField[] {
  const fields = given
    .flatMap((names) => names.split(','))
    .filter((name) => name.trim())
    .flatMap((name) => {
      const slot = meaningOf(name)?.slot;
      const field = PLACE_FIELDS.find((known) => known === (slot === 'point' ? 'geo' : slot));
      if (field || slot === 'address') return field ?? ADDRESS;
      throw usageError(`${option('fields')} has no "${name.trim()}". Choose from address, ${PLACE_FIELDS.join(', ')}.`);
    });
  return PLACE_FIELDS.filter((field) => fields.includes(field));
}

function commonestCountry(places: Place[]): string | undefined {
  const counts = new Map<string, number>();
  for (const { country } of places) if (country) counts.set(country, (counts.get(country) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

type Comparison = (search: StoreSearch) => NonNullable<Report['audit']>;

/** Reads and checks the company's list before any request, and gives the function that audits stores against it. */
export async function prepareComparison(input: ComparisonOptions, context: Reporter): Promise<Comparison | undefined> {
  const { compare, maxBytes, encoding, strict, country } = input;
  if (compare === undefined) {
    if (input.columns ?? input.fields ?? input.sheets ?? strict)
      throw usageError(
        `${option('columns')}, ${option('sheets')}, ${option('fields')} and ${option('strict')} need a list to ${option('compare')} with.`,
      );
    return undefined;
  }
  const chosen = input.fields && parseFields(input.fields);
  const { bytes, name } = await readLocal(compare, maxBytes, context);
  const mapped = input.columns?.flatMap((mapping) => mapping.split('=')) ?? [];
  const table = await parseTable(bytes, name, {
    maxBytes,
    encoding,
    sheets: input.sheets,
    warn: context.warn,
    isKnownHeader: (cell) => isListHeader(cell) || mapped.includes(cell),
  });
  const columns = findColumns(table, input.columns ?? [], name);
  context.detail(
    `Columns of ${name}: ${Object.entries(columns)
      .map(([slot, header]) => `${slot}="${header}"`)
      .join(', ')}`,
  );

  const wanted = chosen ?? DEFAULT_FIELDS;
  const fields = fieldsIn(readList(table, columns, country), wanted);
  const lacking = wanted.filter((field) => !fields.includes(field) && (chosen || field !== 'region'));
  const complaint = `${name} has no column known as ${lacking.join(' or ')}`;
  const advice = `If there is one, name it with ${option('columns')} "${lacking[0]}=its header".`;
  if (fields.length === 0 && chosen) throw usageError(`${complaint}. ${advice}`);
  if (lacking.length > 0) context.warn(`${complaint}, so that is not compared. ${advice}`);

  return (search) => {
    const { places } = search;
    const rows = readList(table, columns, country ?? commonestCountry(places));
    for (const { line, sheet } of rows.filter((row) => isNote(row, columns)))
      context.warn(`Row ${line} of ${sheet ? `the sheet "${sheet}" of ` : ''}${name} is not a store, and was skipped.`);
    const listed = rows.filter((row) => !isNote(row, columns));
    return {
      rows: markUnchecked(auditStores(listed, places, { fields, strict }), search),
      fields,
      listName: basename(name),
    };
  };
}
