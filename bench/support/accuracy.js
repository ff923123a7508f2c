import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import MarkdownIt from 'markdown-it';

/** The trainer's readers of labelled pages and its measures, so that the peers are judged as the model is. */
export async function loadScoring() {
  const outfile = new URL('../../.cache/scoring.mjs', import.meta.url);
  await build({
    stdin: {
      contents: "export * from './measure.js'; export * from './pages.js';",
      resolveDir: fileURLToPath(new URL('../../train', import.meta.url)),
    },
    outfile: fileURLToPath(outfile),
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
  });
  return import(outfile);
}

const parser = new MarkdownIt({ html: true });

function textOf({ type, content, children, block }) {
  if (type === 'inline') return children.map(textOf).join('');
  if (type.startsWith('html_')) return content.replace(/<[^>]*>/g, block ? ' ' : '');
  if (type === 'image' || type.endsWith('break')) return ' ';
  return block ? `${content}\n` : content;
}

/** What a reader sees of some Markdown: no marks, addresses or images. */
export const visibleText = (markdown) => parser.parse(markdown, {}).map(textOf).join('');
