// Enforces the layer table in docs/architecture.md.
import { readdirSync } from 'node:fs';
import { cruise } from 'dependency-cruiser';

const LAYERS = [
  ['library', 'cli', 'mcp', 'http', 'pi'],
  ['service'],
  ['operations'],
  ['shelf'],
  ['mirror', 'scrape', 'spider', 'skill', 'places', 'refs', 'search', 'jobs', 'diff'],
  ['crawl', 'discover'],
  ['fetch'],
  ['read', 'select', 'extract'],
  ['declarations'],
  ['content', 'markdown'],
  ['dom', 'net', 'browser', 'store', 'tabular', 'llm', 'embed'],
  ['core'],
];
const PURE = ['core', 'dom', 'content', 'markdown'];

const within = (folders) => `^src/(${folders.join('|')})/`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

const forbidden = [
  ...LAYERS.slice(1).map((folders, row) =>
    rule('imports-point-down', { path: within(folders) }, { path: within(LAYERS.slice(0, row + 1).flat()) }),
  ),
  rule('no-cycle', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
  { ...rule('no-cycle-of-folders', { path: '^src/[^/]+$' }, { path: '^src/[^/]+$', circular: true }), scope: 'folder' },
  rule(
    'only-through-index',
    { path: '^src/([^/]+)/' },
    { path: '^src/[^/]+/', pathNot: '^src/($1/|[^/]+/index\\.ts$)' },
  ),
  rule(
    'entries-only-through-index',
    { path: '^src/[^/]+$' },
    { path: '^src/[^/]+/', pathNot: '^src/[^/]+/index\\.ts$' },
  ),
  rule('discover-knows-no-crawl', { path: within(['discover']) }, { path: within(['crawl']) }),
  rule('pure-needs-no-node', { path: within(PURE) }, { dependencyTypes: ['core'] }),
  rule('pure-imports-pure', { path: within(PURE) }, { path: '^src/', pathNot: within(PURE) }),
  rule('only-dom-knows-the-parser', { path: '^src/', pathNot: within(['dom']) }, { path: 'node_modules/parse5/' }),
];

const { output } = await cruise(['src'], {
  validate: true,
  ruleSet: { forbidden },
  tsPreCompilationDeps: true,
  doNotFollow: { path: 'node_modules' },
});
const faults = output.summary.violations.map(({ rule, from, to }) => `${rule.name}: ${from} -> ${to}`);
for (const entry of readdirSync('src', { withFileTypes: true })) {
  if (entry.isDirectory() && !LAYERS.flat().includes(entry.name)) faults.push(`src/${entry.name} is in no layer`);
}
// The cruiser passes when it cannot read TypeScript at all.
if (output.summary.totalDependenciesCruised === 0) faults.push('no import was checked');

console.log(faults.join('\n') || `Layers hold across ${output.summary.totalCruised} modules.`);
process.exitCode = faults.length > 0 ? 1 : 0;
