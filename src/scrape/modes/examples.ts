import { type Examples, learnSchema, parseSchema, toSchemaFile } from '../../extract/index.js';
import { writeAtomically } from '../../store/index.js';
import type { Mode, Tools } from './mode.js';
import { schemaMode } from './schemas.js';

/** Learns a schema from the first pages that were named, and reads every page with it. */
export function examplesMode(examples: Examples, savePath: string | undefined, tools: Tools): Mode {
  let learnt: Mode | undefined;
  const values = Object.values(examples).flat();
  return {
    nothing: 'No field that was learned matched.',
    async study(pages) {
      const { schema, doubts } = tools.guard(() => learnSchema(pages, examples));
      for (const doubt of doubts) tools.context.warn(doubt);
      tools.context.detail(`Learned: ${JSON.stringify(schema)}`);
      if (savePath) await writeAtomically(savePath, toSchemaFile(schema));
      learnt = schemaMode(parseSchema(schema), tools);
    },
    isEnough: (page) => learnt?.isEnough?.(page) ?? values.every((value) => page.text.includes(value)),
    extract: (fetched) => learnt?.extract(fetched) ?? [],
    report() {
      const { notes = [], ...rest } = learnt?.report?.() ?? {};
      return { ...rest, notes: [...notes, ...(learnt && savePath ? [`Saved the schema to ${savePath}.`] : [])] };
    },
  };
}
