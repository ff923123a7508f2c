import { existsSync } from 'node:fs';
import { isBareHost, usageError } from '../core/index.js';
import type { OperationTable } from '../operations/index.js';

const DEFAULT_COMMAND = 'read';
const SWITCHES = /^(-[qv]|--(quiet|verbose|json|allow-private))$/;

/** Edits between two words, counting a swap of neighbours as one. */
function distance(a: string, b: string): number {
  const rows = [...`.${a}`].map((_, i) => [...`.${b}`].map((_, j) => i + j));
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  rows.forEach((row, i) => {
    for (let j = 1; i > 0 && j < row.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]), swap);
    }
  });
  return at(a.length, b.length);
}

/** Splits the arguments into a command and the rest. With no command named, it is `read`. */
export function route(args: string[], table: OperationTable): { name: string; rest: string[] } {
  for (const words of [2, 1]) {
    const name = args.slice(0, words).join(' ');
    if (Object.hasOwn(table, name)) return { name, rest: args.slice(words) };
  }
  const [word = ''] = args;
  const names = Object.keys(table);
  // Flags may stand before the command, as in `sitesift -q crawl`. Any other flag might take the word as its value.
  const at = args.findIndex((arg) => !SWITCHES.test(arg));
  if (at > 0 && names.some((name) => name.split(' ')[0] === args[at]) && !existsSync(args[at] ?? '')) {
    const { name, rest } = route(args.slice(at), table);
    return { name, rest: [...args.slice(0, at), ...rest] };
  }
  const subcommands = names.filter((name) => name.startsWith(`${word} `));
  if (subcommands.length > 0) throw usageError(`Choose one of: ${subcommands.join(', ')}.`);
  if (/^[a-z]{2,12}$/i.test(word) && !existsSync(word)) {
    const meant = names
      .map((name) => name.split(' ')[0] ?? '')
      .find((name) => distance(word.toLowerCase(), name) <= (name.length > 4 ? 2 : 1));
    const advice = meant ? `Did you mean "${meant}"?` : 'See sitesift --help.';
    if (!isBareHost(word)) throw usageError(`"${word}" is not a command or a file. ${advice}`);
  }
  return { name: DEFAULT_COMMAND, rest: args };
}
