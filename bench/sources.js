// reStructuredText against the HTML that Sphinx built from it: `npm run bench -- sources [HTML_FOLDER]`.
// It needs pandoc, and Debian's python3.11-doc unless another site with a _sources folder is named.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { parse, read } from '../dist/index.js';

const EVERY = 8;
const site = process.argv[2] ?? '/usr/share/doc/python3.11/html';
const renderer = new MarkdownIt({ html: true });

/** What a reader sees of some HTML: pairs of neighbouring words, and blocks of code. */
function seenIn(html, selector) {
  const [main] = parse(html.replace(/<\/(?:p|dt|dd|li|td|th|pre|h\d)>/g, ' $&')).css(selector);
  const words = main.text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const code = [...main.css('pre')].map(({ text }) => text.replace(/\s+/g, ''));
  return { pairs: new Set(words.slice(1).map((word, at) => `${words[at]} ${word}`)), code: new Set(code) };
}

const tools = {
  sitesift: async (path) => (await read(path, { onWarning: () => undefined })).markdown,
  pandoc: (path) =>
    execFileSync('pandoc', ['--quiet', '-f', 'rst', '-t', 'gfm', path], { encoding: 'utf8', maxBuffer: 1e8 }),
};
const sources = readdirSync(join(site, '_sources'), { recursive: true })
  .filter((file) => file.endsWith('.rst.txt') && existsSync(join(site, file.replace('.rst.txt', '.html'))))
  .sort()
  .filter((_, at) => at % EVERY === 0);
const truths = sources.map((file) =>
  seenIn(readFileSync(join(site, file.replace('.rst.txt', '.html')), 'utf8'), '[role=main]'),
);
const share = (some, all) => [...some].filter((one) => all.has(one)).length / (some.size || 1);

for (const [name, convert] of Object.entries(tools)) {
  const scores = { 'pairs found': [], 'pairs right': [], 'code found': [] };
  for (const [at, file] of sources.entries()) {
    const markdown = await Promise.resolve()
      .then(() => convert(join(site, '_sources', file)))
      .catch(() => '');
    const [seen, truth] = [seenIn(renderer.render(markdown), 'body'), truths[at]];
    scores['pairs found'].push(share(truth.pairs, seen.pairs));
    scores['pairs right'].push(share(seen.pairs, truth.pairs));
    if (truth.code.size > 0) scores['code found'].push(share(truth.code, seen.code));
  }
  const means = Object.entries(scores).map(
    ([label, all]) => `${label} ${((100 * all.reduce((a, b) => a + b)) / all.length).toFixed(1)}%`,
  );
  console.log(`${name}, ${sources.length} pages: ${means.join(', ')}`);
}
