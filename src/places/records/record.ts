import { isJsonObject, type Json, type JsonObject } from '../../core/index.js';
import { decodeEntities } from '../../dom/index.js';
import { dayOfKey, readHours } from '../values/hours.js';
import { fillByValue } from './by-value.js';
import type { Slots } from './details.js';
import { meaningOfKey, type Slot } from './keys.js';

/** Keys whose object is a part of the store, not another thing. */
const PART =
  /addr|^adr|anschrift|contact|kontakt|geo|coord|^(loc(ation)?|position|latlng|map|properties|attributes|fields|acf|meta|profile|identity|general|basics?|communications?|details?|(store|location)?_?info|data)$/i;
const NOT_ITS_OWN =
  /mail|billing|shipping|return|fax|support|customer|manager|corporate|head|routable|pickup|drop|walk/i;
const INNER_VALUE =
  /^(@value|value|number|e164|display|formatted|raw|text|rendered|main|primary|voice|iso_?code(short)?|abbreviation|code|name|url|en)$/i;
const MAX_PART_DEPTH = 3;
const MAX_KEYS = 300;

function plainText(text: string): string {
  const lines = text
    .replace(/<(?:br|\/p|\/div|\/li)\b[^<>]*>/gi, '\n')
    .replace(/<\/?(?:a|b|i|p|em|strong|span|div|ul|li|h\d)\b[^<>]*>/gi, '');
  return decodeEntities(decodeEntities(lines))
    .replace(/[^\S\n]+/g, ' ')
    .trim();
}

const isSideLine = (value: Json): boolean => /fax|customer|support|toll|pharmacy/i.test(JSON.stringify(value));

function textOf(value: Json | undefined, slot?: Slot, depth = 0): string {
  if (typeof value === 'number') return String(value);
  if (typeof value === 'string') return /^(null|undefined|n\/a|-)$/i.test(value) ? '' : plainText(value.slice(0, 2000));
  if (!slot || depth > 2 || typeof value !== 'object' || value === null) return '';
  if (!Array.isArray(value)) {
    const partNamed = (name: RegExp): string => textOf(Object.entries(value).find(([key]) => name.test(key))?.[1]);
    const area = slot === 'phone' && partNamed(/^(area_?code|vorwahl|prefix|std)$/i);
    if (area) return `${area} ${partNamed(/^((local|phone|line)_?)?(number|(ruf)?nummer)$/i)}`;
    const key = Object.keys(value).find((name) => INNER_VALUE.test(name) || meaningOfKey(name)?.slot === slot);
    return key === undefined ? '' : textOf(value[key], slot, depth + 1);
  }
  const items =
    slot === 'phone'
      ? [...value.filter((item) => !isSideLine(item)), ...value.filter((item) => !/fax/i.test(JSON.stringify(item)))]
      : value;
  const texts = items.map((item) => textOf(item, slot, depth + 1)).filter(Boolean);
  return /^(street|address)$/.test(slot) ? [...new Set(texts)].join('\n') : (texts[0] ?? '');
}

/** `{ type: 'phone', value }` says `{ phone }`. */
const typedValue = (item: JsonObject): JsonObject =>
  typeof item.type === 'string' && item.value ? { [item.type]: item.value } : item;

/** The object that a key holds as a part of its store. */
export function partAt(key: string, value: Json | undefined): JsonObject | undefined {
  if (!PART.test(key) || NOT_ITS_OWN.test(key)) return undefined;
  if (!Array.isArray(value)) return isJsonObject(value) ? value : undefined;
  const items = value.filter(isJsonObject);
  if (/contact/i.test(key))
    return items.map(typedValue).find((item) => !isSideLine(item) && readSlots(item).phone) ?? items[0];
  return /^(address|adr|geo)$/i.test(key) || (items.length === 1 && /addr/i.test(key)) ? items[0] : undefined;
}

function valueFor(slot: Slot, value: Json | undefined, holder: JsonObject): string | undefined {
  if (slot === 'hours') return readHours(value);
  if (slot === 'point' && Array.isArray(value))
    return (holder.type === 'Point' ? value.toReversed() : value).map((part) => Number(part).toFixed(7)).join();
  if (slot === 'address' && [value].flat().some(isJsonObject)) return undefined;
  const text = textOf(value, slot);
  if (slot === 'phone') return /\d{2}/.test(text) && !/^fax/i.test(text) ? text.replace(/^tel:/, '') : undefined;
  if (slot === 'name') return /\p{L}/u.test(text) ? text : undefined;
  return slot === 'region' && /^(\d+|open|closed|active|published)$/i.test(text) ? undefined : text;
}

/** Reads an object or a row of values as one store: by its keys where they are known, else by the values. */
export function readSlots(record: JsonObject | Json[]): Slots {
  const slots: Slots = {};
  const ranks = new Map<Slot, number>();
  const unnamed: string[] = [];
  const days: JsonObject = {};

  function read(holder: JsonObject, depth: number, isSide: boolean): void {
    for (const [key, value] of Object.entries(holder).slice(0, MAX_KEYS)) {
      const meaning = meaningOfKey(key);
      const part = depth < MAX_PART_DEPTH ? partAt(key, value) : undefined;
      if (part) read(part, depth + 1, isSide || /addr|^adr|contact|geo|map/i.test(key));
      else if (dayOfKey(key) >= 0) days[key] = value;
      else if (!meaning && !NOT_ITS_OWN.test(key) && !/^@|descr|date|time/i.test(key)) unnamed.push(textOf(value));
      // The name or number of an address or a contact is not the store's.
      const isNumber = isSide && /^(number|numero|no|nr|num)$/.test(key);
      if (!meaning || (isSide && /^(name|code|url)$/.test(meaning.slot) && !isNumber)) continue;
      const slot = isNumber ? (textOf(value).length < 7 ? 'houseNumber' : 'phone') : meaning.slot;
      const rank = meaning.rank + depth * 4;
      const text = rank < (ranks.get(slot) ?? Infinity) && !(part && slot === 'name') && valueFor(slot, value, holder);
      if (!text) continue;
      slots[slot] = text;
      ranks.set(slot, rank);
    }
  }
  if (Array.isArray(record)) unnamed.push(...record.slice(0, MAX_KEYS).map((value) => textOf(value)));
  else read(record, 0, false);
  fillByValue(slots, unnamed);
  if (slots.street || slots.address) slots.hours ??= readHours(days);
  return slots;
}
