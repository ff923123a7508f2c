import { mirrorSite } from '../../src/mirror/index.js';
import { snapshot } from '../crawl/site.js';
import { folder } from '../support/cli.js';

/** Mirrors a site, and gives the result with the folder's files. */
export async function mirror(site, options = {}, root = folder()) {
  const result = await mirrorSite(root, { start: [`${site.url}/`], tier: 'http', retries: 0, ...options });
  return { ...result, root, files: snapshot(root) };
}

export const bodyOf = (text) => text.replace(/^---\n.*?\n---\n\n/s, '');

export const listed = (files) => Array.from(files['llms.txt'].matchAll(/\]\((\S+)\)/g), ([, file]) => file);
