import type { Context, Outcome } from '../../operations/index.js';
import { fieldsOf } from '../../operations/index.js';
import { toCommand } from '../command.js';
import type { CompletionInput } from './definition.js';

interface Completion {
  name: string;
  /** What can follow the command: its subcommands, and the choices of its first argument. */
  words: string[];
  flags: { long: string; takesValue: boolean; choices: string[]; description: string }[];
}

async function describeCommands({ commands = {} }: Context<string>): Promise<Completion[]> {
  const names = Object.keys(commands);
  const after = (start: string) => [
    ...new Set(names.flatMap((name) => (name.startsWith(start) ? (name.slice(start.length).split(' ')[0] ?? []) : []))),
  ];
  const described = await Promise.all(
    Object.entries(commands).map(async ([name, load]) => {
      const { operation } = await load();
      const fields = fieldsOf(operation);
      const flags = toCommand(name, operation)
        .options.filter(({ hidden }) => !hidden)
        .map(({ long = '', required, description }) => ({
          long,
          takesValue: required,
          description,
          choices: fields.find(({ flag }) => `--${flag}` === long)?.choices ?? [],
        }));
      return {
        name,
        flags,
        words: [...after(`${name} `), ...(fields.find(({ positional }) => positional)?.choices ?? [])],
      };
    }),
  );
  const groups = after('')
    .filter((word) => !names.includes(word))
    .map((name) => ({ name, flags: [], words: after(`${name} `) }));
  const withoutCommand = {
    name: '',
    flags: described.find(({ name }) => name === 'read')?.flags ?? [],
    words: after(''),
  };
  // The longest name must be tried first.
  return [...described, ...groups, withoutCommand].sort((a, b) => b.name.length - a.name.length);
}

function toBash(commands: Completion[]): string {
  const cases = commands.map(({ name, words, flags }) => {
    const values = flags.flatMap(({ long, takesValue, choices }) =>
      takesValue ? `${long}) words='${choices.join(' ')}';;` : [],
    );
    const depth = name.split(' ').filter(Boolean).length + 1;
    return `    ${name ? `'${name} '*` : '*'})
      if [[ $word == -* ]]; then words='${flags.map(({ long }) => long).join(' ')}'
      elif ((COMP_CWORD == ${depth})); then words='${words.join(' ')}'
      else case $before in ${values.join(' ')} esac; fi;;`;
  });
  return `_sitesift() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} words= typed= i
  for ((i = 1; i < COMP_CWORD; i++)); do typed+="\${COMP_WORDS[i]} "; done
  case $typed in
${cases.join('\n')}
  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _sitesift sitesift
`;
}

function toFish(commands: Completion[]): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  const lines = commands.flatMap(({ name, words, flags }) => {
    const start = `complete -c sitesift -n ${quoted(`__sitesift_in "${name}"`)}`;
    return [
      ...(words.length > 0 ? [`${start} -a ${quoted(words.join(' '))}`] : []),
      ...flags.map(({ long, takesValue, choices, description }) => {
        const value = choices.length > 0 ? ` -x -a ${quoted(choices.join(' '))}` : takesValue ? ' -r' : '';
        return `${start} -l ${long.slice(2)}${value} -d ${quoted(description)}`;
      }),
    ];
  });
  return `function __sitesift_in
  set -l typed (commandline -opc)
  for name in ${commands.flatMap(({ name }) => (name ? quoted(name) : [])).join(' ')}
    if string match -q -- "$name *" "$typed[2..-1] "
      test "$name" = "$argv[1]"
      return
    end
  end
  test -z "$argv[1]"
end
${lines.join('\n')}
`;
}

export async function run({ shell }: CompletionInput, context: Context<string>): Promise<Outcome> {
  const commands = await describeCommands(context);
  const preamble = shell === 'zsh' ? 'autoload -U bashcompinit && bashcompinit\n' : '';
  const script = shell === 'fish' ? toFish(commands) : preamble + toBash(commands);
  await context.emit(script, script);
  return { status: 'done' };
}
