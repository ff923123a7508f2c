import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readManifest } from '../../mirror/index.js';
import { splitFrontMatter } from '../../read/index.js';
import { readText } from '../../store/index.js';
import type { DocPage } from '../docs.js';

/** The pages of a mirror, in navigation order. */
export async function readMirror(folder: string): Promise<DocPage[]> {
  const listed = (await readManifest(folder))?.pages ?? [];
  const files = new Map(listed.map(({ url, file }) => [url, file]));
  const pages: DocPage[] = [];
  for (const { url, file, title = '', description, parent, section } of listed) {
    const { body } = splitFrontMatter(await readText(join(folder, file), Infinity));
    pages.push({ url, file, title, description, section, parent: files.get(parent ?? ''), markdown: body });
  }
  return pages;
}

export async function inScratchFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'sitesift-skill-'));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
