import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** Imports a folder of src/, or one of its files, for what the package does not export. */
export async function importSource(folder, file = 'index') {
  const bundle = new URL(`../../.cache/bench/${folder}/${file}.js`, import.meta.url);
  await build({
    entryPoints: [fileURLToPath(new URL(`../../src/${folder}/${file}.ts`, import.meta.url))],
    outfile: fileURLToPath(bundle),
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    target: 'node20.19',
  });
  return import(bundle.href);
}
