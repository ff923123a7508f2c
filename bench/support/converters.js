import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { installPeers } from './peers.js';

export const VERSIONS = {
  '@mozilla/readability': '0.6.0',
  defuddle: '0.19.13',
  linkedom: '0.18.15',
  mdream: '1.7.2',
  turndown: '7.2.5',
};

/** Each entry loads a tool, and gives its way from a page's HTML to the Markdown of the main content. */
export const CONVERTERS = {
  async sitesift() {
    const { convert } = await import('../../dist/convert.js');
    return (html, url) => convert(html, { url }).markdown;
  },

  async Defuddle() {
    const { load } = installPeers(VERSIONS);
    const [{ Defuddle }, { parseHTML }] = await Promise.all([load('defuddle/node'), load('linkedom')]);
    // Without `useAsync: false` it may call other sites.
    const options = { markdown: true, useAsync: false };
    return async (html, url) => (await Defuddle(parseHTML(html).document, url, options)).content;
  },

  async Readability() {
    const { load } = installPeers(VERSIONS);
    const [{ Readability }, { parseHTML }, { default: Turndown }] = await Promise.all(
      ['@mozilla/readability', 'linkedom', 'turndown'].map(load),
    );
    const writer = new Turndown();
    return (html) => writer.turndown(new Readability(parseHTML(html).document).parse()?.content ?? '');
  },

  // Its WebAssembly build, since the native one needs Node 22.
  async mdream() {
    const { load, folder } = installPeers(VERSIONS);
    const { htmlToMarkdownResult, initSync } = await load('mdream/wasm');
    initSync({
      module: readFileSync(createRequire(join(folder, 'load.js')).resolve('mdream/wasm/mdream_edge_bg.wasm')),
    });
    return (html, url) => htmlToMarkdownResult(html, { origin: url, plugins: { isolateMain: true } }).markdown;
  },
};
