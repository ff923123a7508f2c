import type { Json } from '../../core/index.js';
import { scrape } from '../../scrape/index.js';
import { partialPathOf } from '../../store/index.js';
import { isToFile } from '../endings.js';
import type { Run } from '../operation.js';
import type { ExtractInput } from './definition.js';
import { openOutput } from './output.js';

export const run: Run<ExtractInput, Json> = (input, context) =>
  scrape(input, context, async (mode) => {
    const output = await openOutput(input, mode, context);
    const path = isToFile(input.output) ? input.output : undefined;
    return {
      path,
      close: output.close,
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
