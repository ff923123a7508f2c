import type { Resolve } from '../../content/index.js';
import type { JsonObject } from '../../core/index.js';
import { type ElementNode, readableText } from '../../dom/index.js';
import { addressOf, addValue, tokensOf } from './values.js';

interface Scope {
  subject?: JsonObject;
  vocabulary?: string;
  prefixes: ReadonlyMap<string, string>;
}

const KNOWN_PREFIXES = new Map([
  ['schema', 'http://schema.org/'],
  ['dc', 'http://purl.org/dc/terms/'],
  ['dcterms', 'http://purl.org/dc/terms/'],
  ['foaf', 'http://xmlns.com/foaf/0.1/'],
  ['v', 'http://rdf.data-vocabulary.org/#'],
]);

function withPrefixes(known: Scope['prefixes'], declaration: string | undefined): Scope['prefixes'] {
  if (!declaration) return known;
  const declared = [...declaration.matchAll(/(?<![\w-])([\w-]+):\s+(\S+)/g)].slice(0, 100);
  return new Map([...known, ...declared.map(([, prefix = '', url = '']) => [prefix, url] as const)]);
}

function expand(term: string, { vocabulary = '', prefixes }: Scope): string {
  const colon = term.indexOf(':');
  if (colon < 0) return vocabulary + term;
  const url = prefixes.get(term.slice(0, colon));
  return url ? url + term.slice(colon + 1) : term;
}

/** Terms of the vocabulary in force, and of schema.org, keep their short names, as they would in JSON-LD. */
const propertyName = (term: string, scope: Scope): string =>
  term.includes(':') ? expand(term, scope).replace(/^https?:\/\/schema\.org\//, '') : term;

/** Reads RDFa Lite, and `about` and `rel` of full RDFa, as nested nodes in the shape of JSON-LD. */
export function readRdfa(tree: ElementNode, resolve: Resolve): JsonObject[] {
  const items: JsonObject[] = [];

  function newSubject(element: ElementNode, scope: Scope): JsonObject {
    const { typeof: declared, about, resource } = element.attributes;
    const types = tokensOf(declared).map((type) => expand(type, scope));
    const id = resolve(about ?? resource) ?? about ?? resource ?? addressOf(element, resolve);
    return { ...(types.length > 0 && { '@type': types.length === 1 ? types[0] : types }), ...(id && { '@id': id }) };
  }

  function literal(element: ElementNode): string {
    const { content, resource, datetime } = element.attributes;
    return (content ?? resolve(resource) ?? addressOf(element, resolve) ?? datetime)?.trim() ?? readableText(element);
  }

  function visit(element: ElementNode, outer: Scope): void {
    const { vocab, prefix, property, rel, about, typeof: type } = element.attributes;
    const scope =
      vocab === undefined && prefix === undefined
        ? outer
        : { ...outer, vocabulary: vocab ?? outer.vocabulary, prefixes: withPrefixes(outer.prefixes, prefix) };
    const subject = type !== undefined || about !== undefined ? newSubject(element, scope) : undefined;
    const terms = property || rel ? [...tokensOf(property), ...tokensOf(rel).filter((term) => term.includes(':'))] : [];
    const names = terms.map((term) => propertyName(term, scope));
    // With `about`, a property describes the new subject. Without it, the new subject is the property's value.
    const owner = about === undefined ? scope.subject : subject;
    const isValue = subject !== undefined && owner !== undefined && owner !== subject && names.length > 0;
    if (isValue) addValue(owner, names[0] ?? '', subject);
    else if (owner) for (const name of names) addValue(owner, name, literal(element));
    if (subject && !isValue) items.push(subject);
    const inner = subject ? { ...scope, subject } : scope;
    for (const child of element.children) if (child.kind === 'element') visit(child, inner);
  }

  visit(tree, { prefixes: KNOWN_PREFIXES });
  return items.filter((item) => Object.keys(item).some((key) => !key.startsWith('@')));
}
