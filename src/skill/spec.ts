// The rules of the Agent Skills specification, https://agentskills.io/specification.
import { parseDocument, stringify } from 'yaml';
import { isJsonObject, type JsonObject } from '../core/index.js';

export const SKILL_FILE = 'SKILL.md';
export const SPEC = { name: 64, description: 1024, compatibility: 500, lines: 500, tokens: 5000 } as const;

const KEYS = ['name', 'description', 'license', 'compatibility', 'metadata', 'allowed-tools'];
const FRONT_MATTER = /^---[ \t]*\n((?:.*\n)*?)---[ \t]*(?:\n|$)/;

export const isSkillName = (name: string): boolean => name.length <= SPEC.name && /^[a-z\d]+(-[a-z\d]+)*$/.test(name);

/** The nearest valid name, which is empty for text without a Latin letter or a digit. */
export const toSkillName = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-/, '')
    .slice(0, SPEC.name)
    .replace(/-$/, '');

export interface SkillText {
  /** Empty when there is no front matter. */
  yaml: string;
  body: string;
  /** Absent when `fault` says why. */
  fields?: JsonObject;
  fault?: string;
}

export function parseSkill(source: string): SkillText {
  const text = source.replace(/\r\n?/g, '\n');
  const [head, yaml = ''] = FRONT_MATTER.exec(text) ?? [];
  if (!head) return { yaml, body: text, fault: 'It must start with YAML front matter between two --- lines.' };
  const body = text.slice(head.length);
  const document = parseDocument(yaml, { prettyErrors: false });
  const [error] = document.errors;
  if (error) return { yaml, body, fault: `Its front matter is not valid YAML: ${error.message}.` };
  let fields: unknown;
  try {
    fields = document.toJS();
  } catch {
    // An alias without its anchor, or too many of them.
  }
  return isJsonObject(fields)
    ? { yaml, body, fields }
    : { yaml, body, fault: 'Its front matter must be a YAML map with a name and a description.' };
}

function textFault(fields: JsonObject, key: string, most = Infinity): string[] {
  const value = fields[key];
  if (value === undefined) return /^(name|description)$/.test(key) ? [`"${key}" is required.`] : [];
  if (value === null || (typeof value === 'string' && !value.trim())) return [`"${key}" must not be empty.`];
  if (typeof value !== 'string') return [`"${key}" must be text. Put it in quotes.`];
  const { length } = [...value];
  return length > most ? [`"${key}" has ${length} characters, and may have ${most}.`] : [];
}

function nameFaults({ name }: JsonObject, folder: string): string[] {
  if (typeof name !== 'string' || !name.trim()) return [];
  if (!isSkillName(name))
    return [`"name" must be 1 to ${SPEC.name} lowercase letters, digits and single inner hyphens, not "${name}".`];
  return name === folder ? [] : [`"name" is "${name}", but must equal the folder's name, "${folder}".`];
}

/** What is wrong with the front matter of a skill in a folder of this name. */
export function frontMatterFaults(fields: JsonObject, folder: string): string[] {
  const { metadata = {} } = fields;
  const isTextMap = isJsonObject(metadata) && Object.values(metadata).every((value) => typeof value === 'string');
  return [
    ...textFault(fields, 'name'),
    ...nameFaults(fields, folder),
    ...textFault(fields, 'description', SPEC.description),
    ...textFault(fields, 'license'),
    ...textFault(fields, 'compatibility', SPEC.compatibility),
    ...textFault(fields, 'allowed-tools'),
    ...(isTextMap ? [] : ['"metadata" must map names to text. Put numbers and dates in quotes.']),
    ...Object.keys(fields)
      .filter((key) => !KEYS.includes(key))
      .map((key) => `"${key}" is not a field of the specification. Move it under "metadata".`),
  ];
}

// Quoted wherever YAML 1.1 needs it, since many agents read that.
export const writeFields = (name: string, description: string): string =>
  `---\n${stringify({ name, description }, { lineWidth: 0, version: '1.1' })}---\n`;

/** The same skill with one field of its front matter set. */
export function withField(source: string, key: string, value: string): string {
  const { yaml, body, fields } = parseSkill(source);
  if (fields?.[key] === value) return source;
  const document = parseDocument(yaml);
  document.set(key, value);
  return `---\n${document.toString({ lineWidth: 0 })}---\n${body}`;
}
