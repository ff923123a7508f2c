import { estimateTokens } from '../../content/index.js';
import { SitesiftError } from '../../core/index.js';
import { search } from '../../search/index.js';
import { dependenciesOf, type Entry, labelOf, namedIn, type Shelf, sourceOfPage, toSource } from '../../shelf/index.js';
import type { Context, Run } from '../operation.js';
import { addOne, caveatsOf } from './add.js';
import type { AnswerResult, AskInput, SyncInput } from './definition.js';
import { openShelf } from './list.js';

/** Clients give up on a call after a minute. */
const PATIENCE_MS = 35_000;
const MOST_PASSAGES = 6;
const LEAST_TOKENS = 120;
/** A passage that scores this far below the best is not worth its tokens. */
const WORTH_SHOWING = 0.5;

/** A library's entry at the project's version. It is added if the shelf lacks it. */
async function entryFor(library: string, shelf: Shelf, input: SyncInput, context: Context<never>): Promise<Entry> {
  const target = await shelf.resolve(library);
  const isGuess =
    typeof target !== 'string' && !target.folder && !(await dependenciesOf(shelf.project)).wanted.includes(target);
  const [named] = shelf.named(library);
  const known = typeof target === 'string' ? named : (shelf.of(target) ?? (isGuess ? named : undefined));
  const ecosystem = known?.ecosystem ?? (typeof target === 'string' ? 'docs' : target.ecosystem);
  if (isGuess && ecosystem !== 'docs' && !library.includes(':') && !/.[@=]/.test(library))
    context.warn(
      `The project does not use ${library}, so this is ${ecosystem}:${library}. For another, write it like pypi:name@1.2.`,
    );
  if (known) return known;
  const deadline = context.isTrusted ? undefined : AbortSignal.timeout(PATIENCE_MS);
  return (await addOne(target, shelf, { ...input, deadline }, context)).entry;
}

export const run: Run<AskInput, AnswerResult> = async (input, context) => {
  const entry = await entryFor(input.library, await openShelf(input, context), input, context);
  const choice = { entry, isOwn: true };
  const { question } = namedIn(input.question, [choice]);
  for (const caveat of caveatsOf(entry)) context.warn(caveat);
  const hits = await search(question, [toSource(choice)], { ...input, ...context, limit: MOST_PASSAGES });
  if (hits.length === 0)
    throw new SitesiftError(
      'NO_MATCH',
      `Nothing in the docs of ${labelOf(entry)} matches the question. Try other words.`,
    );
  let heading = `${labelOf(entry)} (${entry.ecosystem}), from ${entry.dir}\n\n`;
  let room = input.maxTokens;
  for (const hit of hits.filter(({ score }) => score >= (hits[0]?.score ?? 0) * WORTH_SHOWING)) {
    if (room < LEAST_TOKENS) break;
    const isForVersion = sourceOfPage(entry, hit.file)?.isForVersion ?? true;
    const place = [`${hit.file}:${hit.line}`, hit.heading, !isForVersion && 'may be for another version']
      .filter(Boolean)
      .join(' | ');
    const isTooLong = estimateTokens(place + hit.text) > room;
    if (isTooLong && hit !== hits[0]) continue;
    const text = isTooLong
      ? `${hit.text.slice(0, Math.floor((hit.text.length * room) / estimateTokens(place + hit.text)))}…`
      : hit.text;
    room -= estimateTokens(place + text);
    const { path: file, line, url, score } = hit;
    const result = {
      library: entry.name,
      version: entry.version,
      isForVersion,
      file,
      line,
      url,
      heading: hit.heading,
      text,
      score,
    };
    await context.emit(result, input.json ? `${JSON.stringify(result)}\n` : `${heading}==> ${place}\n\n${text}\n\n`);
    heading = '';
  }
  return { status: 'done' };
};
