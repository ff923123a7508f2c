import { parseLenientJson, readJsonLd } from '../../content/index.js';
import { isJsonObject, type Json, type JsonObject, tryParseJson, tryParseUrl } from '../../core/index.js';
import { childElements, type ElementNode, findAll, textContent, walk } from '../../dom/index.js';
import {
  type Microformat,
  microdataToJsonLd,
  readEmbeddedData,
  readMicrodata,
  readMicroformats,
  readRdfa,
} from '../../extract/index.js';
import { meaningOfKey } from '../records/keys.js';
import { unflatten, untag, withReferences } from '../records/references.js';
import { type StoreRecord, storesIn } from '../records/stores-in.js';
import { assignedIn, encodedIn, rowsIn, salvageJsonLd } from './salvage.js';
import { metaContent, type StorePage } from './store-page.js';

/** A store as one piece of markup states it. */
export interface Statement extends StoreRecord {
  source: string;
}

/** Parsing scripts is the dearest step, so only those that could hold an address are parsed. */
const MAY_HOLD_ADDRESS =
  /addr|street|stra(ss|ß)e|adresse|zip|post_?(al|code)|plz|\w (St|Ave|Avenue|Rd|Road|Blvd|Dr|Way|Lane)\b|\brue |__next_f|"eyJ/i;

function plainCard({ type, properties, children = [] }: Microformat): JsonObject[] {
  const card: JsonObject = {};
  for (const [name, values] of Object.entries(properties)) {
    const plain = values.map((value) =>
      isJsonObject(value) && value.properties ? (plainCard(value as Microformat)[0] ?? null) : value,
    );
    card[name] = name === 'adr' || name === 'geo' ? plain[0] : plain;
  }
  // A card with a person and a firm is the firm's.
  if (card.org) card.name = card.org;
  return [type.some((name) => /^h-(card|adr|geo)$/.test(name)) ? card : {}, ...children.flatMap(plainCard)];
}

const dataOf = ({ attributes }: ElementNode): [string, string | undefined][] =>
  Object.entries(attributes).flatMap(([key, value]) =>
    key.startsWith('data-') ? [[key.slice('data-'.length), value]] : [],
  );

