import { convert } from '../../content/index.js';
import { isJsonObject, type Json, type JsonObject, plural, SitesiftError, tryParseJson } from '../../core/index.js';
import { fencedCode } from '../../markdown/index.js';
import type { Reading } from '../sites/reading.js';
import { readMyst, readRst, toReading } from './index.js';
import type { Surroundings } from './surroundings.js';
import { joinBlocks } from './write.js';

const MOST_OUTPUT_LINES = 100;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours
const COLOURS = /\x1b\[[\d;]*[a-z]/gi;
const EMBEDDED_PICTURE = /!\[([^\]\n]*)\]\((?:attachment|data):[^)]*\)/g;

const fieldsOf = (value: Json | undefined): JsonObject => (isJsonObject(value) ? value : {});
const itemsOf = (value: Json | undefined): JsonObject[] => (Array.isArray(value) ? value.map(fieldsOf) : []);
/** A text is stored whole, or as a list of its lines. */
const textOf = (value: Json | undefined): string => [value ?? []].flat().join('').trimEnd();

/** A Jupyter notebook: its text, its code, and the outputs that were saved with it. */
export async function readNotebook(text: string, name: string, surroundings?: Surroundings): Promise<Reading> {
  const notebook = fieldsOf(tryParseJson(text));
  const cells = notebook.cells ?? itemsOf(notebook.worksheets)[0]?.cells;
  if (!Array.isArray(cells)) throw new SitesiftError('NOT_JSON', `${name} is no notebook, or is cut short.`);
  const { language_info: info, kernelspec } = fieldsOf(notebook.metadata);
  const language = textOf(fieldsOf(info).name ?? fieldsOf(kernelspec).language ?? 'python');
  const missing: string[] = [];
  let [pictures, shortened] = [0, 0];

  function printed(output: string): string {
    // A progress bar writes its line again and again.
    const lines = output
      .replace(COLOURS, '')
      .split(/\r?\n/)
      .map((line) => line.slice(line.lastIndexOf('\r') + 1));
    if (lines.length > MOST_OUTPUT_LINES) {
      shortened++;
      lines.splice(
        MOST_OUTPUT_LINES / 2,
        lines.length - MOST_OUTPUT_LINES,
        `… ${lines.length - MOST_OUTPUT_LINES} more lines …`,
      );
    }
    return output ? fencedCode(lines.join('\n'), 'text') : '';
  }
  function writeOutput(output: JsonObject): string {
    if (output.ename) return printed(`${output.ename}: ${output.evalue}`);
    const data = fieldsOf(output.data);
    if (output.png || Object.keys(data).some((type) => type.startsWith('image/'))) {
      pictures++;
      return '*(A picture)*';
    }
    const html = data['text/html'] && convert(textOf(data['text/html']), { full: true }).markdown;
    return (
      textOf(data['text/markdown'] ?? data['text/latex']) ||
      textOf(html) ||
      printed(textOf(data['text/plain'] ?? output.text))
    );
  }

  const blocks: string[] = [];
  for (const cell of itemsOf(cells)) {
    const source = textOf(cell.source ?? cell.input);
    if (cell.cell_type === 'code')
      blocks.push(source && fencedCode(source, language), ...itemsOf(cell.outputs).map(writeOutput));
    else if (cell.cell_type === 'heading') blocks.push(`${'#'.repeat(Math.min(6, Number(cell.level) || 1))} ${source}`);
    else {
      const isRst = /restructured/.test(textOf(fieldsOf(cell.metadata).raw_mimetype));
      const prose = source.replace(EMBEDDED_PICTURE, (_all, alt) => `*(Picture ${++pictures}${alt && `: ${alt}`})*`);
      const reading = isRst ? readRst(source, surroundings) : await readMyst(prose, surroundings);
      blocks.push(reading.markdown ?? '');
      missing.push(...(reading.missing ?? []));
    }
  }
  if (pictures > 0) missing.push(`Left out: ${plural(pictures, 'picture')} stored in the notebook.`);
  if (shortened > 0) missing.push(`Shortened: ${plural(shortened, 'output')} of more than ${MOST_OUTPUT_LINES} lines.`);
  return toReading(joinBlocks(blocks), missing);
}
