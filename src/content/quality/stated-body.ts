import {
  countWords,
  isJsonObject,
  type Json,
  type JsonObject,
  type Metadata,
  stringAt,
  tryParseJson,
} from '../../core/index.js';
import { decodeEntities, textContent } from '../../dom/index.js';
import { lettersOf } from '../clean/index.js';
import { Graph } from '../metadata/index.js';
import type { Payload } from '../payload/index.js';
import type { Survey } from '../survey.js';

/** A page's own text, as the data in its scripts has it. */
export interface StatedBody {
  /** HTML or plain text. */
  source: string;
  text: string;
  words: number;
  /** Whether it can stand for the page: it is neither for paying readers, nor in a form that only a script can show. */
  isUsable: boolean;
}

const BODY_KEY =
  /^(?:article_?|post_?)?(?:body|content|html|text|markdown|mdx|blocks)(?:_?(?:html|text|raw|rendered))?$/i;
const LOCK_KEY = /premium|paywall|locked|restricted|gated|subscri|members?_?only|^(?:is_?)?paid/i;
const MARKDOWN = /^#{1,6} |\]\(\S+\)|^```|\*\*\S/m;
const PROBE_LENGTH = 24;
const PROBES = 30;
const MIN_WORDS = 50;
const MAX_DEPTH = 30;

export const isHtml = (source: string): boolean => /<(?:p|div|br|h[1-6]|li)[\s/>]/i.test(source);

function toBody(given: string, isUsable: boolean): StatedBody | undefined {
  // Templates often escape the markup once more.
  const source = !isHtml(given) && /&lt;\/?\w+&gt;/.test(given) ? decodeEntities(given) : given;
  const text = decodeEntities(source.replace(/<[^<>]*>/g, ' '));
  const words = countWords(text);
  return words < MIN_WORDS
    ? undefined
    : { source, text, words, isUsable: isUsable && (isHtml(source) || !MARKDOWN.test(source)) };
}

/** The share of a text that is found in another, judged by pieces from all over it. */
export function shareIn(text: string, other: string): number {
  const [letters, found] = [lettersOf(text), lettersOf(other)];
  const step = Math.max(PROBE_LENGTH, Math.floor(letters.length / PROBES));
  const probes = Array.from({ length: Math.ceil(letters.length / step) }, (_, index) =>
    letters.slice(index * step, index * step + PROBE_LENGTH),
  );
  return probes.filter((probe) => found.includes(probe)).length / probes.length;
}

export const articleOf = ({ schemaOrg = [] }: Pick<Metadata, 'schemaOrg'>): JsonObject | undefined => {
  const [article, other] = new Graph(schemaOrg).subjects.filter((node) => node.articleBody ?? node.wordCount);
  // A page that describes several articles only lists them.
  return other && other.headline !== article?.headline ? undefined : article;
};

const isFree = ({ schemaOrg }: Pick<Metadata, 'schemaOrg'>): boolean =>
  !new Graph(schemaOrg ?? []).subjects.some((node) => /false/i.test(String(node.isAccessibleForFree)));

/** The text that JSON-LD gives for the page. */
export function linkedBody(metadata: Pick<Metadata, 'schemaOrg'>): StatedBody | undefined {
  const source = stringAt(articleOf(metadata)?.articleBody);
  return source ? toBody(source, isFree(metadata)) : undefined;
}

function* valuesIn(value: Json | undefined, depth = 0): Generator<Json> {
  if (value === undefined || depth > MAX_DEPTH) return;
  yield value;
  if (typeof value === 'object' && value !== null)
    for (const inner of Object.values(value)) yield* valuesIn(inner, depth + 1);
}

/** WordPress wraps each text in an object. */
const unwrapped = (value: Json | undefined): Json | undefined =>
  isJsonObject(value) ? (value.rendered ?? value.html ?? value) : value;

function bodiesOf(record: JsonObject, payload: Payload, isOpen: boolean): StatedBody[] {
  const isLocked = Object.entries(record).some(([key, value]) => value === true && LOCK_KEY.test(key));
  return Object.entries(record).flatMap(([key, given]) => {
    if (!BODY_KEY.test(key)) return [];
    const value = payload.follow(unwrapped(given)) as Json;
    if (typeof value === 'string') return toBody(value, isOpen && !isLocked) ?? [];
    // Rich text is a tree in its editor's own format.
    const sentences = [...valuesIn(value)].filter((one) => typeof one === 'string' && /\S+ \S+ \S+ \S+/.test(one));
    return toBody(sentences.join('\n'), false) ?? [];
  });
}

/** The text of the record that has the page's title, in the data that an app builds the page from. */
export function scriptedBody(
  { scripts }: Survey,
  payload: Payload,
  metadata: Pick<Metadata, 'schemaOrg' | 'title'>,
): StatedBody | undefined {
  const title = lettersOf(metadata.title ?? '');
  const isTitle = (value: Json | undefined): boolean =>
    typeof value === 'string' && value.length < 500 && lettersOf(value) === title;
  const data = scripts.filter(
    ({ attributes }) => attributes.type === 'application/json' && attributes.id !== '__NEXT_DATA__',
  );
  const records = [
    ...payload.objects,
    ...data.flatMap((script) => [...valuesIn(tryParseJson(textContent(script)))].filter(isJsonObject)),
  ];
  const own = title ? records.filter((record) => isTitle(unwrapped(record.title ?? record.headline))) : [];
  return own.flatMap((record) => bodiesOf(record, payload, isFree(metadata))).sort((a, b) => b.words - a.words)[0];
}
