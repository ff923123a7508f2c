import type { FieldsOf, OperationName, OptionsOf } from '../operations/index.js';
import { accessFields, type callFields, crawlingFields, readFields, resumeFields, siteFields } from './fields.js';

interface Offer {
  operation: OperationName;
  /** The operation's fields that the function does not take, beside its arguments and `json`. */
  omits?: readonly string[];
  /** Its further options. */
  adds?: object;
  /** What to say about an option that it lacks. */
  advice?: Record<string, string>;
}

const resumableFields = { ...siteFields, ...resumeFields };
const MIRROR_ONLY = ['output', 'singleFile', 'siteMarkdown', 'accept', 'media', 'maxMediaBytes'] as const;
const DETACHED_ONLY = ['detach', 'maxUncollectedBytes'] as const;
const AUDIT_ONLY = ['compare', 'columns', 'sheets', 'fields', 'strict'] as const;
const toAll = (names: readonly string[], advice: string) => Object.fromEntries(names.map((name) => [name, advice]));

/** Each function of the library that runs an operation. Its options are that operation's fields. */
export const FUNCTIONS = {
  read: {
    operation: 'read',
    omits: ['input', 'outputDir', 'property', 'save', 'note', 'refsDir', 'docsDir'],
    adds: readFields,
    advice: { save: 'Use refs.save().' },
  },
  map: { operation: 'map', adds: resumableFields },
  crawl: {
    operation: 'crawl',
    omits: [...MIRROR_ONLY, ...DETACHED_ONLY],
    adds: crawlingFields,
    advice: { ...toAll(MIRROR_ONLY, 'To write a folder, use mirror().'), ...toAll(DETACHED_ONLY, 'Use jobs.start().') },
  },
  mirror: {
    operation: 'crawl',
    omits: DETACHED_ONLY,
    adds: siteFields,
    advice: toAll(DETACHED_ONLY, 'Use jobs.start().'),
  },
  sync: { operation: 'sync', omits: ['check'], adds: siteFields, advice: { check: 'Use `dryRun`.' } },
  skill: { operation: 'skill', adds: siteFields },
  checkSkill: { operation: 'skill check' },
  search: { operation: 'search' },
  extract: { operation: 'extract', adds: resumableFields },
  places: { operation: 'places', omits: AUDIT_ONLY, adds: resumableFields, advice: toAll(AUDIT_ONLY, 'Use audit().') },
  audit: { operation: 'places', adds: resumableFields },
  diff: { operation: 'diff' },
  'jobs.start': { operation: 'crawl', omits: ['detach', 'output', 'accept', 'query'], adds: siteFields },
  'jobs.list': { operation: 'jobs list' },
  'jobs.collect': { operation: 'jobs collect', omits: ['output'], advice: { output: 'Use jobs.mirror().' } },
  'jobs.mirror': { operation: 'jobs collect' },
  'jobs.cancel': { operation: 'jobs cancel' },
  'refs.save': {
    operation: 'read',
    omits: ['save', 'output', 'outputDir', 'layout', 'format', 'property', 'media'],
    adds: accessFields,
  },
  'docs.add': { operation: 'docs add' },
  'docs.ask': { operation: 'docs ask' },
  'docs.list': { operation: 'docs list' },
  'docs.sync': { operation: 'docs sync' },
  'docs.remove': { operation: 'docs remove' },
  'refs.list': { operation: 'refs list' },
  'refs.show': { operation: 'refs show' },
  'refs.links': { operation: 'refs links' },
  'refs.fetchLinks': { operation: 'refs fetch-links', adds: accessFields },
  'refs.promote': { operation: 'refs promote' },
  'refs.delete': { operation: 'refs delete' },
} as const satisfies Record<string, Offer>;

export type FunctionName = keyof typeof FUNCTIONS;

export const offerOf = (name: FunctionName): Offer => FUNCTIONS[name];

type Own<Name extends FunctionName> = (typeof FUNCTIONS)[Name];
type Omitted<Name extends FunctionName> =
  Own<Name> extends { omits: readonly (infer Key extends string)[] } ? Key : never;
type Added<Name extends FunctionName> = Own<Name> extends { adds: infer Fields } ? Fields : unknown;

/** The options of a function whose arguments give the fields named `Arguments`. */
export type OptionsFor<Name extends FunctionName, Arguments extends string = never> = OptionsOf<
  Omit<FieldsOf<Own<Name>['operation']>, Omitted<Name> | Arguments | 'json' | keyof Added<Name>> &
    Added<Name> &
    typeof callFields
>;
