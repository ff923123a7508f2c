import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import * as z from 'zod';
import { isJsonObject, type JsonObject, messageOf, usageError } from '../core/index.js';
import { homePath, readText } from '../store/index.js';
import { type Field, field, fieldsOf, parseField } from './fields.js';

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

/** The one setting that belongs to no operation. A project cannot set it. */
export const trustSetting = (): Field =>
  fieldsOf({
    input: z.object({
      trustedProjects: field(z.array(z.string().min(1)).optional(), {
        description: 'Folders whose settings file may name code to run',
        setting: true,
      }),
    }),
  })[0] as Field;

const realPath = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));

/** A path in a settings file starts at that file's folder. A bare name that is not there is left to the PATH. */
function fromFolder(folder: string, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => fromFolder(folder, item));
  const path = resolve(folder, String(value));
  return /[\\/.]/.test(String(value)) || existsSync(path) ? path : value;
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
    for (const file of this.files) {
      const [name, given] = Object.entries(file.values).find(([key]) => isSameName(key, field.name)) ?? [];
      if (given === undefined || given === null || !this.#maySet(file, field)) continue;
      const value = parseField(field, given, `"${name}" in ${file.path}`);
      return { value: field.runsCode ? fromFolder(dirname(file.path), value) : value, source: file.path };
    }
    return undefined;
  }

  /** A warning for each of the fields that a project sets without being trusted to. */
  refusals(fields: Field[]): string[] {
    return this.files.flatMap((file) =>
      fields
        .filter((one) => Object.keys(file.values).some((key) => isSameName(key, one.name)) && !this.#maySet(file, one))
        .map(
          ({ name, runsCode }) =>
            `"${name}" in ${file.path} ${runsCode ? 'names code to run' : 'says where your text goes'}, and was ignored. If you trust that project: sitesift config set trustedProjects ${JSON.stringify(dirname(file.path))}`,
        ),
    );
  }

  /** A project's file comes with a repository that anyone may have written. */
  #maySet({ path }: SettingsFile, { name, runsCode, needsTrust }: Field): boolean {
    if (path === userSettingsPath()) return true;
    if (!runsCode && !needsTrust) return name !== 'trustedProjects';
    const trusted = (this.find(trustSetting())?.value ?? []) as string[];
    return trusted
      .flatMap((list) => list.split(delimiter))
      .some((folder) => folder && realPath(folder) === realPath(dirname(path)));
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
