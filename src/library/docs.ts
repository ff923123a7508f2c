import type { Failure } from '../core/index.js';
import type { ResultOf } from '../operations/index.js';
import type { OptionsFor } from './functions.js';
import { collect, hitsOf, resultsOf, toText } from './results.js';

export interface SkillOptions extends OptionsFor<'skill', 'source'> {}
export interface SearchOptions extends OptionsFor<'search', 'query'> {}

export interface SkillResult extends Omit<ResultOf<'skill'>, 'path'> {
  dir: string;
  /** Every folder that was written, which is more than one when it is installed for several agents. */
  dirs: string[];
  failures: Failure[];
}
export type SearchHit = ResultOf<'search'>;

/** Turns a documentation site, a git repository or a folder into an agent skill. */
export async function skill(source: string | URL, options: SkillOptions = {}): Promise<SkillResult> {
  const call = { name: 'skill', given: { source: toText(source) }, options, unheard: 'failures are returned' } as const;
  const { items, failures } = await resultsOf<ResultOf<'skill'>>(call);
  const { path: dir, ...made } = items[0] as ResultOf<'skill'>;
  return { dir, ...made, dirs: items.map(({ path }) => path), failures };
}

/** What is wrong with a skill. A valid one has no finding of the level `error`. */
export const checkSkill = async (dir: string, options: OptionsFor<'checkSkill', 'dir'> = {}) =>
  (await collect<ResultOf<'skill check'>>({ name: 'checkSkill', given: { dir }, options })).items;

/** The best passages for a question, or none. */
export const search = (query: string, options: SearchOptions = {}): Promise<SearchHit[]> =>
  hitsOf({ name: 'search', given: { query }, options });
