// A picture from inside a PDF or an Office file has no address. It gets one that leads nowhere, and waits in
// SITESIFT_HOME until it is "downloaded" like any other.
import { readdir, rm, stat } from 'node:fs/promises';
import { homePath, readBytes, sha256, writeAtomically } from '../../store/index.js';

const ADDRESS = /^https:\/\/embedded\.invalid\/([\da-f]{64})\/picture$/;
const FOLDER = 'pictures';
/** A picture that has waited this long was left by a run that was stopped. */
const STALE_MS = 86_400_000;

const pathOf = (url: string): string => homePath(FOLDER, ADDRESS.exec(url)?.[1] ?? 'none');

export const isEmbedded = (url: string): boolean => ADDRESS.test(url);

export const embeddedAddress = (bytes: Uint8Array): string => `https://embedded.invalid/${sha256(bytes)}/picture`;

export async function leavePictures(byAddress: Map<string, Uint8Array>): Promise<void> {
  if (byAddress.size === 0) return;
  for (const name of await readdir(homePath(FOLDER)).catch(() => [])) {
    const found = await stat(homePath(FOLDER, name)).catch(() => undefined);
    if (found && Date.now() - found.mtimeMs > STALE_MS) await rm(homePath(FOLDER, name), { force: true });
  }
  for (const [url, bytes] of byAddress) await writeAtomically(pathOf(url), bytes);
}

export async function takePicture(url: string): Promise<Uint8Array> {
  const bytes = await readBytes(pathOf(url));
  await rm(pathOf(url), { force: true });
  return bytes;
}
