import { Parser } from 'htmlparser2';
import { isJsonObject, type Json, type JsonObject, tryParseJson } from '../../core/index.js';
import { readProgram } from '../../extract/index.js';

/** XML, unless it is a page. */
const XML = /^\s*(?:<\?xml[^>]*>\s*(?!\s|<!doctype html|<html|<!--)|<(?:kml|markers|stores|locations)[\s>])/i;
const MAX_XML_DEPTH = 60;

/** Each element becomes an object of its attributes and children, or just its text. */
function parseXml(text: string): Json {
  const open: { fields: Map<string, Json[]>; text: string }[] = [{ fields: new Map(), text: '' }];
  const objectOf = (fields: Map<string, Json[]>): JsonObject =>
    Object.fromEntries([...fields].map(([name, values]) => [name, values.length > 1 ? values : values[0]]));
  const parser = new Parser(
    {
      onopentag(_name, attributes) {
        if (open.length > MAX_XML_DEPTH) return parser.pause();
        open.push({ fields: new Map(Object.entries(attributes).map(([name, value]) => [name, [value]])), text: '' });
      },
      ontext(more) {
        const element = open.at(-1);
        if (element) element.text += more;
      },
      onclosetag(tag) {
        const [element, outer] = [open.pop(), open.at(-1)?.fields];
        if (!element || !outer) return;
        const value = element.text.trim() || objectOf(element.fields);
        // KML writes longitude first, as GeoJSON does.
        const point = tag === 'Point' && isJsonObject(value) && String(value.coordinates).split(',', 2).map(Number);
        const name = point ? 'geometry' : tag.replace(/^\w+:/, '');
        const item = point ? { type: 'Point', coordinates: point } : value;
        if (!outer.get(name)?.push(item)) outer.set(name, [item]);
      },
    },
    { xmlMode: true },
  );
  parser.end(text);
  return objectOf(open[0]?.fields ?? new Map());
}

/** Whether a text is data rather than a page. Servers often send JSON as HTML. */
export const isData = (text: string): boolean => /^\s*[[{]/.test(text) || XML.test(text);

/** Reads JSON, one JSON value a line, XML, or the literals of a script. */
export function parseData(text: string): Json | undefined {
  if (/^\s*</.test(text)) return XML.test(text) ? parseXml(text) : undefined;
  const whole = tryParseJson(text);
  if (whole !== undefined) return whole;
  const lines = text.startsWith('{')
    ? text
        .split('\n')
        .map((one) => tryParseJson(one))
        .filter(isJsonObject)
    : [];
  const values = lines.length > 0 ? lines : readProgram(text).map(({ value }) => value);
  return values.length > 1 ? values : values[0];
}
