// Rebuilds the main-content model, and measures it on domains that it has not seen.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { preparePage } from '../src/content/prepare.js';
import { parseHtml } from '../src/dom/index.js';
import { toExamples } from './examples.js';
import { fitModel } from './fit-model.js';
import { measure, report } from './measure.js';
import { foldOf, readPages } from './pages.js';
import { encodeModel } from './store-model.js';

const MODEL_FILE = 'src/content/main/model.json';
const USAGE = `usage: npm run train -- <data folder> [--folds N] [--save FILE]
  <data folder>  holds html/ID.html.gz and ground-truth/ID.json.gz, as WCXB does
  --folds N      also cross-validate by domain, which trains N more models
  --save FILE    write each page's cross-validated scores and Markdown, one JSON object a line`;

function main(): void {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { folds: { type: 'string', default: '0' }, save: { type: 'string' } },
  });
  const [folder] = positionals;
  const folds = Number(values.folds);
  if (!folder || !/^([02-9]|[1-9]\d)$/.test(values.folds) || (values.save && folds === 0)) throw new Error(USAGE);

  const pages = readPages(folder);
  const examples = pages.flatMap((page) => {
    const { root, signals } = preparePage(parseHtml(page.html()), { url: page.url });
    return toExamples(page, root, signals);
  });
  console.error(`Made ${examples.length} examples from ${pages.length} pages.`);
  const stored = `${JSON.stringify(encodeModel(fitModel(examples)), null, 2)}\n`;
  writeFileSync(MODEL_FILE, stored);
  console.error(`Wrote ${MODEL_FILE}, ${Math.round(stored.length / 1000)} kB.`);

  const results = Array.from({ length: folds }, (_, fold) => {
    const isHeldOut = (page: { domain: string }): boolean => foldOf(page, folds, 'cv') === fold;
    const model = fitModel(examples.filter((example) => !isHeldOut(example)));
    console.error(`Trained fold ${fold + 1} of ${folds}.`);
    return pages.filter(isHeldOut).map((page) => measure(page, model));
  }).flat();
  if (folds > 0) console.log(report(results));
  if (values.save) writeFileSync(values.save, results.map((result) => `${JSON.stringify(result)}\n`).join(''));
}

try {
  main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
