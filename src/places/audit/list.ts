import { type JsonObject, option, SitesiftError, usageError } from '../../core/index.js';
import { cellText, type Table } from '../../tabular/index.js';
import type { Details, PlaceField } from '../place.js';
import { type Slots, toDetails } from '../records/details.js';
import { isStoreWord, meaningOf, type Slot } from '../records/keys.js';
import { dayOfKey, readHours } from '../values/hours.js';
import { streetLikeness } from '../values/street-shapes.js';
import { keyOf } from '../values/words.js';

/** A store in the company's list. */
export interface ListedStore extends Details {
  /** Its line or row in the file. */
  line: number;
  /** Its sheet, when several were read. */
  sheet?: string;
}

export type Columns = Partial<Record<Slot, string>>;

/** What `--column` can name. */
const MAPPABLE: Slot[] = [
  'name',
  'street',
  'street2',
  'houseNumber',
  'address',
  'city',
  'region',
  'postalCode',
  'country',
  'phone',
  'hours',
  'latitude',
  'longitude',
  'code',
  'url',
];
/** For headers that are not known, but hold a telling word. */
const LOOSE: [Slot, RegExp][] = [
  ['phone', /phone|\btel/i],
  ['postalCode', /zip|postal|post ?code/i],
  ['city', /\b(city|town)\b/i],
  ['street', /address|street|adresse/i],
  ['name', /\bname\b/i],
];
const SOMEONE_ELSES = /mail\b|web|manager|owner|contact name|fax|additional|(address|line|phone) ?[2-5]$/i;
/** Two columns with such headers may each be the one meant. For the rest, the surer name wins. */
const EQUALS = /^(phone|telephon|tel|telefon|phonenumber|telephonenumber|zip|zipcod|postalcod|postcod|city|town)/;

export const isListHeader = (cell: string): boolean => meaningOf(cell) !== undefined;

const quoted = (headers: string[]): string => headers.map((header) => `"${header}"`).join(', ');

function ambiguous(slot: Slot, headers: string[], file: string): SitesiftError {
  const message = `In ${file}, more than one column could be the ${slot}: ${quoted(headers)}. Choose one with ${option('columns')} "${slot}=${headers[0]}".`;
  return usageError(message);
}

function chosenColumns({ columns }: Table, mappings: string[], file: string): Columns {
  const chosen: Columns = {};
  for (const mapping of mappings) {
    const [left = '', right = ''] = mapping.split(/=(.*)/s);
    const slotOf = (text: string): Slot | undefined => MAPPABLE.find((slot) => keyOf(slot) === keyOf(text));
    const headerOf = (text: string): string | undefined =>
      columns.find((column) => column === text.trim()) ?? columns.find((column) => keyOf(column) === keyOf(text));
    // People write it either way round.
    const [field, header] =
      slotOf(right) && headerOf(left) && !(slotOf(left) && headerOf(right)) ? [right, left] : [left, right];
    const slot = slotOf(field) ?? meaningOf(field)?.slot;
    if (!slot || !header)
      throw usageError(
        `${option('columns')} takes field=header, not "${mapping}". The fields are ${MAPPABLE.join(', ')}.`,
      );
    chosen[slot] = headerOf(header);
    if (!chosen[slot]) throw usageError(`${file} has no column "${header}". It has ${quoted(columns)}.`);
  }
  return chosen;
}

/** A column called "Store" or "Location" is whatever its values look like. */
function slotByValues(values: string[]): Slot {
  const most = (test: (value: string) => boolean): boolean => values.filter(test).length > values.length / 2;
  if (most((value) => /^#?[a-z]{0,4}-?\d+$/i.test(value))) return 'code';
  return most((value) => /\d/.test(value) && streetLikeness(value.split(',')[0] ?? '') === 2) ? 'address' : 'name';
}

/** Works out which column holds which field. `mappings` are the user's, as `field=header`. */
export function findColumns(table: Table, mappings: string[], file: string): Columns {
  const columns = chosenColumns(table, mappings, file);
  const taken = new Set(Object.values(columns));
  const valuesOf = (header: string): string[] => table.rows.map((row) => cellText(row[header])).filter(Boolean);
  const free = table.columns.filter((header) => !taken.has(header) && valuesOf(header).length > 0);
  const meanings = free.flatMap((header) => {
    const bare = header.replace(/ \(\d+\)$/, '');
    const meaning = isStoreWord(bare) ? { slot: slotByValues(valuesOf(header)), rank: 20 } : meaningOf(bare);
    return meaning ? { header, bare: keyOf(bare), ...meaning } : [];
  });
  for (const { slot, header, bare, rank } of meanings.toSorted((a, b) => a.rank - b.rank)) {
    if (columns[slot]) continue;
    const rivals = meanings.filter(
      (other) =>
        other.slot === slot &&
        (other.rank === rank || (EQUALS.test(bare) && EQUALS.test(other.bare))) &&
        (other.header === header || valuesOf(other.header).join() !== valuesOf(header).join()),
    );
    if (rivals.length > 1)
      throw ambiguous(
        slot,
        rivals.map((rival) => rival.header),
        file,
      );
    columns[slot] = header;
  }
  for (const [slot, pattern] of LOOSE) {
    if (columns[slot] || (slot === 'street' && columns.address)) continue;
    const used = Object.values(columns);
    const headers = free.filter(
      (header) => pattern.test(header) && !SOMEONE_ELSES.test(header) && !used.includes(header) && !meaningOf(header),
    );
    if (headers.length > 1) throw ambiguous(slot, headers, file);
    if (headers[0]) columns[slot] = headers[0];
  }
  if (table.rows.length === 0) throw new SitesiftError('INVALID_TABLE', `${file} lists no stores.`);
  if (!(columns.street ?? columns.address ?? columns.phone ?? columns.name ?? columns.code))
    throw usageError(
      `No column of ${file} is known as a name, address, phone or store code. It has ${quoted(table.columns)}. Name them, as in ${option('columns')} "street=${table.columns[0]}".`,
    );
  return columns;
}

function slotsOf(row: JsonObject, columns: Columns): Slots {
  const cells = Object.entries(columns).map(([slot, header]) => [
    slot,
    cellText(row[header]).replace(/^(n\/a|-+|null|#N\/A)$/i, ''),
  ]);
  const slots: Slots = Object.fromEntries(cells.filter(([, text]) => text));
  const days = Object.fromEntries(Object.entries(row).filter(([header]) => dayOfKey(header) >= 0));
  return { ...slots, hours: readHours(slots.hours ?? days) };
}

/** `countryHint` serves for rows that do not show their country. */
export function readList(table: Table, columns: Columns, countryHint?: string): ListedStore[] {
  return table.rows.map((row, index) => ({
    ...toDetails(slotsOf(row, columns), countryHint),
    line: table.lines[index] ?? 0,
    ...(table.sheets && { sheet: table.sheets[index] }),
  }));
}

/** A total or a note below the table fills one cell at most, and that is no address or phone. */
export const isNote = ({ name, code, street, phone, city, postalCode }: ListedStore, columns: Columns): boolean =>
  Object.keys(columns).length > 2 &&
  !phone &&
  !postalCode &&
  [name, code, street, city].filter(Boolean).length <= 1 &&
  !/^\d/.test(street ?? '');

export const fieldsIn = (stores: Details[], fields: readonly PlaceField[]): PlaceField[] =>
  fields.filter((field) => stores.some((store) => store[field]));
