import { type Json, type JsonObject, option, usageError } from '../../core/index.js';
import { asObject, type Mode } from '../../scrape/index.js';
import { AtomicFile } from '../../store/index.js';
import { flatRow, openTable, tableFormatOf, tableWriter } from '../../tabular/index.js';
import type { Context } from '../operation.js';
import type { ExtractInput } from './definition.js';

export interface Output {
  add(row: Json): Promise<void>;
  /** Without `keep`, an existing file stays as it was. */
  close(keep: boolean, ending?: Ending): Promise<void>;
}

interface Ending {
  /** Writes a single row as itself, not in a list. */
  isAlone?: boolean;
  /** In place of the file that was opened. */
  path?: string;
}

type Write = (row: Json, text: string) => Promise<void>;

/** Each row is held until the next, so that the last can carry the closing bracket. */
function jsonOutput(write: Write): Output {
  let held: { row: Json; lead: string } | undefined;
  return {
    async add(row) {
      const previous = held;
      held = { row, lead: previous ? '' : '[\n' };
      if (previous) await write(previous.row, `${previous.lead}${JSON.stringify(previous.row)},\n`);
    },
    async close(_keep, { isAlone } = {}) {
      if (held)
        await write(
          held.row,
          isAlone && held.lead
            ? `${JSON.stringify(held.row, null, 2)}\n`
            : `${held.lead}${JSON.stringify(held.row)}\n]\n`,
        );
    },
  };
}

const linesOutput = (write: Write): Output => ({
  add: (row) => write(row, `${JSON.stringify(row)}\n`),
  close: async () => undefined,
});

async function toJsonFile(path: string, create: (write: Write) => Output): Promise<Output> {
  const file = await AtomicFile.create(path);
  const output = create((_row, text) => file.write(text));
  return {
    add: output.add,
    async close(keep, ending) {
      if (keep) await output.close(keep, ending);
      await (keep ? file.commit(ending?.path) : file.discard());
    },
  };
}

/** Lines wait until the end, when all columns are known. */
function printedTable(format: 'csv' | 'tsv', context: Context<Json>): Output {
  const lines: JsonObject[] = [];
  return {
    add: async (line) => void lines.push(asObject(line)),
    async close() {
      const columns = [...new Set(lines.flatMap(Object.keys))];
      let index = 0;
      const writer = tableWriter(format, (text) => context.emit(lines[index++] ?? {}, text), { columns });
      for (const line of lines) await writer.add(line);
    },
  };
}

export async function openOutput(
  { output, format: given, json }: ExtractInput,
  mode: Mode,
  context: Context<Json>,
): Promise<Output> {
  const path = output === '-' ? undefined : output;
  const format = given ?? (path && tableFormatOf(path)) ?? (json ? 'ndjson' : path ? undefined : 'json');
  if (!format)
    throw usageError(
      `Cannot tell a format from ${path}. End it in .json, .ndjson, .csv, .tsv or .xlsx, or pass ${option('format')}.`,
    );
  if (format === 'json' || format === 'ndjson') {
    const create = format === 'json' ? jsonOutput : linesOutput;
    return path ? toJsonFile(path, create) : create(context.emit);
  }
  if (!path && format === 'xlsx') throw usageError(`A workbook needs a file. Add ${option('output')} data.xlsx.`);
  const table = path
    ? await openTable(path, { format, warn: context.warn })
    : printedTable(format as 'csv' | 'tsv', context);
  return {
    async add(row) {
      for (const line of mode.toLines?.(asObject(row)) ?? [asObject(row)]) await table.add(flatRow(line));
    },
    close: (keep, ending) => table.close(keep, ending?.path),
  };
}
