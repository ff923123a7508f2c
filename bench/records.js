// `npm run bench records WCXB_FOLDER [OTHER_BUILD]`: what --records makes of WCXB's collection pages.
// The folder holds html/ID.html.gz and ground-truth/ID.json[.gz]. OTHER_BUILD is the dist/cli.js of another version.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readPage } from './support/pages.js';

const [folder, cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url))] = process.argv.slice(2);
if (!folder) {
  console.log('Skipped: name the folder of WCXB.');
  process.exit(0);
}

const totals = { pages: 0, listed: 0, doubtful: 0, priced: 0, split: 0, columns: 0, unnamed: 0 };
for (const file of readdirSync(join(folder, 'ground-truth')).sort()) {
  const { url, _internal } = JSON.parse(readPage(join(folder, 'ground-truth', file)));
  if (_internal.page_type.primary !== 'collection') continue;
  const id = file.split('.')[0];
  const { stdout, stderr } = spawnSync(process.execPath, [cli, 'extract', '-', '--url', url, '--records', '--json'], {
    input: readPage(join(folder, 'html', `${id}.html.gz`)),
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const rows = stdout.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const filled = (name) => rows.filter((row) => row[name] !== undefined).length;
  const isDoubtful = stderr.includes('may not be the main list');
  totals.pages++;
  totals.listed += Number(rows.length > 0);
  totals.doubtful += Number(isDoubtful);
  totals.priced += Number(columns.includes('price'));
  totals.split += Number(
    rows.some((row) => row.price === undefined && Object.keys(row).some((name) => /^price_\d/.test(name))),
  );
  totals.columns += columns.length;
  totals.unnamed += columns.filter((name) => /^(text|link)(_\d+)?$/.test(name)).length;
  const counts = ['title', 'price', 'url', 'image'].map((name) => `${name} ${filled(name)}`).join(', ');
  console.log(`${id}: ${rows.length} items, ${counts}${isDoubtful ? ', doubtful' : ''}`);
}
console.log(
  `\n${totals.listed} of ${totals.pages} pages gave a list, ${totals.doubtful} with a warning. ${totals.priced} had prices, ` +
    `${totals.split} of them with an item's price in another column. ${totals.unnamed} of ${totals.columns} columns are named text or link.`,
);
