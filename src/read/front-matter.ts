import { isJsonObject } from '../core/index.js';

const FRONT_MATTER = /^---\r?\n(\w[\w-]*:[\s\S]{0,20000}?)\r?\n---(?:\r?\n|$)\s*/;

/** Splits Markdown into its YAML front matter, if it has any, and the rest. */
export function splitFrontMatter(markdown: string): { yaml?: string; body: string } {
  const match = FRONT_MATTER.exec(markdown);
  return match ? { yaml: match[1], body: markdown.slice(match[0].length) } : { body: markdown };
}

/** The text fields of Markdown's front matter. Broken YAML has none. */
export async function readFrontMatter(markdown: string): Promise<Record<string, string | undefined>> {
  const { yaml } = splitFrontMatter(markdown);
  if (!yaml) return {};
  const { parse } = await import('yaml');
  try {
    const fields: unknown = parse(yaml, { schema: 'failsafe', logLevel: 'error' });
    const entries = isJsonObject(fields) ? Object.entries(fields) : [];
    return Object.fromEntries(entries.flatMap(([name, value]) => (typeof value === 'string' ? [[name, value]] : [])));
  } catch {
    return {};
  }
}

// A JSON string is a YAML string, once the characters that only YAML treats specially are escaped.
const quoted = (value: string | number): string =>
  JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Puts fields above Markdown as YAML. Text is always quoted, so it reads back as text. */
export function withFrontMatter(fields: Record<string, string | number | undefined>, markdown: string): string {
  const lines = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined || value === '' ? [] : `${name}: ${quoted(value)}\n`,
  );
  return `---\n${lines.join('')}---\n\n${splitFrontMatter(markdown).body}`;
}
