import { type Json, plural, tryParseJson } from '../../core/index.js';
import type { Post } from './reading.js';

/** The JSON object or string that follows a pattern in a script. */
export function jsonAfter(source: string, pattern: RegExp): Json | undefined {
  const match = pattern.exec(source);
  if (!match) return undefined;
  const start = match.index + match[0].length;
  let [depth, isInString] = [0, false];
  for (let index = start; index < source.length; index++) {
    const character = source[index];
    if (character === '\\') index++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && character === '{') depth++;
    else if (!isInString && character === '}') depth--;
    if (depth === 0 && !isInString) return tryParseJson(source.slice(start, index + 1));
  }
  return undefined;
}

/** "3 points", or nothing for a count that the site does not give. */
export const counted = (count: string | undefined, noun: string): string | undefined =>
  count && Number.isFinite(Number(count)) ? plural(Number(count), noun) : undefined;

/** Nests posts that come in reading order, each with its depth. */
export function nestByDepth(posts: [depth: number, post: Post][]): Post[] {
  const top: Post[] = [];
  const open: [number, Post[]][] = [];
  for (const [depth, post] of posts) {
    while ((open.at(-1)?.[0] ?? -1) >= depth) open.pop();
    const replies: Post[] = [];
    (open.at(-1)?.[1] ?? top).push({ ...post, replies });
    open.push([depth, replies]);
  }
  return top;
}

/** Nests posts under the earlier ones that they answer. */
export function nestByParent(posts: { id?: string; parent?: string; post: Post }[]): Post[] {
  const top: Post[] = [];
  const repliesTo = new Map<string | undefined, Post[]>();
  for (const { id, parent, post } of posts) {
    const replies: Post[] = [];
    (repliesTo.get(parent) ?? top).push({ ...post, replies });
    if (id !== undefined) repliesTo.set(id, replies);
  }
  return top;
}

/** The sentence for replies that the site holds back, if there are any. */
export const unread = (count: number, noun: string, why: string): string[] =>
  count > 0 ? [`${plural(count, `more ${noun}`)} ${count === 1 ? 'was' : 'were'} not read: ${why}.`] : [];
