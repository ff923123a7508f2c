import { existsSync } from 'node:fs';
import { access, constants, readdir, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { browserVersion, findBrowser, hasDisplay } from '../../browser/index.js';
import { messageOf, plural } from '../../core/index.js';
import { findOcr, installCommand, Reader } from '../../read/index.js';
import { homePath } from '../../store/index.js';
import type { Field } from '../fields.js';
import { Settings } from '../settings.js';
import type { Check } from './definition.js';

type Finding = Omit<Check, 'name'>;
export type SettingValues = Record<string, unknown>;

const ok = (detail: string): Finding => ({ status: 'ok', detail });
const warn = (detail: string): Finding => ({ status: 'warn', detail });
const fail = (detail: string): Finding => ({ status: 'fail', detail });

export function checkNode(version = process.versions.node): Finding {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return major > 20 || (major === 20 && minor >= 19)
    ? ok(version)
    : fail(`${version} is too old. Install Node 20.19 or later from https://nodejs.org.`);
}

export async function checkSettings(fields: Field[]): Promise<Finding & { values: SettingValues }> {
  const values: SettingValues = {};
  try {
    const settings = await Settings.load();
    for (const field of fields) values[field.name] = settings.find(field)?.value;
    // A reader checks what the schemas cannot, such as each proxy's address.
    await new Reader({ proxy: values.proxy as string[], proxyFile: values.proxyFile as string }).close();
    const ignored = [...settings.unknownNames(fields), ...settings.refusals(fields, true)];
    const paths = settings.files.map(({ path }) => path).filter((path) => existsSync(path));
    return { values, ...(ignored.length > 0 ? warn(ignored.join(' ')) : ok(paths.join(', ') || 'no settings file')) };
  } catch (error) {
    return { values, ...fail(`${messageOf(error)} Correct it, or remove the setting.`) };
  }
}

async function checkFolder(folder: string, variable: string): Promise<Finding> {
  let nearest = folder;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (!(await stat(nearest)).isDirectory())
    return fail(`${nearest} is a file. Move it, or set ${variable} to a folder.`);
  return access(nearest, constants.W_OK).then(
    () => ok(folder),
    () => fail(`${nearest} cannot be written. Change its owner or permissions, or set ${variable} to another folder.`),
  );
}

export const checkHome = (): Promise<Finding> => checkFolder(homePath(), 'SITESIFT_HOME');
export const checkTemp = (): Promise<Finding> =>
  checkFolder(tmpdir(), process.platform === 'win32' ? 'TEMP' : 'TMPDIR');

export async function checkSessions(): Promise<Finding> {
  const folder = homePath('sessions');
  const files = (await readdir(folder).catch(() => [])).filter((name) => name.endsWith('.json')).sort();
  for (const path of process.platform === 'win32' ? [] : files.map((name) => join(folder, name)))
    if ((await stat(path)).mode & 0o077) return warn(`Other users can read ${path}. Run chmod 600 on it.`);
  const names = files.map((name) => name.replace(/\.json$/, ''));
  return ok(names.length > 0 ? `${plural(names.length, 'session')}: ${names.join(', ')}` : 'none saved');
}

export async function checkBrowser(values: SettingValues): Promise<Finding> {
  const { browserPath, cdp } = values as { browserPath?: string; cdp?: string };
  try {
    return ok(`${await browserVersion({ browserPath, cdp })} at ${cdp ? 'the cdp address' : findBrowser(browserPath)}`);
  } catch (error) {
    return warn(`${messageOf(error)} Until then, pages that need scripts cannot be read.`);
  }
}

export const checkDisplay = (): Finding =>
  hasDisplay()
    ? ok('a window can be opened')
    : warn('There is none, so login and --wait cannot open a window. Use --cookies FILE or --cdp.');

export const checkImpersonation = (): Promise<Finding> =>
  import('impit').then(
    () => ok('available'),
    () => warn('Its native package is missing. Install sitesift again without --omit=optional.'),
  );

export async function checkOcr(): Promise<Finding> {
  const { program, library } = await findOcr();
  const found = Object.entries({ tesseract: program, 'tesseract.js': library }).filter(([, all]) => all.length > 0);
  return found.length > 0
    ? ok(found.map(([name, languages]) => `${name} with ${languages.join(', ')}`).join('; '))
    : warn(`It is not installed, so scans cannot be read. Run: ${installCommand()}`);
}
