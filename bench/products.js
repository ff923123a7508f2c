// `npm run bench products FOLDER`: extractProduct() on the pages of Zyte's product extraction benchmark, by its F1.
// The folder holds html/ID.html.gz, and pages.json: a list of { id, url, price, sku, availability, peers }, in which
// each field lists the accepted values, and `peers` has each service's published answer.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { extractProduct } from '../dist/index.js';
import { readPage } from './support/pages.js';

const [folder] = process.argv.slice(2);
if (!folder) {
  console.log('Skipped: name the folder of the labelled product pages.');
  process.exit(0);
}

const FIELDS = { price: Number, sku: String, availability: String };
const isHeldOut = ({ id }) => createHash('sha256').update(id).digest()[0] % 3 === 0;

/** A wrong value is both a false find and a miss. */
function f1(pages, system, field) {
  let [right, faults] = [0, 0];
  for (const page of pages) {
    const [answer, accepted] = [page.peers[system][field] ?? undefined, (page[field] ?? []).map(FIELDS[field])];
    if (answer !== undefined && accepted.includes(FIELDS[field](answer))) right++;
    else faults += Number(answer !== undefined) + Number(accepted.length > 0);
  }
  return ((2 * right) / (2 * right + faults)).toFixed(2);
}

const pages = JSON.parse(readPage(join(folder, 'pages.json')));
for (const page of pages) {
  const product = extractProduct(readPage(join(folder, 'html', `${page.id}.html.gz`)), { url: page.url });
  // The benchmark knows two states, and takes silence for "in stock".
  const isSoldOut = /^(OutOfStock|SoldOut|Discontinued)$/.test(product?.availability);
  page.peers.sitesift = { ...product, availability: isSoldOut ? 'OutOfStock' : 'InStock' };
}
for (const [name, part] of [
  ['Held out', pages.filter(isHeldOut)],
  ['Used in development', pages.filter((page) => !isHeldOut(page))],
]) {
  console.log(`${name}, ${part.length} pages\n\n| | ${Object.keys(FIELDS).join(' | ')} |\n| --- | --- | --- | --- |`);
  for (const system of Object.keys(pages[0].peers))
    console.log(
      `| ${system} | ${Object.keys(FIELDS)
        .map((field) => f1(part, system, field))
        .join(' | ')} |`,
    );
  console.log();
}
