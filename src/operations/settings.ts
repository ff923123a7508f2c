import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isJsonObject, type JsonObject, messageOf, usageError } from '../core/index.js';
import { homePath, readText } from '../store/index.js';
import { type Field, parseField } from './fields.js';

export const SETTINGS_VERSION = 1;
export const PROJECT_FILE = 'sitesift.config.json';

export interface SettingsFile {
  path: string;
  values: JsonObject;
}

export const variableOf = ({ name }: Field): string => `SITESIFT_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;

/** `userAgent`, `user-agent` and `USER_AGENT` are one setting. */
export const isSameName = (a: string, b: string): boolean =>
  a.replace(/[-_]/g, '').toLowerCase() === b.replace(/[-_]/g, '').toLowerCase();

export const userSettingsPath = (): string => homePath('config.json');

/** The nearest project file, looking upwards from the working folder. */
export function projectSettingsPath(folder = process.cwd()): string | undefined {
  const path = join(folder, PROJECT_FILE);
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : projectSettingsPath(dirname(folder));
}

// Editors let people add comments and leave a comma behind. Strings are matched only to be passed over.
const STRING = /"(?:[^"\\\n]|\\.)*"/.source;
const COMMENT = new RegExp(`(${STRING})|//.*|/\\*[\\s\\S]*?(?:\\*/|$)`, 'g');
const TRAILING_COMMA = new RegExp(`(${STRING})|,(?=\\s*[}\\]])`, 'g');

export async function readSettingsFile(path: string): Promise<SettingsFile> {
  const text = existsSync(path) ? await readText(path, 1024 * 1024) : '';
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace(COMMENT, '$1').replace(TRAILING_COMMA, '$1').trim() || '{}');
  } catch (error) {
    throw usageError(`${path} is not valid JSON: ${messageOf(error).replace(/, .*is not valid JSON$/s, '')}.`);
  }
  if (!isJsonObject(parsed)) throw usageError(`${path} must hold one object, such as { "timeout": 60 }.`);
  const { version = SETTINGS_VERSION, $schema: _schema, ...values } = parsed;
  if (Number(version) !== SETTINGS_VERSION) {
    throw usageError(
      `${path} has format version ${JSON.stringify(version)}, and this sitesift reads version ${SETTINGS_VERSION}. Upgrade sitesift.`,
    );
  }
  return { path, values };
}

/** What variables and files say, strongest first. Flags outrank all of it. */
export class Settings {
  private constructor(readonly files: SettingsFile[]) {}

  static async load(): Promise<Settings> {
    const paths = [projectSettingsPath(), userSettingsPath()].filter((path) => path !== undefined);
    return new Settings(await Promise.all(paths.map(readSettingsFile)));
  }

  /** A field's checked value and where it was found, or undefined when nothing sets it. */
  find(field: Field): { value: unknown; source: string } | undefined {
    if (!field.setting) return undefined;
    const variable = variableOf(field);
    if (process.env[variable]) return { value: parseField(field, process.env[variable], variable), source: variable };
    for (const { path, values } of this.files) {
      const [name, value] = Object.entries(values).find(([key]) => isSameName(key, field.name)) ?? [];
      if (value !== undefined && value !== null)
        return { value: parseField(field, value, `"${name}" in ${path}`), source: path };
    }
    return undefined;
  }

  /** A warning for each name in the files that none of the fields has. */
  unknownNames(fields: Field[]): string[] {
    const isKnown = (name: string): boolean => fields.some((field) => field.setting && isSameName(field.name, name));
    return this.files.flatMap(({ path, values }) =>
      Object.keys(values).flatMap((name) =>
        isKnown(name) ? [] : `"${name}" in ${path} is not a setting. \`sitesift config\` lists them.`,
      ),
    );
  }
}
