import { existsSync } from 'node:fs';
import { isBareHost, nearestWord, usageError } from '../core/index.js';
import type { OperationTable } from '../operations/index.js';

const DEFAULT_COMMAND = 'read';
const SWITCHES = /^(-[qv]|--(quiet|verbose|json|allow-private))$/;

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
    const meant = nearestWord(
      word,
      names.map((name) => name.split(' ')[0] ?? ''),
    );
    const advice = meant ? `Did you mean "${meant}"?` : 'See sitesift --help.';
    if (!isBareHost(word)) throw usageError(`"${word}" is not a command or a file. ${advice}`);
  }
  return { name: DEFAULT_COMMAND, rest: args };
}
