import type { Failure } from '../core/index.js';
import type { ResultOf, Values } from '../operations/index.js';
import type { FunctionName, OptionsFor } from './functions.js';
import { hitsOf, resultsOf, toText } from './results.js';

export type Library = ResultOf<'docs list'>;
export type Answer = ResultOf<'docs ask'>;
type Names = string | URL | readonly (string | URL)[];

async function change(name: FunctionName, given: Values, options: unknown) {
  const { items, failures } = await resultsOf<Library>({ name, given, options, unheard: 'failures are returned' });
  return { libraries: items, failures };
}

/** The shelf: libraries' docs by name and version, shared by the user's projects. */
export const docs = {
  /** Without a name, it adds the project's dependencies. */
  add: (
    libraries?: Names,
    options: OptionsFor<'docs.add', 'libraries'> = {},
  ): Promise<{ libraries: Library[]; failures: Failure[] }> =>
    change('docs.add', { libraries: toText(libraries) }, options),
  sync: (options: OptionsFor<'docs.sync'> = {}): Promise<{ libraries: Library[]; failures: Failure[] }> =>
    change('docs.sync', {}, options),
  list: async (options: OptionsFor<'docs.list'> = {}): Promise<Library[]> =>
    (await change('docs.list', {}, options)).libraries,
  remove: async (libraries: Names, options: OptionsFor<'docs.remove', 'libraries'> = {}): Promise<Library[]> =>
    (await change('docs.remove', { libraries: toText(libraries) }, options)).libraries,
  /** The best passages for a question, or none. The library is added if the shelf lacks it. */
  ask: (
    library: string,
    question: string,
    options: OptionsFor<'docs.ask', 'library' | 'question'> = {},
  ): Promise<Answer[]> => hitsOf({ name: 'docs.ask', given: { library, question }, options }),
};
