import { join } from 'node:path';
import { option } from '../../core/index.js';
import type { Hit } from '../../search/index.js';
import {
  type Choice,
  labelOf,
  namedIn,
  oneOfEach,
  requireNamed,
  sourceOfPage,
  warningAbout,
} from '../../shelf/index.js';
import { openShelf } from '../docs/list.js';
import type { Context } from '../operation.js';
import type { SearchInput } from './definition.js';

/** The libraries to search: all, and those that the caller or the question names, with the question for those. */
export async function chooseLibraries(input: SearchInput, context: Context<never>) {
  const shelf = await openShelf(input, context);
  const all = await oneOfEach(input.library ? requireNamed(input.library, shelf) : shelf.entries, shelf);
  const { choices, question } = namedIn(input.query, all);
  if (!input.library && choices.length > 0 && choices.length < all.length)
    context.note(
      `Searched ${choices.map(({ entry }) => labelOf(entry)).join(' and ')}, which the query names; ${option('library')} chooses another.`,
    );
  return { all, named: input.library ? all : choices, question };
}

/** What to say of the library that a hit is from, and a warning if that is not the project's version. */
export function originOf({ path, file }: Hit, choices: Choice[]) {
  const choice = choices.find(({ entry }) => join(entry.dir, file) === path);
  if (!choice) return undefined;
  const { entry } = choice;
  const isForVersion = sourceOfPage(entry, file)?.isForVersion ?? true;
  return {
    fields: { library: entry.name, version: entry.version, isForVersion },
    label: `${labelOf(entry)}${isForVersion ? '' : ' (may be for another version)'}`,
    warning: warningAbout(choice),
  };
}
