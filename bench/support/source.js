import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** Imports a folder of src/, for what the package does not export. */
export async function importSource(folder) {
  const bundle = new URL(`../../.cache/bench/${folder}.js`, import.meta.url);
  await build({
    entryPoints: [fileURLToPath(new URL(`../../src/${folder}/index.ts`, import.meta.url))],
    outfile: fileURLToPath(bundle),
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    target: 'node20.19',
  });
  return import(bundle.href);
}
