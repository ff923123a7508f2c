import { Argument, Command, CommanderError, Option } from 'commander';
import { type Spelling, spellOptions, usageError } from '../core/index.js';
import { type Field, fieldsOf, GROUPS, type Operation, toKebabCase } from '../operations/index.js';

const HELP_WIDTH = 120;

export interface Given {
  /** The values on the command line, still as text, by field name. */
  values: Map<string, unknown>;
  quiet: boolean;
  verbose: boolean;
}

/** How a message names a field. */
export const labelOf = (field: Field): string =>
  field.positional ? `<${field.value ?? field.flag}>` : `--${field.flag}`;

/** Names an option by its flag. Everyone knows -o and -H by their letters. */
export const flagSpelling =
  (fields: Field[]): Spelling =>
  ({ name, value }) => {
    const field = fields.find((one) => one.name === name);
    if (value === false) return `--no-${field?.flag ?? toKebabCase(name)}`;
    const label = !field
      ? `--${toKebabCase(name)}`
      : /[oH]/.test(field.short ?? '')
        ? `-${field.short}`
        : labelOf(field);
    return value === undefined ? label : `${label} ${value}`;
  };

function helpOf({ description, choices, fallback, type, isList }: Field): string {
  const hasDefault = fallback !== undefined && type !== 'boolean' && !isList;
  return `${description}${choices ? `: ${choices.join(', ')}` : ''}${hasDefault ? ` (default: ${fallback})` : ''}`;
}

function optionsOf(field: Field): Option[] {
  if (field.flagless) return [];
  const { flag, short, type, isList, fallback } = field;
  const prefix = short ? `-${short}, ` : '';
  if (type === 'boolean') {
    // The form that repeats the default is there to overrule a setting.
    const [shown, hidden] = fallback === true ? [`--no-${flag}`, `--${flag}`] : [`--${flag}`, `--no-${flag}`];
    const options = [
      new Option(prefix + shown, helpOf(field)),
      ...(field.setting ? [new Option(hidden).hideHelp()] : []),
    ];
    return options.sort((a, b) => Number(a.negate) - Number(b.negate));
  }
  const value = `${field.value ?? (type === 'number' ? 'n' : 'name')}${field.variadic ? '...' : ''}`;
  const option = new Option(`${prefix}--${flag} <${value}>`, helpOf(field));
  return [isList ? option.argParser((value, earlier: string[] = []) => [...earlier, value]) : option];
}

const rankOf = ({ group }: Field): number => (group ? GROUPS.indexOf(group) : -1);

/** Derives a command, with its flags and help, from an operation. */
export function toCommand(name: string, operation: Operation): Command {
  const examples = operation.examples.map((example) => `  sitesift ${example}`).join('\n');
  const command = new Command(`sitesift ${name}`)
    .addHelpText('before', `${operation.description}\n\nExamples:\n${examples}\n`)
    .configureOutput({ outputError: () => undefined, getOutHelpWidth: () => process.stdout.columns || HELP_WIDTH })
    .exitOverride();
  const fields = fieldsOf(operation).sort((a, b) => rankOf(a) - rankOf(b));
  for (const marked of fields) {
    const field = { ...marked, description: spellOptions(marked.description, flagSpelling(fields)) };
    const label = `${field.value ?? field.flag}${field.isList ? '...' : ''}`;
    if (field.positional)
      command.addArgument(new Argument(field.isRequired ? `<${label}>` : `[${label}]`, helpOf(field)));
    else for (const option of optionsOf(field)) command.addOption(option.helpGroup(`${field.group ?? 'Options'}:`));
  }
  return command
    .optionsGroup('Messages:')
    .option('-q, --quiet', 'Show only errors on standard error')
    .option('-v, --verbose', 'Show each step on standard error')
    .helpOption('-h, --help', 'Show this help');
}

/** Words a parser's complaint as our other errors are, with the next step. */
function explain({ code, message }: CommanderError, name: string, { examples }: Operation): string {
  const [said = '', hint] = message.replace(/^error: (.)/, (_all, first: string) => first.toUpperCase()).split('\n');
  const example = `For example: sitesift ${examples[0]}`;
  if (code === 'commander.excessArguments') return `Too many arguments. Put text with spaces in quotes. ${example}`;
  if (code === 'commander.missingArgument') return `${said}. ${example}`;
  return `${said}. ${hint?.slice(1, -1) ?? `See sitesift ${name} --help.`}`;
}

export function parseArguments(name: string, operation: Operation, args: string[]): Given {
  const command = toCommand(name, operation);
  try {
    command.parse(args, { from: 'user' });
  } catch (error) {
    throw error instanceof CommanderError && error.exitCode !== 0 ? usageError(explain(error, name, operation)) : error;
  }
  const fields = fieldsOf(operation);
  const values = new Map<string, unknown>();
  fields
    .filter((field) => field.positional)
    .forEach((field, index) => {
      const value: unknown = command.processedArgs[index];
      if (value !== undefined && !(Array.isArray(value) && value.length === 0)) values.set(field.name, value);
    });
  for (const field of fields.filter(({ positional }) => !positional)) {
    const key = new Option(`--${field.flag}`).attributeName();
    if (command.getOptionValueSource(key) === 'cli') values.set(field.name, command.getOptionValue(key));
  }
  return {
    values,
    quiet: command.getOptionValue('quiet') === true,
    verbose: command.getOptionValue('verbose') === true,
  };
}
