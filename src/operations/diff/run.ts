import { type Json, type JsonObject, option, squash, usageError } from '../../core/index.js';
import { type Change, compareRuns, parseRun } from '../../diff/index.js';
import { readLocal } from '../../read/index.js';
import { writeAtomically } from '../../store/index.js';
import { cellText, type Table, tableFormatOf, writeTable } from '../../tabular/index.js';
import { refuseDocumentEnding } from '../endings.js';
import type { Run } from '../operation.js';
import type { DiffInput } from './definition.js';

const MARKS = { added: '+', opened: '+ opened:', removed: '-', closed: '- closed:', changed: '~' };
const COLUMNS = ['change', 'key', 'field', 'old', 'new'];

const shown = (value: Json): string => squash(cellText(value)) || '(none)';

function toText({ change, key, fields }: Change): string {
  const details = fields.map((one) => `    ${squash(one.field)}: ${shown(one.old)} -> ${shown(one.new)}\n`);
  return `${MARKS[change]} ${squash(key)}\n${details.join('')}`;
}

const toJsonLine = (change: Change): string => `${JSON.stringify(change)}\n`;

/** A spreadsheet gets a row for each field that changed. */
const toCells = ({ change, key, fields }: Change): JsonObject[] =>
  fields.length > 0 ? fields.map((field) => ({ change, key, ...field })) : [{ change, key }];

function summarise(changes: Change[], key: string[] | undefined): string {
  const counts = Object.keys(MARKS).flatMap((kind) => {
    const count = changes.filter(({ change }) => change === kind).length;
    return count > 0 ? `${count} ${kind}` : [];
  });
  if (counts.length === 0) return 'No changes.';
  const basis = key?.length ? `by ${key.join(' and ')}` : 'by their whole content';
  return `${counts.join(', ')}.${key ? ` Records were matched ${basis}; ${option('keys')} chooses the field.` : ''}`;
}

export const run: Run<DiffInput, Change> = async (input, context) => {
  const { output = '-', json, maxBytes } = input;
  refuseDocumentEnding(output, '.txt, .csv, .xlsx, .json or .ndjson');
  if (input.old === '-' && input.new === '-') throw usageError('Only one of the two files can be standard input.');
  async function read(side: 'old' | 'new'): Promise<Table> {
    const source = input[side];
    const { bytes, name } =
      typeof source === 'string'
        ? await readLocal(source, maxBytes, context)
        : { bytes: Buffer.from(JSON.stringify(source)), name: option(side) };
    const table = await parseRun(bytes, name, {
      maxBytes,
      warn: context.warn,
      encoding: typeof source === 'string' ? input.encoding : undefined,
    });
    if (table.rows.length === 0) context.warn(`${name} holds no record. If its run failed, this comparison misleads.`);
    return table;
  }
  const { changes, key } = await compareRuns(await read('old'), await read('new'), input.keys);

  const format = tableFormatOf(output);
  const present = json ? toJsonLine : toText;
  if (output === '-') for (const change of changes) await context.emit(change, present(change));
  else if (format === 'json' || format === 'ndjson') await writeTable(output, changes);
  else if (format)
    await writeTable(output, changes.flatMap(toCells), { columns: COLUMNS, textColumns: COLUMNS, warn: context.warn });
  else await writeAtomically(output, changes.map(present).join(''));
  if (output !== '-') for (const change of changes) await context.observe?.(change);
  return { status: 'done', summary: summarise(changes, input.keys ? undefined : key) };
};