function attributeData(element: ElementNode): Json[] {
  const { name, attributes } = element;
  const values: Json[] = [];
  const flat: JsonObject = {};
  for (const key in attributes) {
    const value = attributes[key] ?? '';
    if (/^\s*[[{]/.test(value) && MAY_HOLD_ADDRESS.test(value))
      values.push({ [key]: name === 'astro-island' ? untag(tryParseJson(value)) : parseLenientJson(value) });
    else if (key.startsWith('data-') && /\|.*\|.*\|/.test(value)) values.push(value.split('|'));
    else if (key.startsWith('data-') && /<br\b/i.test(value)) values.push(value.split(/<br\b[^<>]*>(?!\D{0,60},)/i));
    else if (/^(%7B|eyJ)/.test(value)) values.push(...encodedIn(value));
    else if (key.startsWith('data-') || (name.includes('-') && !/^(id|class)$/.test(key)))
      flat[key.replace(/^data-/, '')] = value;
  }
  const [only, second] = (element.content ?? element).children;
  const text = name !== 'script' && !second && only?.kind === 'text' ? only.text : '';
  if (/^\s*\[?\{"/.test(text) && !/^(pre|code)$/.test(name)) values.push(tryParseJson(text) ?? null);
  const hasAddress = Object.keys(flat).some((key) => /^(street|address)$/.test(meaningOfKey(key)?.slot ?? ''));
  // The rest of an address may be spread over the few elements inside.
  if (hasAddress && element.children.length < 12)
    for (const [key, value] of childElements(element).flatMap(dataOf)) flat[key] ??= value;
  const isCurrent = /active|current|selected/.test(attributes.class ?? '') || attributes['aria-current'];
  return hasAddress ? [isCurrent ? { current: flat } : flat, ...values] : values;
}

function fromAttributes({ tree, zones, countryHint }: StorePage): Statement[] {
  const found: Statement[] = [];
  walk(tree, (element) => {
    for (const record of attributeData(element).flatMap((data) => storesIn(data, countryHint))) {
      const isAside = zones.ofElement(element) !== 'main';
      found.push({
        ...record,
        source: 'attributes',
        role: isAside && record.role !== 'office' ? 'nearby' : record.role,
      });
    }
  });
  return found;
}

function openGraphData({ survey }: StorePage): JsonObject {
  const entries = survey.metas.flatMap(({ attributes }) => {
    const key =
      /^(?:business:contact_data|place:location|restaurant:contact_info|og):(?!title|url|site_name)(.*(?:address|locality|region|code|country.*|number|itude))$/.exec(
        attributes.property ?? '',
      )?.[1];
    return key ? [[key, attributes.content]] : [];
  });
  const isBusiness = /^(business|restaurant|place)/.test(metaContent(survey, 'og:type') ?? '');
  return {
    ...Object.fromEntries(entries),
    ...(isBusiness && { '@type': 'LocalBusiness', name: metaContent(survey, 'og:title')?.split(' | ')[0] }),
  };
}

/** Hidden form fields, by the last word of names such as `ctl00_hdnCity`. */
function hiddenFields({ tree }: StorePage): JsonObject {
  const inputs = findAll(tree, ({ name, attributes }) => name === 'input' && attributes.type === 'hidden');
  return Object.fromEntries(
    inputs.map(({ attributes: { id, name = '', value } }) => [
      (id ?? name).replace(/^.*(?:[$]|hdn|hid|hf(?=[A-Z]))/, ''),
      value,
    ]),
  );
}

/** The addresses that links to a map search for. */
function mapQueries({ survey, zones }: StorePage): JsonObject[] {
  return survey.anchors.flatMap((anchor) => {
    const url = tryParseUrl(anchor.attributes.href ?? anchor.attributes.src ?? '');
    if (!url || !/\bmaps?\b/.test(url.host + url.pathname) || zones.ofElement(anchor) !== 'main') return [];
    return {
      address: ['destination', 'daddr', 'address', 'query', 'q'].map((key) => url.searchParams.get(key)).find(Boolean),
    };
  });
}

/** A last resort for a page that neither states nor shows an address. */
export const readMapLinks = (page: StorePage): Statement[] =>
  storesIn(mapQueries(page), page.countryHint).map((record) => ({ ...record, source: 'link' }));

/** Every store that a page states for machines, the most deliberate markup first. */
export function readMarkup(page: StorePage): Statement[] {
  const { tree, survey, resolve, countryHint } = page;
  const from = (source: string, data: Json): Statement[] =>
    storesIn(data, countryHint).map((record) => ({ ...record, source }));
  const orElse = (found: Statement[], salvage: () => Statement[]): Statement[] =>
    found.length > 0 ? found : salvage();
  const scripts = survey.scripts.filter((script) => MAY_HOLD_ADDRESS.test(textContent(script)));
  const isJsonLd = ({ attributes }: ElementNode): boolean => /ld\+json/i.test(attributes.type ?? '');
  const broken = scripts.filter((script) => isJsonLd(script) && tryParseJson(textContent(script)) === undefined);
  const embedded = readEmbeddedData(scripts).map(({ name, value }) => ({
    [name]: name === '__NUXT_DATA__' ? unflatten(value) : withReferences(value),
  }));
  const statements = [
    ...from('json-ld', withReferences(readJsonLd(survey.scripts))),
    ...broken.flatMap((script) =>
      storesIn(readJsonLd([script])).length > 0 ? [] : from('json-ld', salvageJsonLd(textContent(script))),
    ),
    ...from('microdata', readMicrodata(tree, resolve).map(microdataToJsonLd)),
    ...from('rdfa', withReferences(readRdfa(tree, resolve))),
    ...from('hcard', readMicroformats(tree, resolve).flatMap(plainCard)),
    ...orElse(from('script', embedded), () =>
      from(
        'script',
        scripts.map(textContent).flatMap((source) => [...encodedIn(source), assignedIn(source), ...rowsIn(source)]),
      ),
    ),
    ...fromAttributes(page),
    ...from('attributes', hiddenFields(page)),
    ...from('meta', openGraphData(page)),
  ];
  for (const { details } of statements) details.url = resolve(details.url);
  return statements;
}
