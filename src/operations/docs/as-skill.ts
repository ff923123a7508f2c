import { oneOfEach, requireNamed, toDocs, warningAbout } from '../../shelf/index.js';
import type { Docs } from '../../skill/index.js';
import type { Context } from '../operation.js';
import { openShelf } from './list.js';

/** The pages of a library on the shelf, at the project's version, for a skill. */
export async function docsOf(library: string, context: Context<never>): Promise<Docs> {
  const shelf = await openShelf({}, context);
  const [choice] = await oneOfEach(requireNamed(library, shelf), shelf);
  const { entry } = choice as NonNullable<typeof choice>;
  const warning = choice && warningAbout(choice);
  if (warning) context.warn(warning);
  return toDocs(entry);
}
