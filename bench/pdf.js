// `npm run bench pdf [file.pdf ...]`: how much of what pdftotext finds is in the Markdown, and in the same order.
// Without files, it takes manuals from Debian's packages, which `apt-get download` puts in .cache/pdf.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { printTable } from './support/measure.js';
import { measureProcess } from './support/process.js';

const FOLDER = '.cache/pdf';
const MANUALS = [
  ['r-doc-pdf', 'R/doc/manual/R-intro.pdf'],
  ['maint-guide', 'doc/maint-guide/maint-guide.en.pdf'],
  ['debian-history', 'doc/debian-history/docs/project-history.en.pdf'],
  ['shared-mime-info', 'doc/shared-mime-info/shared-mime-info-spec.pdf'],
  ['gnuplot-doc', 'doc/gnuplot/gnuplot.pdf'],
  ['libtasn1-doc', 'doc/libtasn1-doc/libtasn1.pdf'],
  ['developers-reference', 'developers-reference/developers-reference.pdf'],
  ['texlive-publishers-doc', 'doc/texlive-doc/latex/acmart/samples/sample-sigconf.pdf'],
  ['texlive-publishers-doc', 'doc/texlive-doc/latex/revtex/sample/aps/apssamp.pdf'],
];

function unpack([name, path]) {
  const file = join(FOLDER, 'usr/share', path);
  if (existsSync(file)) return file;
  const archive = () => readdirSync(FOLDER).find((one) => one.startsWith(`${name}_`));
  mkdirSync(FOLDER, { recursive: true });
  if (!archive()) execFileSync('apt-get', ['download', name], { cwd: FOLDER, stdio: 'ignore' });
  execFileSync('sh', ['-c', 'dpkg --fsys-tarfile "$0" | tar x "$1"', archive(), `./usr/share/${path}`], {
    cwd: FOLDER,
  });
  return file;
}

const parser = new MarkdownIt();
const visible = ({ type, content, children, info, markup }) =>
  children?.map(visible).join('') ??
  (type === 'list_item_open' && markup === '.'
    ? ` ${info} `
    : /^(text|code_inline|fence)$/.test(type)
      ? content
      : /^(em|strong|link)_/.test(type)
        ? ''
        : ' ');
const wordsOf = (text) =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];
const pairsOf = (words) => words.slice(1).map((word, index) => `${words[index]} ${word}`);

/** The share of `wanted` that is in `got`, repeats included. */
function recall(got, wanted) {
  const left = new Map();
  for (const item of got) left.set(item, (left.get(item) ?? 0) + 1);
  const found = wanted.filter((item) => left.get(item) > 0 && left.set(item, left.get(item) - 1));
  return `${((100 * found.length) / wanted.length).toFixed(1)}%`;
}

async function convert(file, ...flags) {
  const { stdout, cpu } = await measureProcess(['dist/cli.js', file, ...flags]);
  return { words: wordsOf(parser.parse(stdout, {}).map(visible).join(' ')), cpu };
}

const given = process.argv.slice(2);
if (['pdftotext', ...(given.length > 0 ? [] : ['apt-get'])].some((program) => spawnSync(program, ['-v']).error)) {
  console.log('Skipped: this needs pdftotext, and either apt-get or the names of some PDFs.');
  process.exit(0);
}
const rows = [];
for (const file of given.length > 0 ? given : MANUALS.map(unpack)) {
  const text = execFileSync('pdftotext', [file, '-'], { encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe' });
  const wanted = wordsOf(text);
  const { words, cpu } = await convert(file);
  rows.push({
    file: basename(file),
    pages: text.split('\f').length - 1,
    'words kept': recall(words, wanted),
    'with --full': recall((await convert(file, '--full')).words, wanted),
    'pairs in order': recall(pairsOf(words), pairsOf(wanted)),
    'CPU s': cpu.toFixed(1),
  });
}
printTable(rows);
