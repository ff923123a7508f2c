import { spellOptions } from '../../src/core/index.js';
import { callFields, fetchPageFields, spiderFields } from '../../src/library/fields.js';
import { FUNCTIONS } from '../../src/library/functions.js';
import { fieldsWith } from '../../src/library/options.js';
import { OPERATIONS } from '../../src/operations/index.js';

const HEADING = '\n## Options\n';
// An option that this many functions have, with the same meaning, is listed once.
const SHARED_BY = 4;

function typeOf({ choices, type, isList, name }) {
  if (/^on[A-Z]/.test(name)) return 'function';
  if (name === 'signal') return 'AbortSignal';
  if (/^(steps|regexes)$/.test(name)) return isList ? 'objects' : 'object';
  const one = choices?.join(', ') ?? (name === 'delay' ? 'number' : type);
  return isList ? `list of ${one}` : one;
}

function rowOf(field) {
  const { name, description, fallback, type, value } = field;
  const text = spellOptions(description).replace(/; repeat(able| it.*)$/, '');
  const meaning = type === 'boolean' && fallback === true ? `If false: ${text[0].toLowerCase()}${text.slice(1)}` : text;
  const usual = typeof fallback === 'number' || typeof fallback === 'string' ? ` (default: ${fallback})` : '';
  return `| \`${name}\` | ${typeOf(field)} | ${meaning.replace(/[|<*]/g, '\\$&')}${value === 'seconds' ? ', in seconds' : ''}${usual} |`;
}

const tableOf = (rows) =>
  rows.length > 0 ? [['| option | type | meaning |', '| --- | --- | --- |', ...rows].join('\n')] : [];

/** The text of docs/library.md: what was written above its options, and then those. */
export async function libraryReference(page) {
  const functions = await Promise.all(
    Object.entries(FUNCTIONS).map(async ([name, { operation, omits = [], adds }]) => {
      const fields = fieldsWith((await OPERATIONS[operation]()).operation.input.shape, adds);
      const isOption = (one) => (!one.positional || (name === 'search' && one.name === 'dir')) && one.name !== 'json';
      return [`${name}()`, fields.filter((one) => isOption(one) && !omits.includes(one.name))];
    }),
  );
  functions.push(['fetchPage()', fieldsWith(fetchPageFields)], ['Spider', fieldsWith(spiderFields)]);
  const tables = functions.map(([name, fields]) => ({
    name,
    fields: fields.filter((one) => !(one.name in callFields)),
  }));
  const counts = new Map();
  for (const row of tables.flatMap(({ fields }) => fields.map(rowOf))) counts.set(row, (counts.get(row) ?? 0) + 1);
  const isShared = (field) => counts.get(rowOf(field)) >= SHARED_BY;
  const blocks = [
    'This part is generated from the definitions of the operations. Every asynchronous function takes these options.',
    ...tableOf(fieldsWith().map(rowOf)),
    ...tables.flatMap(({ name, fields }) => {
      const shared = fields.filter(isShared).map((one) => `\`${one.name}\``);
      if (fields.length === 0) return [];
      const own = tableOf(fields.filter((one) => !isShared(one)).map(rowOf));
      return [
        `### ${name}`,
        ...own,
        ...(shared.length > 0 ? [`[Shared options](#shared-options): ${shared.join(', ')}.`] : []),
      ];
    }),
    '### Shared options',
    ...tableOf([...new Set(tables.flatMap(({ fields }) => fields.filter(isShared).map(rowOf)))]),
  ];
  return `${page.split(HEADING)[0]}${HEADING}\n${blocks.join('\n\n')}\n`;
}
