import { Argument, Command, Option } from 'commander';
import { type Field, fieldsOf, type Operation } from '../operations/index.js';

export interface Given {
  /** The values on the command line, still as text, by field name. */
  values: Map<string, unknown>;
  quiet: boolean;
  verbose: boolean;
}

/** How a message names a field. */
export const labelOf = (field: Field): string =>
  field.positional ? `<${field.value ?? field.flag}>` : `--${field.flag}`;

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

/** Derives a command, with its flags and help, from an operation. */
export function toCommand(name: string, operation: Operation): Command {
  const examples = operation.examples.map((example) => `  sitesift ${example}`).join('\n');
  const command = new Command(`sitesift ${name}`)
    .addHelpText('before', `${operation.description}\n\nExamples:\n${examples}\n`)
    .helpOption('-h, --help', 'Show this help')
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  for (const field of fieldsOf(operation)) {
    const label = `${field.value ?? field.flag}${field.isList ? '...' : ''}`;
    if (field.positional)
      command.addArgument(new Argument(field.isRequired ? `<${label}>` : `[${label}]`, helpOf(field)));
    else for (const option of optionsOf(field)) command.addOption(option);
  }
  return command
    .option('-q, --quiet', 'Show only errors on standard error')
    .option('-v, --verbose', 'Show each step on standard error');
}

export function parseArguments(name: string, operation: Operation, args: string[]): Given {
  const command = toCommand(name, operation).parse(args, { from: 'user' });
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
