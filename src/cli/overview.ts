import type { OperationTable } from '../operations/index.js';

/** Commands by task. A subcommand goes with its first word, and a command that is not named here goes last. */
const SECTIONS: Record<string, string[]> = {
  'Pages and sites (read is the default)': ['read', 'map', 'crawl', 'sync'],
  Data: ['extract', 'places', 'diff', 'shell'],
  'For agents': ['docs', 'skill', 'search', 'refs', 'mcp'],
};
const LAST_SECTION = 'Set-up and servers';
const WITH_EXAMPLE = ['read', 'crawl', 'extract', 'places', 'docs add', 'skill', 'search'];

const sectionOf = (name: string): string =>
  Object.keys(SECTIONS).find((title) => SECTIONS[title]?.includes(name.split(' ')[0] ?? '')) ?? LAST_SECTION;

/** What `sitesift --help` shows. */
export async function overview(table: OperationTable): Promise<string> {
  const entries = await Promise.all(
    Object.entries(table).map(async ([name, load]) => ({ name, ...(await load()).operation })),
  );
  const width = Math.max(...entries.map(({ name }) => name.length));
  return [
    'Turn a web page or a whole site into clean Markdown, data or an agent skill.',
    '',
    'Examples:',
    ...entries.filter(({ name }) => WITH_EXAMPLE.includes(name)).map(({ examples }) => `  sitesift ${examples[0]}`),
    '',
    'Usage: sitesift [command] [options]',
    ...[...Object.keys(SECTIONS), LAST_SECTION].flatMap((title) => [
      '',
      `${title}:`,
      ...entries
        .filter(({ name }) => sectionOf(name) === title)
        .map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`),
    ]),
    '',
    'Run `sitesift <command> --help` for its options, and `sitesift --version` for the version.',
    'Exit codes: 0 done, 1 nothing usable came back, 2 wrong usage, 3 some pages failed.',
    '',
  ].join('\n');
}

/** The help of a word that only has subcommands, such as `refs`. */
export async function groupOverview(word: string, table: OperationTable): Promise<string> {
  const width = Math.max(...Object.keys(table).map((name) => name.length));
  const lines = await Promise.all(
    Object.entries(table).map(
      async ([name, load]) => `  ${name.padEnd(width)}  ${(await load()).operation.description}\n`,
    ),
  );
  return `Usage: sitesift ${word} <command> [options]\n\nCommands:\n${lines.join('')}\nSee sitesift ${word} <command> --help for its options.\n`;
}
