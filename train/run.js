// Node 20 cannot run TypeScript, so the trainer is bundled first.
import { spawnSync } from 'node:child_process';
import { build } from 'esbuild';

const outfile = '.cache/train.mjs';
await build({
  entryPoints: ['train/main.ts'],
  outfile,
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
});
// Every page's blocks stay in memory.
const options = ['--max-old-space-size=6000', '--max-semi-space-size=128'];
process.exitCode =
  spawnSync(process.execPath, [...options, outfile, ...process.argv.slice(2)], { stdio: 'inherit' }).status ?? 1;
