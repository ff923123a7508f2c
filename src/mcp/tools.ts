import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseWebUrl, usageError } from '../core/index.js';
import type { Arguments } from '../service/index.js';
import { readText, safeFileName } from '../store/index.js';
import { answer, cutTo, OUTPUT_FOLDER } from './answer.js';
import { read } from './read.js';
import { screenshot } from './screenshot.js';
import { ADDS_FILES, READS_THE_WEB, refuseWrites, type Tool, type ToolContext, text, texts } from './tool.js';

const CONTENTS_TOKENS = 4000;

const collect = (operation: string, args: Arguments, { service, signal, listen }: ToolContext) =>
  service.collect({ operation, args, wantsText: true }, signal, listen);

const map: Tool = {
  title: "List a site's URLs",
  description:
    "List a site's URLs from its sitemaps and links, without their text. With search, finds the page to read.",
  annotations: READS_THE_WEB,
  operation: 'map',
  own: { url: text('The site, or a folder of it') },
  shows: ['search', 'limit', 'include', 'exclude', 'check'],
  required: ['url'],
  run: async (args, context) => answer(await collect('map', refuseWrites(args), context), 'map', 'txt'),
};

const crawl: Tool = {
  title: 'Save a site as Markdown',
  description:
    'Save many pages of a site as a folder of Markdown files. Returns its path and contents; then use search.',
  annotations: ADDS_FILES,
  operation: 'crawl',
  own: {
    url: text('Where to start. The crawl stays in its folder'),
    output: text(`A folder inside the working folder (default: one in ${OUTPUT_FOLDER}/)`),
  },
  shows: ['query', 'limit', 'depth', 'include', 'exclude', 'media'],
  required: ['url'],
  async run(args, context) {
    const [start] = context.service.prepare({ operation: 'crawl', args }).input.urls as [string];
    const { host, pathname } = parseWebUrl(start);
    const output = resolve(String(args.output ?? join(OUTPUT_FOLDER, safeFileName(host + pathname))));
    const result = await collect('crawl', { ...args, output }, context);
    const contents = join(output, 'llms.txt');
    if (result.status !== 'failed' && existsSync(contents))
      result.text = `Folder: ${output}\nPass it to search as \`dir\`, or open its files.\n\n${cutTo(await readText(contents), CONTENTS_TOKENS)}`;
    return answer(result, 'crawl', 'md');
  },
};

const sync: Tool = {
  title: 'Update a saved site',
  description: 'Bring a folder that crawl or skill made up to date. Returns the files that changed.',
  annotations: ADDS_FILES,
  operation: 'sync',
  shows: ['dir', 'dryRun'],
  required: ['dir'],
  run: async (args, context) => answer(await collect('sync', args, context), 'sync', 'txt'),
};

const extract: Tool = {
  title: 'Extract data',
  description:
    'Get data from pages as JSON. Pass one of css, xpath, schema, records, product, tables, structured or path.',
  annotations: READS_THE_WEB,
  operation: 'extract',
  own: {
    url: text('The page'),
    urls: texts('Several pages'),
    schema: text(
      'JSON that names selectors: {"baseSelector":".item","fields":[{"name":"title","selector":"h2"},{"name":"link","selector":"a","attribute":"href"}]}',
    ),
  },
  shows: ['css', 'xpath', 'records', 'list', 'product', 'tables', 'structured', 'path', 'next', 'crawl', 'limit'],
  run: async (args, context) => answer(await collect('extract', refuseWrites(args), context), 'extract', 'json'),
};

const places: Tool = {
  title: "List a chain's stores",
  description: "List a chain's stores from its website as CSV, with address, phone and hours.",
  annotations: { ...ADDS_FILES, idempotentHint: false },
  operation: 'places',
  own: { url: text("The chain's site, its store finder or a store's page") },
  shows: ['country', 'limit', 'compare', 'output'],
  required: ['url'],
  run: async (args, context) => answer(await collect('places', args, context), 'places', args.json ? 'ndjson' : 'csv'),
};

const docs: Tool = {
  title: "Ask a library's docs",
  description:
    "Answer a question about an npm, PyPI, Cargo or Go package from its docs, at the project's version. Needs no other call.",
  annotations: READS_THE_WEB,
  operation: 'docs ask',
  shows: ['library', 'question'],
  required: ['library', 'question'],
  // The other tools call the question a query.
  run: async ({ query, ...args }, context) =>
    answer(await collect('docs ask', { question: query, ...args }, context), 'docs', 'md'),
};

const search: Tool = {
  title: 'Search saved pages',
  description: 'Find the best passages in a folder that crawl or skill made, or in all saved docs. Not a web search.',
  annotations: { ...READS_THE_WEB, openWorldHint: false },
  operation: 'search',
  own: { dir: text('A folder that crawl or skill made (default: all saved docs)') },
  shows: ['query', 'limit'],
  required: ['query'],
  run: async (args, context) => answer(await collect('search', args, context), 'search', 'md'),
};

const webSearch: Tool = {
  title: 'Search the web',
  description: 'Search the web. Gives titles, URLs and snippets, or with read the pages themselves.',
  annotations: READS_THE_WEB,
  operation: 'search',
  own: { read: { type: 'boolean', description: 'Read each result, cut to what matches the query' } },
  shows: ['query', 'limit'],
  required: ['query'],
  isOffered: ({ operator }) => operator.searchUrl !== undefined,
  run: async (args, context) => answer(await collect('search', { ...args, web: true }, context), 'search', 'md'),
};

const skill: Tool = {
  title: 'Make a skill',
  description:
    'Turn a documentation site into an agent skill: a folder with SKILL.md and references. Returns its path.',
  annotations: ADDS_FILES,
  operation: 'skill',
  own: { url: text('The documentation') },
  shows: ['output', 'name', 'page', 'limit', 'include', 'exclude'],
  required: ['url'],
  run: async (args, context) => answer(await collect('skill', { json: true, ...args }, context), 'skill', 'json'),
};

const REFS_ACTIONS = ['list', 'save', 'show', 'links', 'fetch-links', 'promote', 'delete'];

const refs: Tool = {
  title: 'Keep pages for later',
  description:
    'Keep pages across sessions, for search. save takes url; list takes nothing; the other actions take id. ' +
    "fetch-links saves what a page links to; promote moves it into the project's docs.",
  annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: true, openWorldHint: true },
  operation: 'refs fetch-links',
  own: { action: { type: 'string', enum: REFS_ACTIONS, description: 'What to do' }, url: text('The page to save') },
  shows: ['id', 'note'],
  required: ['action'],
  async run({ action = 'list', id, url, ...args }, context) {
    if (!REFS_ACTIONS.includes(String(action)))
      throw usageError(`\`action\` must be one of ${REFS_ACTIONS.join(', ')}.`);
    // Every operation knows its subject as `url`.
    const subject = action === 'list' ? {} : { url: id ?? url };
    const result = await (action === 'save'
      ? collect('read', { ...args, ...subject, save: true, json: true }, context)
      : collect(`refs ${action}`, { ...args, ...subject }, context));
    return answer(result, 'refs', 'md');
  },
};

export const TOOLS: Record<string, Tool> = {
  read,
  map,
  crawl,
  sync,
  extract,
  places,
  docs,
  search,
  web_search: webSearch,
  skill,
  refs,
  screenshot,
};
