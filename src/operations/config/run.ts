import { resolve } from 'node:path';
import { nearestWord, type Outcome, usageError } from '../../core/index.js';
import { writeAtomically } from '../../store/index.js';
import { type Field, parseField } from '../fields.js';
import type { Run } from '../operation.js';
import {
  isSameName,
  PROJECT_FILE,
  projectSettingsPath,
  readSettingsFile,
  SETTINGS_VERSION,
  Settings,
  userSettingsPath,
} from '../settings.js';
import type { ConfigInput, SettingRow } from './definition.js';

function named(name: string | undefined, fields: Field[]): Field {
  const found = fields.find((field) => isSameName(field.name, name ?? ''));
  if (found) return found;
  const meant = nearestWord(
    name ?? '',
    fields.map((field) => field.name),
  );
  if (meant) throw usageError(`"${name}" is not a setting. Did you mean "${meant}"?`);
  throw usageError(
    `${name ? `"${name}" is not a setting` : 'Name a setting'}. They are: ${fields.map((field) => field.name).join(', ')}.`,
  );
}

/** A URL keeps all but its credentials; any other secret shows only that it is set. */
function masked(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(masked);
  return typeof value === 'string' && /:\/\/|@/.test(value) ? value.replace(/^(\w+:\/\/)?.*@/, '$1***@') : '***';
}

function rowOf(field: Field, settings: Settings): SettingRow {
  const found = settings.find(field);
  if (!found) return { name: field.name, value: field.fallback ?? null, source: 'default' };
  return { name: field.name, value: field.secret ? masked(found.value) : found.value, source: found.source };
}

async function change(path: string, field: Field, { action, value }: ConfigInput): Promise<Outcome> {
  if (action === 'set' && value === undefined)
    throw usageError(`Give a value: sitesift config set ${field.name} <value>.`);
  const { values } = await readSettingsFile(path);
  const others = Object.fromEntries(Object.entries(values).filter(([name]) => !isSameName(name, field.name)));
  const changed = action === 'set' ? { [field.name]: parseField(field, value, field.name) } : {};
  const text = JSON.stringify({ version: SETTINGS_VERSION, ...others, ...changed }, null, 2);
  await writeAtomically(path, `${text}\n`, field.secret || path === userSettingsPath() ? 0o600 : undefined);
  return { status: 'done', summary: `${action === 'set' ? 'Set' : 'Unset'} ${field.name} in ${path}.` };
}

export const run: Run<ConfigInput, SettingRow> = async (input, context) => {
  const path = input.project ? (projectSettingsPath() ?? resolve(PROJECT_FILE)) : userSettingsPath();
  const show = (row: SettingRow, text: string): Promise<void> =>
    context.emit(row, `${input.json ? JSON.stringify(row) : text}\n`);
  if (input.action === 'path') {
    await show({ name: 'path', value: path, source: input.project ? 'project' : 'user' }, path);
    return { status: 'done' };
  }

  const fields = (await context.allSettings?.()) ?? [];
  if (input.action === 'set' || input.action === 'unset') return change(path, named(input.name, fields), input);
  const settings = await Settings.load();
  for (const warning of [...settings.unknownNames(fields), ...settings.refusals(fields, true)]) context.warn(warning);
  const rows = (input.action === 'get' ? [named(input.name, fields)] : fields).map((field) => rowOf(field, settings));
  const shown = ({ value }: SettingRow): string =>
    typeof value === 'object' && value ? JSON.stringify(value) : String(value ?? '');
  const width = (text: (row: SettingRow) => string): number => Math.max(...rows.map((row) => text(row).length));
  for (const row of rows) {
    const line = `${row.name.padEnd(width(({ name }) => name))}  ${shown(row).padEnd(width(shown))}  (${row.source})`;
    await show(row, input.action === 'get' ? shown(row) : line);
  }
  return { status: 'done' };
};
