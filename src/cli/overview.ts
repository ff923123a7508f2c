import type { OperationTable } from '../operations/index.js';

/** What `sitesift --help` shows. */
export async function overview(table: OperationTable): Promise<string> {
  const entries = await Promise.all(
    Object.entries(table).map(async ([name, load]) => ({ name, ...(await load()).operation })),
  );
  const width = Math.max(...entries.map(({ name }) => name.length));
  const examples = entries.filter(({ name }) => !name.includes(' ')).flatMap(({ examples }) => examples.slice(0, 1));
  return [
    'Turn web pages into clean Markdown and data.',
    '',
    'Examples:',
    ...examples.map((example) => `  sitesift ${example}`),
    '',
    'Usage: sitesift [command] [options]',
    '',
    'Commands (read is the default):',
    ...entries.map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`),
    '',
    'Run `sitesift <command> --help` for its options, and `sitesift --version` for the version.',
    'Exit codes: 0 done, 1 nothing usable came back, 2 wrong usage, 3 some pages failed.',
    '',
  ].join('\n');
}
