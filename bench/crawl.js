// Mirrors a folder of HTML from loopback, against Crawlee's CheerioCrawler, which only visits the same pages.
// Usage: npm run bench -- crawl <folder> [RUNS], or the folder in BENCH_SITE. docs/benchmarks.md names the site.
import { median, printTable } from './support/measure.js';
import { CONCURRENCY, measureMirror, pageIn, serveSite, toRow } from './support/mirror.js';
import { installPeers } from './support/peers.js';
import { measureProcess } from './support/process.js';

const MAX_RATIO = 0.5;
// Its storage is in memory and it starts at full concurrency, both of which favour it.
const CRAWLEE = `
  import { CheerioCrawler, Configuration, log } from '@crawlee/cheerio';
  log.setLevel(log.LEVELS.OFF);
  let pages = 0;
  const crawler = new CheerioCrawler({
    minConcurrency: ${CONCURRENCY},
    maxConcurrency: ${CONCURRENCY},
    maxRequestRetries: 0,
    async requestHandler({ response, enqueueLinks }) {
      if (response.statusCode === 200) pages++;
      await enqueueLinks();
    },
  }, new Configuration({ persistStorage: false }));
  await crawler.run([process.argv[1]]);
  console.log(pages);`;

const [site = process.env.BENCH_SITE, runs = 3] = process.argv.slice(2);
if (!site) {
  console.log('Skipped: name a folder that holds a site, or set BENCH_SITE.');
  process.exit(0);
}

const { folder } = installPeers({ '@crawlee/cheerio': '3.18.1' });
const url = await serveSite((path) => pageIn(site, path));
const results = { sitesift: [], Crawlee: [] };
for (let run = 0; run < Number(runs); run++) {
  results.sitesift.push(await measureMirror(url));
  const usage = await measureProcess(['--input-type=module', '--eval', CRAWLEE, url], { cwd: folder });
  results.Crawlee.push({ ...usage, pages: Number(usage.stdout) });
}

const medians = (all) =>
  Object.fromEntries(['pages', 'wall', 'cpu', 'megabytes'].map((name) => [name, median(all.map((one) => one[name]))]));
const [ours, theirs] = [medians(results.sitesift), medians(results.Crawlee)];
printTable([
  { tool: 'sitesift, mirroring', ...toRow(ours) },
  { tool: 'Crawlee, visiting', ...toRow(theirs) },
]);
const ratio = ours.wall / theirs.wall;
console.log(`\nWall time: ${ratio.toFixed(2)} of Crawlee's. CPU time: ${(ours.cpu / theirs.cpu).toFixed(2)}.`);
if (ratio > MAX_RATIO) throw new Error(`The mirror took more than ${MAX_RATIO} of Crawlee's wall time.`);
