import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import * as z from 'zod';
import { isJsonObject, type JsonObject, messageOf, SitesiftError, usageError } from '../core/index.js';
import { homePath, readText, realPathOf, stepsWithin } from '../store/index.js';
import { type Field, field, fieldsOf, parseField } from './fields.js';

export const SETTINGS_VERSION = 1;
export const PROJECT_FILE = 'sitesift.config.json';

export interface SettingsFile {
  path: string;
  values: JsonObject;
}

const variableOf = ({ name }: Field): string => `SITESIFT_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;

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
        description: 'Projects whose files may run code, get your credentials and reach outside',
        setting: true,
      }),
    }),
  })[0] as Field;

/** Where a folder that a setting names is. */
export const locate = (path: string, project: string): string => resolve(project, path.replace(/^~(?=[\\/])/, homedir));

/** A path in a settings file starts at that file's folder. A bare name that is not there is left to the PATH. */
function fromFolder(folder: string, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => fromFolder(folder, item));
  const path = resolve(folder, String(value));
  return /[\\/.]/.test(String(value)) || existsSync(path) ? path : value;
}

const entryIn = ({ values }: SettingsFile, { name }: Field) =>
  Object.entries(values).find(([key]) => isSameName(key, name));

/** What variables and files say, strongest first. Flags outrank all of it. */
export class Settings {
  private constructor(readonly files: SettingsFile[]) {}

  static async load(): Promise<Settings> {
    const paths = [projectSettingsPath(), userSettingsPath()].filter((path) => path !== undefined);
    return new Settings(await Promise.all(paths.map(readSettingsFile)));
  }

  static async ofUser(): Promise<Settings> {
    return new Settings([await readSettingsFile(userSettingsPath())]);
  }

  /** A field's checked value and where it was found, or undefined when nothing sets it. */
  find(field: Field): { value: unknown; source: string } | undefined {
    if (!field.setting) return undefined;
    const variable = variableOf(field);
    if (process.env[variable]) return { value: parseField(field, process.env[variable], variable), source: variable };
    for (const file of this.files) {
      const [name, given] = entryIn(file, field) ?? [];
      if (given === undefined || given === null || !this.#maySet(file, field)) continue;
      const value = parseField(field, given, `"${name}" in ${file.path}`);
      if (field.isProjectPath && field.settingIf)
        return { value: locate(String(value), dirname(file.path)), source: file.path };
      return { value: field.runsCode ? fromFolder(dirname(file.path), value) : value, source: file.path };
    }
    return undefined;
  }

  /** A warning for each of the fields that a project sets without being trusted to, and that a run can do without. */
  refusals(fields: Field[], includesStops = false): string[] {
    return this.#refused(fields)
      .filter(({ field }) => includesStops || field.runsCode || field.needsTrust === 'warn')
      .map(
        ({ field, path }) =>
          `"${field.name}" in ${path} ${field.runsCode ? 'names code to run' : 'reaches outside that project'}, and was ignored. ${this.howToTrust(dirname(path))}`,
      );
  }

  /** Throws if a run with these values would go without a setting of the project's that it needs, such as its proxy. */
  checkTrust(fields: Field[], given: Record<string, unknown>, values: Record<string, unknown>): void {
    for (const { field, path } of this.#refused(fields)) {
      const { name, needsTrust } = field;
      const isNeeded = typeof needsTrust === 'function' ? needsTrust(values) : needsTrust === 'stop';
      if (isNeeded && given[name] === undefined && !process.env[variableOf(field)])
        throw new SitesiftError(
          'NOT_TRUSTED',
          `"${name}" in ${path} could give away your credentials or files, so nothing was done. ${this.howToTrust(dirname(path))}`,
        );
    }
  }

  /** Whether a folder lies in a project that the user trusts. */
  trustsWithin(folder: string): boolean {
    return this.#trusted().some((project) => stepsWithin(project, folder) !== undefined);
  }

  /** The command names the projects that are trusted already too, since it replaces them. */
  howToTrust(project: string): string {
    const list = [...this.#trusted(), project].join(delimiter);
    const quoted = process.platform === 'win32' ? `"${list}"` : `'${list.replaceAll("'", "'\\''")}'`;
    return `If you trust that project: sitesift config set trustedProjects ${quoted}`;
  }

  #trusted(): string[] {
    const lists = (this.find(trustSetting())?.value ?? []) as string[];
    return lists.flatMap((list) => list.split(delimiter)).filter(Boolean);
  }

  #refused(fields: Field[]): { field: Field; path: string }[] {
    return this.files.flatMap((file) =>
      fields
        .filter((field) => field.setting && entryIn(file, field)?.[1] && !this.#maySet(file, field))
        .map((field) => ({ field, path: file.path })),
    );
  }

  /** A project's file comes with a repository that anyone may have written. */
  #maySet(file: SettingsFile, field: Field): boolean {
    const [{ path }, { name, runsCode, needsTrust, isProjectPath }] = [file, field];
    const value = entryIn(file, field)?.[1];
    // `false` withholds a permission. An empty text is not as harmless: it would turn off the user's proxy.
    if (path === userSettingsPath() || value === false) return true;
    if (!runsCode && !needsTrust) return name !== 'trustedProjects';
    const project = dirname(path);
    if (isProjectPath && stepsWithin(project, locate(String(value), project))) return true;
    return this.#trusted().some((folder) => realPathOf(folder) === realPathOf(project));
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
