import { describeValue, option, usageError, warnOfUnknownOption } from '../core/index.js';
import type { ConvertOptions } from './convert.js';
import type { RetrievalOptions } from './sections/index.js';

type Checked = ConvertOptions & RetrievalOptions;
type Expectation = [says: string, fits: (value: unknown) => boolean, isList?: true];

/** What `convert` takes. */
export interface GivenOptions extends Omit<Checked, 'url' | 'select' | 'remove'> {
  /** The page's address. Relative links start from it. */
  url?: string | URL;
  /** Keep exactly what these CSS selectors match, in place of the main content. */
  select?: string | readonly string[];
  /** Leave out what these CSS selectors match. */
  remove?: string | readonly string[];
}

const isText = (value: unknown): boolean => typeof value === 'string';
const oneOf = (...choices: unknown[]): Expectation => [
  `one of ${choices.join(', ')}`,
  (value) => choices.includes(value),
];
const SWITCH: Expectation = ['true or false', (value) => typeof value === 'boolean'];
const COUNT: Expectation = ['a whole number above 0', (value) => Number.isInteger(value) && Number(value) > 0];
const [FORMATS, isFormat] = oneOf('text', 'html', 'raw');

/** These repeat the fields of `read`, whose library would treble the size of `sitesift/convert`. */
const EXPECTED: Record<keyof Checked, Expectation> = {
  url: ['a URL', (value) => isText(value) || value instanceof URL],
  select: ['text', isText, true],
  remove: ['text', isText, true],
  full: SWITCH,
  keep: oneOf('less', 'normal', 'more'),
  explain: SWITCH,
  metaTags: SWITCH,
  images: SWITCH,
  links: SWITCH,
  formats: [FORMATS, isFormat, true],
  query: ['text', isText],
  maxTokens: COUNT,
  chunks: SWITCH,
  chunkTokens: COUNT,
  chunkOverlap: ['a whole number', (value) => Number.isInteger(value) && Number(value) >= 0],
  linkStyle: oneOf('inline', 'reference'),
};

export function checkConvertOptions(options: GivenOptions): Checked {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || value === null) continue;
    if (!Object.hasOwn(EXPECTED, name)) {
      warnOfUnknownOption('convert()', name, Object.keys(EXPECTED));
      continue;
    }
    const [says, fits, isList] = EXPECTED[name as keyof Checked];
    if (!(isList ? [value].flat() : [value]).every(fits))
      throw usageError(`${option(name)} must be ${says}, not ${describeValue(value)}.`);
  }
  const { url, select, remove, formats } = options;
  const joined = (selectors: GivenOptions['select']) => [selectors ?? []].flat().join(', ') || undefined;
  return {
    ...options,
    url: url?.toString(),
    select: joined(select),
    remove: joined(remove),
    formats: formats && [formats].flat(),
  };
}
