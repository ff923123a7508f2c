import { expect, test } from 'vitest';
import { convert } from '../../src/convert.js';

export const markdownOf = (html, options = {}) =>
  convert(html, { url: 'https://site.example/docs/page', full: true, ...options }).markdown;

/** One test for each `name: [html, markdown]`. */
export function converts(cases) {
  for (const [name, [html, markdown]] of Object.entries(cases))
    test(name, () => expect(markdownOf(html)).toBe(markdown));
}

export const fenced = (code, language = '') => `\`\`\`${language}\n${code}\n\`\`\``;
