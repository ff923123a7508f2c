import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { option, SitesiftError } from '../core/index.js';

const COMMANDS = [
  'google-chrome-stable',
  'google-chrome',
  'chromium',
  'chromium-browser',
  'microsoft-edge-stable',
  'microsoft-edge',
];
const MAC_APPS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const WINDOWS_FILES = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
];
const HOW_TO_INSTALL: Partial<Record<NodeJS.Platform, string>> = {
  linux: ' (such as with `apt install chromium`)',
  darwin: ' (such as with `brew install --cask google-chrome`)',
  win32: ' (such as with `winget install Google.Chrome`)',
};

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const onPath = (command: string): string[] =>
  (process.env.PATH ?? '').split(delimiter).flatMap((folder) => (folder ? join(folder, command) : []));

function usualPlaces(): string[] {
  if (process.platform === 'darwin') {
    const folders = ['/Applications', join(homedir(), 'Applications')];
    return MAC_APPS.flatMap((app) => folders.map((folder) => join(folder, `${app}.app/Contents/MacOS`, app)));
  }
  if (process.platform !== 'win32') return [];
  const folders = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap((name) => process.env[name] ?? []);
  return WINDOWS_FILES.flatMap((file) => folders.map((folder) => join(folder, file)));
}

/** The path of the browser that the user named, or else of an installed Chrome, Chromium or Edge. */
export function findBrowser(named = process.env.SITESIFT_BROWSER_PATH): string {
  const found = (named ? [named, ...onPath(named)] : [...usualPlaces(), ...COMMANDS.flatMap(onPath)]).find(isProgram);
  if (found) return found;
  const cause = named ? `There is no browser at ${named}.` : 'No browser was found.';
  throw new SitesiftError(
    'NO_BROWSER',
    `${cause} Install Chrome, Chromium or Edge${HOW_TO_INSTALL[process.platform] ?? ''}, or name one with ${option('browserPath')} or ${option('cdp')}.`,
  );
}

/** Whether a window can be shown here. */
export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
