// `npm run bench files [set ...] [--dev] [--only TOOL]`: PDFs, Office files and scans, beside other converters.
// Half of the files, chosen by a hash of their names, are for development, and are measured with --dev.
// MarkItDown takes part if `python3`, or the program in PYTHON, can import it.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import * as cases from './files/cases.js';
import { CACHE, hashOf, remembered, run } from './files/debian.js';
import * as measures from './files/measures.js';
import { printTable } from './support/measure.js';

const PYTHON = process.env.PYTHON ?? 'python3';
const PDF = ['sitesift', 'pdf-inspector', 'liteparse', 'MarkItDown'];
const OFFICE = ['sitesift', 'anydoc', 'MarkItDown'];
const office = (ending) => ({ make: () => cases.officeFiles(ending), measure: measures.words, tools: OFFICE });
const SETS = {
  singlePages: { make: cases.singlePages, measure: measures.onePage, tools: PDF },
  typesetTables: { make: cases.typesetTables, measure: measures.oneTable, tools: PDF },
  printedTables: { make: cases.printedTables, measure: measures.allTables, tools: PDF },
  manuals: { make: cases.manuals, measure: measures.order, tools: PDF, isWhole: true },
  ...Object.fromEntries(['docx', 'doc', 'pptx', 'ppt', 'xlsx'].map((ending) => [ending, office(ending)])),
  books: { make: cases.books, measure: measures.words, tools: OFFICE, isWhole: true },
  scans: {
    make: async () => cases.scans(await remembered('singlePages', cases.singlePages)),
    measure: measures.words,
    tools: ['sitesift'],
  },
};

/** What a tool makes of each file, and the seconds of CPU that it and its children took, start-up included. */
function convertAll(tool, files) {
  const [list, output] = ['list', 'output'].map((name) => join(CACHE, `${name}-${process.pid}.json`));
  writeFileSync(list, JSON.stringify(files));
  const command = tool === 'MarkItDown' ? [PYTHON, 'bench/files/convert.py'] : ['node', 'bench/files/convert.js'];
  const times = run('bash', ['-c', '"$@" >&2 && times', '-', ...command, tool, list, output]).split('\n')[1];
  const cpu = [...times.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, m, s]) => sum + m * 60 + Number(s), 0);
  return { results: JSON.parse(readFileSync(output, 'utf8')), cpu };
}

const { values, positionals } = parseArgs({
  options: { dev: { type: 'boolean' }, only: { type: 'string' } },
  allowPositionals: true,
});
const missing = ['apt-get', 'pdftotext', 'qpdf', 'pandoc', 'soffice'].filter(
  (name) => spawnSync(name, ['--version']).error,
);
if (missing.length > 0) {
  console.log(`Skipped: this needs ${missing.join(', ')}.`);
  process.exit(0);
}
const hasMarkItDown = spawnSync(PYTHON, ['-c', 'import markitdown']).status === 0;
mkdirSync(CACHE, { recursive: true });

for (const name of positionals.length > 0 ? positionals : Object.keys(SETS)) {
  const { make, measure, tools, isWhole } = SETS[name];
  const chosen = (await remembered(name, make)).filter(
    ({ file }) => isWhole || hashOf(file) % 2 === (values.dev ? 0 : 1),
  );
  const rows = tools
    .filter((tool) => (values.only ?? tool) === tool && (tool !== 'MarkItDown' || hasMarkItDown))
    .map((tool) => {
      const { results, cpu } = convertAll(
        tool,
        chosen.map(({ file }) => file),
      );
      const scores = chosen.map((one, index) => measure(results[index], one));
      const mean = (key) => (scores.reduce((sum, score) => sum + score[key], 0) / scores.length).toFixed(3);
      const means = Object.keys(scores[0]).map((key) => [key, mean(key)]);
      return {
        tool,
        ...Object.fromEntries(means),
        'no output': results.filter((text) => !text).length,
        'CPU s': cpu.toFixed(1),
      };
    });
  if (rows.length === 0) continue;
  console.log(`\n${name}, ${chosen.length} cases\n`);
  printTable(rows);
}
