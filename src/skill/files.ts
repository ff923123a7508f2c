/** A skill's files by their path in it, written with `/`. */
export type Files = Map<string, string | Uint8Array>;

export const textOf = (content: string | Uint8Array = ''): string =>
  typeof content === 'string' ? content : new TextDecoder().decode(content);

/** Whether a path from a stranger stays in its folder on every system, and away from git's own files. */
export const isSafePath = (path: string): boolean =>
  !/[\\:\p{Cc}]/u.test(path) && path.split('/').every((part) => !/^(\.git)?[. ]*$/i.test(part));
