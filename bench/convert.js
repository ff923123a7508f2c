// HTML to Markdown beside Defuddle, Readability, mdream and Trafilatura. Each has a fresh process, so its warm-up counts.
// Usage: npm run bench -- convert <folder> [--sample N]. A folder that `npm run train` can read is scored for accuracy
// too. BENCH_VALIDATED names the file of `npm run train -- --save`, which gives sitesift's cross-validated score.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CONVERTERS, VERSIONS } from './support/converters.js';
import { measure, median, printTable } from './support/measure.js';
import { pagesFromArguments, readPage } from './support/pages.js';
import { installPeers } from './support/peers.js';
import { runTrafilatura } from './support/trafilatura.js';

const ANY_URL = 'https://example.com/page';

async function time(name, pages) {
  const convert = await CONVERTERS[name]();
  const runs = [];
  for (const { file, url } of pages) {
    const html = readPage(file);
    const { result, cpuMs } = await measure(async () => {
      try {
        return await convert(html, url);
      } catch {
        return '';
      }
    });
    runs.push({ markdown: result ?? '', cpuMs });
  }
  return { runs, peakMiB: process.resourceUsage().maxRSS / 1024 };
}

async function timeApart(name, pages) {
  // Some tools log what they cannot parse.
  const child = fork(fileURLToPath(import.meta.url), { stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  child.send({ name, pages });
  const [result] = await Promise.race([once(child, 'message'), once(child, 'close')]);
  if (!result?.runs) throw new Error(`${name} did not finish.`);
  return result;
}

async function compareTools() {
  const files = pagesFromArguments(150);
  const { loadScoring, visibleText } = await import('./support/accuracy.js');
  const { compare, readPages, summarise } = await loadScoring();
  const set = dirname(dirname(files[0]));
  const isLabelled = ['ground-truth', 'pages.json'].some((name) => existsSync(join(set, name)));
  const labels = new Map(isLabelled ? readPages(set).map((page) => [page.id, page]) : []);
  const pages = files.map((file) => {
    const labelled = labels.get(basename(file).replace(/\..*/, ''));
    return { file, labelled, url: labelled?.url ?? ANY_URL, html: () => readPage(file) };
  });
  const figuresOf = (results) =>
    Object.fromEntries(Object.entries(summarise(results)).map(([name, figure]) => [name, figure.toFixed(3)]));

  installPeers(VERSIONS);
  const sent = pages.map(({ file, url }) => ({ file, url }));
  const results = [];
  for (const name of Object.keys(CONVERTERS)) results.push({ name, ...(await timeApart(name, sent)) });
  results.push({ name: 'Trafilatura', ...runTrafilatura(pages) });
  const meanOf = ({ runs }) => runs.reduce((sum, { cpuMs }) => sum + cpuMs, 0) / runs.length;
  console.log(`${files.length} pages, Node ${process.version}\n`);
  printTable(
    results.map(({ name, runs, peakMiB }) => ({
      tool: name,
      'CPU ms, mean': meanOf({ runs }).toFixed(1),
      'CPU ms, median': median(runs.map(({ cpuMs }) => cpuMs)).toFixed(1),
      'times sitesift': (meanOf({ runs }) / meanOf(results[0])).toFixed(1),
      'peak MiB': Math.round(peakMiB),
      'empty or failed': runs.filter(({ markdown }) => !markdown.trim()).length,
      ...(isLabelled && figuresOf(pages.map(({ labelled }, at) => compare(labelled, visibleText(runs[at].markdown))))),
    })),
  );
  if (!isLabelled) return;
  console.log("\nThe model that ships has learnt from labelled pages, so sitesift's accuracy above may be too high.");
  if (!process.env.BENCH_VALIDATED) return;
  const wanted = new Set(pages.map(({ labelled }) => `${labelled.set} ${labelled.id}`));
  const lines = readFileSync(process.env.BENCH_VALIDATED, 'utf8').trim().split('\n');
  const validated = lines.map((line) => JSON.parse(line)).filter(({ set, id }) => wanted.has(`${set} ${id}`));
  console.log('Cross-validated on the same pages:', figuresOf(validated));
}

if (process.send) {
  const [{ name, pages }] = await once(process, 'message');
  process.send(await time(name, pages), () => process.exit());
} else await compareTools();
