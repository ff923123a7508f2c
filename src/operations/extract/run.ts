import type { Json } from '../../core/index.js';
import { scrape } from '../../scrape/index.js';
import { partialPathOf, resultPathOf } from '../../store/index.js';
import { isToFile, whyBeside } from '../endings.js';
import type { Run } from '../operation.js';
import type { ExtractInput } from './definition.js';
import { openOutput } from './output.js';

export const run: Run<ExtractInput, Json> = (input, context) =>
  scrape(input, context, async (mode) => {
    const output = await openOutput(input, mode, context);
    const path = isToFile(input.output) ? input.output : undefined;
    return {
      async close(keep, { isAlone, isWhole }) {
        const written = keep && path ? await resultPathOf(path, isWhole) : undefined;
        await output.close(keep, { isAlone, path: written === path ? undefined : written });
        return { path: written, note: path && written && whyBeside(path, written) };
      },
      async add(row) {
        await output.add(row);
        if (path) await context.observe?.(row);
      },
      async abandon(keep) {
        const partial = keep && path ? await partialPathOf(path) : undefined;
        await output.close(keep, { path: partial });
        return partial;
      },
    };
  });
