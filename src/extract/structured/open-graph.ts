import type { JsonObject } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import { addValue } from './values.js';

const NAMESPACE = /^(og|fb|twitter|article|book|profile|music|video|product|place|business|restaurant):/;

/** OpenGraph and its relatives, by full name, such as `og:title`. A name with several values has a list. */
export function readOpenGraph(metas: ElementNode[]): JsonObject {
  const tags: JsonObject = {};
  for (const { attributes } of metas) {
    const name = [attributes.property, attributes.name].find((key) => key && NAMESPACE.test(key.toLowerCase()));
    const content = attributes.content?.trim();
    if (name && content) addValue(tags, name.toLowerCase(), content);
  }
  return tags;
}
