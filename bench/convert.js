// HTML to Markdown beside Defuddle, Readability and mdream. Each has a fresh process, so its warm-up counts.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { CONVERTERS, VERSIONS } from './support/converters.js';
import { measure, median, printTable } from './support/measure.js';
import { pagesFromArguments, readPage } from './support/pages.js';
import { installPeers } from './support/peers.js';

const files = pagesFromArguments(150);

async function time(name) {
  const convert = await CONVERTERS[name]();
  const times = [];
  let empty = 0;
  for (const file of files) {
    const html = readPage(file);
    const { result, cpuMs } = await measure(async () => {
      try {
        return await convert(html, 'https://example.com/page');
      } catch {
        return '';
      }
    });
    times.push(cpuMs);
    if (!result?.trim()) empty++;
  }
  const mean = times.reduce((sum, one) => sum + one) / times.length;
  return { name, mean, median: median(times), empty, peakMiB: process.resourceUsage().maxRSS / 1024 };
}

async function timeApart(name) {
  const env = { ...process.env, BENCH_CONVERTER: name };
  // Some tools log what they cannot parse.
  const child = fork(fileURLToPath(import.meta.url), process.argv.slice(2), {
    env,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  let result;
  child.on('message', (message) => {
    result = message;
  });
  await once(child, 'close');
  if (!result) throw new Error(`${name} did not finish. Run again with BENCH_CONVERTER=${name} to see why.`);
  return result;
}

if (process.env.BENCH_CONVERTER) {
  const result = await time(process.env.BENCH_CONVERTER);
  if (process.send) process.send(result, () => process.exit());
  else console.log(result);
} else {
  installPeers(VERSIONS);
  const results = [];
  for (const name of Object.keys(CONVERTERS)) results.push(await timeApart(name));
  console.log(`${files.length} pages, Node ${process.version}\n`);
  printTable(
    results.map((result) => ({
      tool: result.name,
      'CPU ms, mean': result.mean.toFixed(1),
      'CPU ms, median': result.median.toFixed(1),
      'times sitesift': (result.mean / results[0].mean).toFixed(1),
      'peak MiB': Math.round(result.peakMiB),
      'empty or failed': result.empty,
    })),
  );
}
