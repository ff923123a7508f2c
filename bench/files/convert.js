// `convert.js TOOL CASES OUTPUT`: one tool converts each file in turn, in a process whose CPU time is then counted.
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { installPeers } from '../support/peers.js';

const { load } = installPeers({ '@firecrawl/pdf-inspector': '1.25.2', '@llamaindex/liteparse': '2.14.7' });

const TOOLS = {
  async sitesift() {
    const { read } = await import('../../dist/index.js');
    return async (file) => (await read(file, { ocr: file.endsWith('.png'), onWarning() {} })).markdown;
  },
  async 'pdf-inspector'() {
    const { processPdf } = await load('@firecrawl/pdf-inspector');
    return (file) => processPdf(readFileSync(file)).markdown;
  },
  async liteparse() {
    const { LiteParse } = await load('@llamaindex/liteparse');
    const parser = new LiteParse({ outputFormat: 'markdown', imageMode: 'off', ocrEnabled: false, quiet: true });
    return async (file) => (await parser.parse(file)).text;
  },
  anydoc: async () => (await import('@firecrawl/anydoc')).toMarkdown,
};

const [tool, cases, output] = process.argv.slice(2);
const convert = await TOOLS[tool]();
const results = [];
for (const file of JSON.parse(readFileSync(cases, 'utf8'))) {
  try {
    results.push((await convert(file)) ?? '');
  } catch {
    results.push('');
  }
}
writeFileSync(output, JSON.stringify(results));
// The time of sitesift's child process counts only once that has ended, which it does when idle.
if (tool === 'sitesift') await setTimeout(6000);
