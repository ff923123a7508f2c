// Each case is a file, and what is known of it from somewhere other than the tools under test.
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DomUtils, parseDocument } from 'htmlparser2';
import { CACHE, filesOf, run, shuffled } from './debian.js';
import { gridsInHtml, gridsInTex, neighboursIn, plain } from './tables.js';
import { wordsOf } from './words.js';

const MANUALS = [
  ['r-doc-pdf', 'R-lang.pdf'],
  ['r-doc-pdf', 'R-data.pdf'],
  ['debian-history', 'project-history.de.pdf'],
  ['debian-history', 'project-history.ru.pdf'],
];

const pagesOf = (file, ...flags) =>
  run('pdftotext', [...flags, file, '-'])
    .split('\f')
    .slice(0, -1);

function made(folder, name) {
  mkdirSync(join(CACHE, folder), { recursive: true });
  return join(CACHE, folder, name);
}

function cutOut(file, page) {
  const path = made('pages', `${basename(dirname(file))}-${basename(file, '.pdf')}-${page}.pdf`);
  run('qpdf', ['--warning-exit-0', '--empty', '--pages', file, String(page), '--', path]);
  return path;
}

const publishers = () => shuffled(filesOf('texlive-publishers-doc').filter((file) => file.endsWith('.pdf')));

/** One page of each publisher's sample. Its header and footer are the outer lines that other pages repeat. */
export function singlePages() {
  const edgesOf = (page) => {
    const lines = page.split('\n').filter(plain);
    return lines.length > 15 ? [lines[0], lines.at(-1)] : [];
  };
  const patternOf = (line) => plain(line).replace(/\d+/g, '#');
  const seen = new Set();
  return publishers().flatMap((file) => {
    const publisher = file.split('texlive-doc/')[1]?.split('/')[1];
    if (seen.has(publisher) || !/sampl|exampl|templ|demo|paper|artic/i.test(basename(file))) return [];
    const edges = pagesOf(file, '-layout', '-l', '10').map(edgesOf);
    const count = (line) => edges.flat().filter((other) => patternOf(other) === patternOf(line)).length;
    const index = edges.findIndex((lines, at) => at > 1 && lines.some((line) => count(line) > 1));
    if (index < 0) return [];
    seen.add(publisher);
    const page = cutOut(file, index + 1);
    return { file: page, furniture: edges[index].filter((line) => count(line) > 1), text: pagesOf(page)[0] };
  });
}

/** Pages of those samples that show a table whose LaTeX source is there too. */
export function typesetTables() {
  const seen = new Set();
  return publishers().flatMap((file) => {
    const source = ['.tex', '.tex.gz'].map((ending) => file.replace(/\.pdf$/, ending)).find(existsSync);
    if (!source) return [];
    const tex = String(source.endsWith('.gz') ? gunzipSync(readFileSync(source)) : readFileSync(source));
    const grids = gridsInTex(tex).filter((grid) => grid.length > 2 && neighboursIn([grid]).length > 9);
    const pages = grids.length > 0 ? pagesOf(file, '-raw').map(plain) : [];
    return grids.flatMap((grid) => {
      const cells = grid.flat().map(plain).filter(Boolean);
      const index = pages.findIndex((text) => cells.every((cell) => text.includes(cell)) && !/begintabular/.test(text));
      const key = `${cells} ${dirname(file)}`;
      if (index < 0 || seen.has(key)) return [];
      seen.add(key);
      return { file: cutOut(file, index + 1), neighbours: neighboursIn([grid]) };
    });
  });
}

/** The documents that people attached to Apache POI's bug reports, and what LibreOffice makes of them. */
function converted(ending, format, count) {
  const files = shuffled(filesOf('libapache-poi-java', true))
    .filter((file) => /test-data\/(document|slideshow|spreadsheet)/.test(file) && extname(file) === `.${ending}`)
    .filter(
      (file) => statSync(file).size < 300_000 && !/bomb|crash|fuzz|pass|protect|encrypt|poc-/i.test(basename(file)),
    )
    .slice(0, count);
  const folder = made(ending, format);
  const outputOf = (file) => join(folder, `${basename(file, extname(file))}.${format}`);
  if (!existsSync(folder)) run('soffice', ['--headless', '--convert-to', format, '--outdir', folder, ...files]);
  return files.map((file) => ({ file, output: outputOf(file) })).filter(({ output }) => existsSync(output));
}

/** Word files with tables, printed without tags. */
export const printedTables = () =>
  ['doc', 'docx'].flatMap((ending) =>
    converted(ending, 'html', 200).flatMap(({ file, output }) => {
      const neighbours = neighboursIn(gridsInHtml(readFileSync(output, 'utf8')));
      if (neighbours.length < 10) return [];
      const folder = made(ending, 'printed');
      run('soffice', ['--headless', '--convert-to', 'pdf', '--outdir', folder, file]);
      return { file: join(folder, basename(output).replace(/html$/, 'pdf')), neighbours };
    }),
  );

export const manuals = () =>
  MANUALS.map(([name, manual]) => {
    const file = filesOf(name).find((one) => basename(one) === manual);
    return { file, text: pagesOf(file).join('\n') };
  });

function textIn(output) {
  if (output.endsWith('.pdf')) return pagesOf(output).join('\n');
  const html = readFileSync(output, 'utf8').replace(/<(?:p|td|br|li|h\d)\b/g, ' $&');
  return DomUtils.textContent(DomUtils.getElementsByTagName('body', parseDocument(html)));
}

export const officeFiles = (ending) =>
  converted(ending, ending.startsWith('ppt') ? 'pdf' : 'html', ending.startsWith('doc') ? 200 : 70)
    .map(({ file, output }) => ({ file, text: textIn(output) }))
    .filter(({ text }) => wordsOf(text).length >= 30);

/** Manuals that Debian has as EPUB, beside the text that pandoc finds in them. */
export const books = () =>
  ['debian-policy', 'developers-reference'].map((name) => {
    const file = filesOf(name).find((one) => one.endsWith('.epub'));
    return { file, text: run('pandoc', ['--to', 'plain', '--wrap', 'none', file]) };
  });

/** Pictures of some of the single pages, at 200 dots an inch. */
export const scans = (pages) =>
  pages.slice(0, 16).map(({ file, text }) => {
    const picture = made('scans', basename(file, '.pdf'));
    run('pdftoppm', ['-r', '200', '-gray', '-png', '-singlefile', file, picture]);
    return { file: `${picture}.png`, text };
  });
