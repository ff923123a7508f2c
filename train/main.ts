// Rebuilds the main-content model, and measures it on domains and sets that it has not seen.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { Model } from '../src/content/main/index.js';
import { preparePage } from '../src/content/prepare.js';
import { parseHtml } from '../src/dom/index.js';
import { toExamples } from './examples.js';
import { fitModels, foldOf } from './fit-model.js';
import { reportLosses, toCase } from './losses.js';
import { measure, report } from './measure.js';
import { readPages } from './pages.js';
import { encodeModel } from './store-model.js';

const MODEL_FILE = 'src/content/main/model.json';
const USAGE = `usage: npm run train -- <data folder>... [--validate] [--hold-out NAME]... [--save FILE]
  <data folder>    holds html/ID.html.gz, and either ground-truth/ID.json.gz or pages.json
  --validate       also cross-validate, in five folds by domain
  --hold-out NAME  also train without the folder of this name and its domains, and measure on it
  --save FILE      write each page's cross-validated scores and text, one JSON object a line`;

function main(): void {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      validate: { type: 'boolean' },
      'hold-out': { type: 'string', multiple: true, default: [] },
      save: { type: 'string' },
    },
  });
  const pages = positionals.flatMap(readPages);
  const isSet = (name: string): boolean => pages.some(({ set }) => set === name);
  if (pages.length === 0 || (values.save && !values.validate) || !values['hold-out'].every(isSet))
    throw new Error(USAGE);

  const examples = pages.flatMap((page) => {
    const { root, signals } = preparePage(parseHtml(page.html()), { url: page.url });
    return toExamples(page, root, signals);
  });
  console.error(`Made ${examples.length} examples from ${pages.length} pages.`);
  const { folds, whole } = fitModels(examples, values.validate ? 'both' : 'whole');
  const stored = `${JSON.stringify(encodeModel(whole), null, 2)}\n`;
  writeFileSync(MODEL_FILE, stored);
  console.error(`Wrote ${MODEL_FILE}, ${Math.round(stored.length / 1000)} kB.`);

  if (values.validate) {
    const results = pages.map((page) => measure(page, folds[foldOf(page)] as Model));
    console.log(`Cross-validated by domain:\n\n${report(results)}\n`);
    const cases = pages.flatMap((page) => toCase(page, folds[foldOf(page)] as Model) ?? []);
    console.log(`Losses that the quality score notices:\n\n${reportLosses(cases)}\n`);
    if (values.save) writeFileSync(values.save, results.map((result) => `${JSON.stringify(result)}\n`).join(''));
  }
  for (const name of values['hold-out']) {
    const heldOut = pages.filter(({ set }) => set === name);
    const domains = new Set(heldOut.map(({ domain }) => domain));
    const others = examples.filter(({ domain }) => !domains.has(domain));
    const model = fitModels(others, 'whole').whole;
    console.log(`Trained without ${name}:\n\n${report(heldOut.map((page) => measure(page, model)))}\n`);
  }
}

try {
  main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
