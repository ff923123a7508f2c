import type { Resolve } from '../../content/index.js';
import type { Json, JsonObject } from '../../core/index.js';
import {
  childElements,
  classesOf,
  type ElementNode,
  findOutermost,
  hasClass,
  readableText,
  walk,
} from '../../dom/index.js';
import { CLASSIC_ROOTS } from './microformats-classic.js';
import { addressOf } from './values.js';

/** The JSON of microformats2, in which every property is a list. */
export interface Microformat extends JsonObject {
  type: string[];
  properties: Record<string, Json[]>;
  children?: Microformat[];
}

interface Root {
  types: string[];
  /** The property that a class stands for, with its prefix. */
  propertyOf(className: string): string | undefined;
  isClassic: boolean;
}

// Utility classes such as h-full and h-screen look like roots, so only the published vocabularies count.
const ROOT =
  /^h-(adr|card|cite|entry|event|feed|geo|item|listing|measure|product|recipe|resume|review(-aggregate)?|x-[a-z-]+)$/;
const PROPERTY = /^(p|u|dt|e)-[a-z]{2,}(-[a-z]+)*$/;
const MAY_BE_ROOT = /\bh-[a-z]|\b(?:vcard|adr|geo|hentry|vevent|hproduct|hrecipe|hreview)\b/;

function rootOf(element: ElementNode): Root | undefined {
  if (!MAY_BE_ROOT.test(element.attributes.class ?? '')) return undefined;
  const classes = [...new Set(classesOf(element))];
  const types = classes.filter((name) => ROOT.test(name)).sort();
  if (types.length > 0)
    return { types, propertyOf: (name) => (PROPERTY.test(name) ? name : undefined), isClassic: false };
  const classic = classes.flatMap((name) => CLASSIC_ROOTS.get(name) ?? []);
  if (classic.length === 0) return undefined;
  return {
    types: classic.map(({ type }) => type).sort(),
    propertyOf: (name) => classic.map(({ properties }) => properties.get(name)).find(Boolean),
    isClassic: true,
  };
}

function statedText(element: ElementNode): string {
  const { name, attributes } = element;
  if (name === 'abbr' || hasClass(element, 'value-title')) return attributes.title ?? readableText(element);
  if (name === 'img' || name === 'area') return attributes.alt ?? '';
  return ((name === 'data' || name === 'input') && attributes.value) || readableText(element);
}

function propertyValue(element: ElementNode, prefix: string, resolve: Resolve): string {
  const address = prefix === 'u' ? addressOf(element, resolve) : undefined;
  if (address) return address;
  const read = (part: ElementNode): string => (prefix === 'dt' && part.attributes.datetime) || statedText(part);
  const parts =
    prefix === 'e' ? [] : findOutermost(element, (part) => hasClass(part, 'value') || hasClass(part, 'value-title'));
  return parts.length > 0 ? parts.map(read).join(prefix === 'dt' ? ' ' : '') : read(element);
}

/** `<a class="h-card" href="/ada">Ada</a>` has a name and a URL without saying so. */
function addImplied({ properties, children }: Microformat, element: ElementNode, resolve: Resolve): void {
  if (children || Object.keys(properties).length > 0) return;
  const [only, second] = childElements(element);
  const candidates = only && !second ? [element, only] : [element];
  const name = candidates.map(statedText).find(Boolean);
  if (name) properties.name = [name];
  for (const candidate of candidates) {
    const address = addressOf(candidate, resolve);
    if (address) properties[candidate.name === 'img' ? 'photo' : 'url'] ??= [address];
  }
}

function readItem(element: ElementNode, root: Root, resolve: Resolve): Microformat {
  const item: Microformat = { type: root.types, properties: {} };
  walk(element, (inner) => {
    const innerRoot = rootOf(inner);
    let nested = innerRoot && readItem(inner, innerRoot, resolve);
    for (const property of new Set(classesOf(inner).flatMap((name) => root.propertyOf(name) ?? []))) {
      const dash = property.indexOf('-');
      const name = property.slice(dash + 1);
      const value = propertyValue(inner, property.slice(0, dash), resolve);
      const values = Object.hasOwn(item.properties, name) ? (item.properties[name] ?? []) : [];
      values.push(nested ? { ...nested, value: nested.properties.name?.[0] ?? value } : value);
      item.properties[name] = values;
      nested = undefined;
    }
    if (nested) {
      item.children ??= [];
      item.children.push(nested);
    }
    return !innerRoot;
  });
  if (!root.isClassic) addImplied(item, element, resolve);
  return item;
}

/** Reads microformats2 and the classic ones, such as hCard, which come out under their modern names. */
export function readMicroformats(tree: ElementNode, resolve: Resolve): Microformat[] {
  const items: Microformat[] = [];
  walk(tree, (element) => {
    const root = rootOf(element);
    if (root) items.push(readItem(element, root, resolve));
    return !root;
  });
  return items.filter(({ properties, children }) => children || Object.keys(properties).length > 0);
}
