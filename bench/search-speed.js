// What search costs on the Django documentation: to index it, for a query, and on a shelf of 50 copies of it.
// Usage: npm run bench -- search-speed. It needs Debian's apt-get, and 2 GB of disk while it runs.
import { copyFileSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { CLI, mirrorOf, readQuestions, WORK } from './support/docs-sites.js';
import { measure, median, printTable } from './support/measure.js';
import { measureProcess } from './support/process.js';
import { importSource } from './support/source.js';

const LIBRARIES = 50;
const dir = await mirrorOf('django');
const questions = Object.keys(readQuestions('tuning').sites.django).slice(0, 9);
const [{ indexFolders, search }, { shortHash }] = await Promise.all([importSource('search'), importSource('store')]);

// The model is shared with the other suite, and the indexes are new.
process.env.SITESIFT_HOME = join(WORK, 'home');
await indexFolders([], { semantic: true });
const home = join(WORK, 'speed');
rmSync(home, { recursive: true, force: true });
mkdirSync(home);
for (const name of ['models', 'packages']) symlinkSync(join(WORK, 'home', name), join(home, name));
process.env.SITESIFT_HOME = home;

const rows = [];
const add = (what, runs) => {
  const of = (key) => (runs[0][key] === undefined ? '' : Math.round(median(runs.map((run) => run[key]))));
  rows.push({ what, 'wall ms': of('wallMs'), 'CPU ms': of('cpuMs'), 'peak MB': of('megabytes') });
};
async function each(ask) {
  const runs = [];
  for (const question of questions) runs.push(await ask(question));
  return runs;
}
async function command(question, flag) {
  const { wall, cpu, megabytes } = await measureProcess([CLI, 'search', question, dir, flag]);
  return { wallMs: wall * 1000, cpuMs: cpu * 1000, megabytes };
}

for (const flag of ['--no-semantic', '--semantic']) {
  add(`first search, ${flag}`, [await command(questions[0], flag)]);
  add(`CLI, ${flag}`, await each((question) => command(question, flag)));
}

const client = new Client({ name: 'bench', version: '1' });
await client.connect(
  new StdioClientTransport({ command: process.execPath, args: [CLI, 'mcp'], cwd: dir, env: process.env }),
);
const calls = await each(async (query) => {
  const { result, wallMs } = await measure(() => client.callTool({ name: 'search', arguments: { query, dir } }));
  if (result.isError) throw new Error(result.content[0].text);
  return { wallMs };
});
add('MCP, by meaning', calls);
await client.close();

// Copies are the hardest shelf, since every library fits every question.
await indexFolders([{ dir, revision: '1' }], {});
const indexes = join(home, 'search');
const files = readdirSync(indexes).filter((name) => !name.endsWith('-shm'));
const shelf = Array.from({ length: LIBRARIES }, (_, at) => ({ dir: `${dir}-${at}`, library: `l${at}`, revision: '1' }));
for (const copy of shelf) {
  for (const name of files)
    copyFileSync(join(indexes, name), join(indexes, name.replace(shortHash(dir), shortHash(copy.dir))));
}
for (const folders of [[dir], shelf])
  add(
    `in one process, ${folders.length} of ${LIBRARIES}`,
    await each((query) => measure(() => search(query, folders, { limit: 5 }))),
  );
rmSync(home, { recursive: true });
printTable(rows);
