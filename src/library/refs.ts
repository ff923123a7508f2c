import type { ResultOf, Values } from '../operations/index.js';
import type { FunctionName, OptionsFor } from './functions.js';
import { resultsOf, toText } from './results.js';

export type Reference = ResultOf<'refs list'>;

const run = async <Item = Reference>(name: FunctionName, given: Values, options: unknown): Promise<Item[]> =>
  (await resultsOf<Item>({ name, given, options })).items;

/** Pages that are kept for later. An `id` is a reference's id or its URL. */
export const refs = {
  save: (
    urls: string | URL | readonly (string | URL)[],
    options: OptionsFor<'refs.save', 'sources'> = {},
  ): Promise<Reference[]> => run('refs.save', { sources: toText(urls), save: true }, options),
  list: (options: OptionsFor<'refs.list'> = {}): Promise<Reference[]> => run('refs.list', {}, options),
  show: async (id: string, options: OptionsFor<'refs.show', 'id'> = {}): Promise<ResultOf<'refs show'>> =>
    (await run<ResultOf<'refs show'>>('refs.show', { id }, options))[0] as ResultOf<'refs show'>,
  links: (id: string, options: OptionsFor<'refs.links', 'id'> = {}): Promise<ResultOf<'refs links'>[]> =>
    run('refs.links', { id }, options),
  fetchLinks: (id: string, options: OptionsFor<'refs.fetchLinks', 'id'> = {}): Promise<Reference[]> =>
    run('refs.fetchLinks', { id }, options),
  promote: (ids: string | readonly string[], options: OptionsFor<'refs.promote', 'ids'> = {}): Promise<Reference[]> =>
    run('refs.promote', { ids }, options),
  delete: (ids: string | readonly string[], options: OptionsFor<'refs.delete', 'ids'> = {}): Promise<Reference[]> =>
    run('refs.delete', { ids }, options),
};
