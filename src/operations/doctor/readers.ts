import { type Attempt, type Document, mapInOrder, plural, throwIfAborted, toSitesiftError } from '../../core/index.js';
import { READER_NAMES, Reader, type ReadOptions } from '../../read/index.js';
import type { Check } from './definition.js';

/** Public pages that have stood for years. */
export const SAMPLES: Record<string, string | undefined> = {
  github: 'https://github.com/nodejs/node/issues/1',
  gist: 'https://gist.github.com/octocat/6cad326836d38bd3a7ae',
  'hacker-news': 'https://news.ycombinator.com/item?id=8863',
  reddit: 'https://www.reddit.com/r/reddit.com/comments/87/the_downing_street_memo/',
  discourse: 'https://meta.discourse.org/t/install-plugins-in-discourse/19157',
  'stack-exchange': 'https://stackoverflow.com/questions/11227809',
  x: 'https://x.com/jack/status/20',
  bluesky: 'https://bsky.app/profile/bsky.app/post/3l6oveex3ii2l',
  mastodon: 'https://mastodon.social/@Gargron/99662106175542726',
  youtube: 'https://www.youtube.com/watch?v=dQw4w9WgXcQ',
  medium: 'https://karpathy.medium.com/software-2-0-a64152b37c35',
};
const AT_ONCE = 4;

/** What the reader itself said, which the general path's success or failure would hide. */
const faultsIn = (attempts: Attempt[] = [], name: string): string[] =>
  attempts
    .filter(({ reader }) => reader === name)
    .map(({ outcome }) => `The reader ${outcome.replace(/^(?!failed)/, 'gave: ').replace(/\.?$/, '.')}`);

function judge(name: string, url: string, { attempts, markdown, metadata }: Document): Omit<Check, 'name'> {
  if (!attempts.some(({ reader, outcome }) => reader === name && outcome === 'ok'))
    return {
      status: 'fail',
      detail: `${url}: ${faultsIn(attempts, name).join(' ') || 'The reader did not know the page.'}`,
    };
  // The title and description come even when the captions are refused.
  if (name === 'youtube' && !markdown.includes('\n## Transcript'))
    return { status: 'fail', detail: `${url}: ${markdown.split('\n> ').at(-1)}` };
  return { status: 'ok', detail: `${plural(metadata.wordCount, 'word')} from ${url}` };
}

/** Reads one known page with each built-in site reader. */
export async function* checkReaders(options: ReadOptions): AsyncGenerator<Check> {
  const reader = new Reader({ ...options, cache: 'off', readers: [], onWarning: undefined });
  async function check(name: string): Promise<Check> {
    const url = SAMPLES[name];
    if (!url) return { name, status: 'warn', detail: 'Not tried: it has no public page that is sure to last.' };
    try {
      return { name, ...judge(name, url, await reader.read({ url })) };
    } catch (error) {
      throwIfAborted(options.signal);
      const { attempts, template } = toSitesiftError(error);
      return { name, status: 'fail', detail: [...faultsIn(attempts, name), template].join(' ') };
    }
  }
  try {
    yield* mapInOrder(READER_NAMES, AT_ONCE, check);
  } finally {
    await reader.close();
  }
}
