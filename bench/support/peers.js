import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const CACHE = fileURLToPath(new URL('../../.cache/peers', import.meta.url));

/**
 * Installs packages, given as `{ name: exactVersion }`, into .cache/ on first use, so that no peer is a dependency.
 * Returns their folder, and `load`, which imports from them.
 */
export function installPeers(dependencies) {
  const manifest = JSON.stringify({ private: true, type: 'module', dependencies });
  const folder = join(CACHE, createHash('sha256').update(manifest).digest('hex').slice(0, 12));
  const loader = join(folder, 'load.js');
  if (!existsSync(loader)) {
    console.error(`Installing ${Object.keys(dependencies).join(', ')} into ${folder}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), manifest);
    execSync('npm install --ignore-scripts --no-audit --no-fund --loglevel=error', { cwd: folder, stdio: [0, 2, 2] });
    // Written last, so that an install that was cut short is done again.
    writeFileSync(loader, 'export default (name) => import(name);\n');
  }
  return { folder, load: async (name) => (await import(pathToFileURL(loader).href)).default(name) };
}
