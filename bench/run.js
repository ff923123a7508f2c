// `npm run bench [suite] [arguments]`. Each other file directly in this folder is a suite, run in its own process.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const suites = readdirSync(new URL('.', import.meta.url))
  .filter((name) => name.endsWith('.js') && name !== 'run.js')
  .map((name) => name.slice(0, -'.js'.length));
const [chosen, ...rest] = process.argv.slice(2);

if (chosen && !suites.includes(chosen)) {
  console.error(`There is no suite "${chosen}". Choose from: ${suites.join(', ')}.`);
  process.exit(2);
}
for (const suite of chosen ? [chosen] : suites) {
  console.log(`\n## ${suite}\n`);
  const file = fileURLToPath(new URL(`${suite}.js`, import.meta.url));
  if (spawnSync(process.execPath, [file, ...rest], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
