import { decodeHTML } from 'entities/decode';

/** Decodes character references in text that is not part of a parsed tree, such as JSON-LD. */
export const decodeEntities = (text: string): string => (text.includes('&') ? decodeHTML(text) : text);
