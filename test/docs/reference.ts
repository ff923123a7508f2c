import { COMMANDS } from '../../src/cli/commands.js';
import { toCommand } from '../../src/cli/index.js';

// A flag that this many commands have, with the same meaning, is listed once.
const SHARED_BY = 4;

const cell = (text) => text.replace(/[|<*]/g, '\\$&');
const rowOf = ({ flags, description }) => `| \`${flags.replaceAll('|', '\\|')}\` | ${cell(description)} |`;
const tableOf = (rows) => (rows.length > 0 ? [['| option | meaning |', '| --- | --- |', ...rows].join('\n')] : []);

async function describeCommand([name, load]) {
  const { operation } = await load();
  const command = toCommand(name, operation);
  const positionals = command.registeredArguments.map((argument) => {
    const label = argument.name() + (argument.variadic ? '...' : '');
    return { flags: argument.required ? `<${label}>` : `[${label}]`, description: argument.description };
  });
  const rows = [...positionals, ...command.options.filter(({ hidden }) => !hidden)].map(rowOf);
  return { name, operation, rows };
}

/** The text of docs/cli.md. */
export async function cliReference() {
  const commands = await Promise.all(Object.entries(COMMANDS).map(describeCommand));
  const isShared = (row) =>
    row.startsWith('| `-') && commands.filter(({ rows }) => rows.includes(row)).length >= SHARED_BY;
  const flagOf = (row) => `\`${/--[\w-]+/.exec(row)[0]}\``;

  const blocks = [
    '# Commands',
    'Generated from the definitions of the commands, as `sitesift <command> --help` is. `read` is the default command.',
    ...commands.flatMap(({ name, operation, rows }) => [
      `## ${name}`,
      `${operation.description}.`,
      ['```sh', ...operation.examples.map((example) => `sitesift ${example}`), '```'].join('\n'),
      ...tableOf(rows.filter((row) => !isShared(row))),
      `[Shared options](#shared-options): ${rows.filter(isShared).map(flagOf).join(', ')}.`,
    ]),
    '## Shared options',
    ...tableOf([...new Set(commands.flatMap(({ rows }) => rows.filter(isShared)))]),
  ];
  return `${blocks.join('\n\n')}\n`;
}
