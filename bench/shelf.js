// The shelf on 30 popular packages: `npm run bench -- shelf [PROJECT]`. It installs them with npm and pip, unless the
// project's folder has them, and contacts only their registries.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { docs } from '../dist/index.js';

const cases = JSON.parse(readFileSync(new URL('shelf/questions.json', import.meta.url), 'utf8'));
const project = resolve(process.argv[2] ?? '.cache/bench-shelf');
const named = (prefix) =>
  cases.flatMap((one) => (one.package.startsWith(prefix) ? [one.package.slice(prefix.length).split('@')] : []));

if (!existsSync(join(project, '.venv'))) {
  mkdirSync(project, { recursive: true });
  // Three of the packages keep their declarations apart.
  const types = { '@types/express': '5', '@types/lodash': '4', '@types/react': '19' };
  writeFileSync(
    join(project, 'package.json'),
    JSON.stringify({ dependencies: { ...Object.fromEntries(named('npm:')), ...types } }),
  );
  writeFileSync(
    join(project, 'requirements.txt'),
    named('pypi:')
      .map((one) => one.join('=='))
      .join('\n'),
  );
  const run = (program, ...args) => execFileSync(program, args, { cwd: project, stdio: 'inherit' });
  run('npm', 'install', '--ignore-scripts');
  run(
    'pip',
    'install',
    '--quiet',
    '--no-deps',
    '--target',
    '.venv/lib/python3/site-packages',
    '-r',
    'requirements.txt',
  );
}

for (const [label, options] of [
  ['offline', { offline: true }],
  ['with the registries', { docsFrom: ['package'] }],
]) {
  process.env.SITESIFT_HOME = mkdtempSync(join(tmpdir(), 'sitesift-bench-'));
  const settled = { ...options, project, onWarning: () => undefined };
  const [cpu, start] = [process.cpuUsage(), performance.now()];
  const { libraries } = await docs.add(undefined, settled);
  const { user, system } = process.cpuUsage(cpu);
  const seconds = `${((user + system) / 1e6).toFixed(1)} s of CPU, ${((performance.now() - start) / 1000).toFixed(0)} s in all`;
  const missed = [];
  for (const { package: name, question, answer } of cases) {
    const passages = await docs.ask(name, question, settled);
    if (!passages.some(({ text }) => new RegExp(answer).test(text))) missed.push(name);
  }
  const guided = libraries.filter(({ sources }) => sources.some(({ kind, pages }) => kind !== 'api' && pages >= 10));
  console.log(
    `${label}: ${libraries.length} libraries of ${libraries.reduce((sum, { pages }) => sum + pages, 0)} pages, ${seconds}`,
  );
  console.log(
    `  with 10 pages of guides or more: ${guided.length}; answered: ${cases.length - missed.length}; missed: ${missed.join(', ')}`,
  );
  rmSync(process.env.SITESIFT_HOME, { recursive: true });
}
