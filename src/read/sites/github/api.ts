import { execFile } from 'node:child_process';
import { type Json, listAt, messageOf, SitesiftError, stringAt, tryParseJson } from '../../../core/index.js';
import type { Post } from '../reading.js';
import type { ReaderContext, ReaderRequest, ReaderResponse } from '../site-reader.js';

const ORIGIN = 'https://api.github.com';
const MAX_PAGES = 30;
const GH_TIMEOUT_MS = 5000;

/** The user's token: from the variables that `gh` reads, or from `gh` itself if it is signed in. */
async function findToken(): Promise<string | undefined> {
  const given = process.env.GH_TOKEN || process.env.GITHUB_TOKEN;
  if (given) return given.trim();
  return new Promise((resolve) =>
    execFile('gh', ['auth', 'token', '--hostname', 'github.com'], { timeout: GH_TIMEOUT_MS }, (error, output) =>
      resolve(error ? undefined : /^\S+$/.exec(output.trim())?.[0]),
    ),
  );
}

/** GitHub's API, for one page. */
export class Api {
  /** What could not be read, while the rest could. */
  readonly missing: string[] = [];

  private constructor(
    private readonly context: ReaderContext,
    private token: string | undefined,
  ) {}

  static async open(context: ReaderContext): Promise<Api> {
    return new Api(context, context.isTrusted ? await findToken() : undefined);
  }

  get isSignedIn(): boolean {
    return this.token !== undefined;
  }

  /** Any status but 2xx and 404 is an error. */
  async #send(path: string, form: string, request: ReaderRequest = {}): Promise<ReaderResponse> {
    const authorization = this.token && `Bearer ${this.token}`;
    const headers = { accept: `application/vnd.github${form}`, ...(authorization && { authorization }) };
    const response = await this.context.fetch(ORIGIN + path, { ...request, headers });
    const { status, text } = response;
    if (status === 401 && authorization) {
      // A token that has expired must not shut the user out of what is public.
      this.token = undefined;
      return this.#send(path, form, request);
    }
    if (status < 300 || status === 404) return response;
    if (response.headers['x-ratelimit-remaining'] !== '0')
      throw new SitesiftError(
        'HTTP_ERROR',
        `GitHub answered ${status}: ${stringAt(tryParseJson(text), 'message') ?? 'no reason'}.`,
      );
    const reset = new Date(Number(response.headers['x-ratelimit-reset']) * 1000 || Date.now())
      .toISOString()
      .slice(11, 16);
    const advice =
      this.isSignedIn || !this.context.isTrusted ? '' : ' Run `gh auth login` or set GITHUB_TOKEN for a higher one.';
    throw new SitesiftError('HTTP_ERROR', `GitHub's rate limit is used up until ${reset} UTC.${advice}`);
  }

  /** Undefined for what is not there, or is private. */
  async text(path: string, form: '.raw' | '.diff' | '+json'): Promise<string | undefined> {
    const { status, text } = await this.#send(path, form);
    return status === 404 ? undefined : text;
  }

  async json(path: string): Promise<Json | undefined> {
    return tryParseJson((await this.text(path, '+json')) ?? '');
  }

  async query(query: string, variables: Json): Promise<Json | undefined> {
    const { text } = await this.#send('/graphql', '+json', {
      method: 'POST',
      body: JSON.stringify({ query, variables }),
    });
    const answer = tryParseJson(text);
    const fault = stringAt(answer, 'errors.0.message');
    if (fault) throw new SitesiftError('HTTP_ERROR', `GitHub answered: ${fault}`);
    return answer;
  }

  /** Runs a step whose failure leaves the rest worth having. */
  optional<T>(what: string, step: Promise<T>): Promise<T | undefined> {
    return step.catch((error) => {
      if (!(error instanceof SitesiftError) || error.code === 'ABORTED') throw error;
      this.missing.push(`${what} could not be read. ${messageOf(error)}`);
      return undefined;
    });
  }

  /** Every page of a list, or those that came before a failure. */
  async list(path: string, what: string): Promise<Json[]> {
    const items: Json[] = [];
    let next: string | undefined = `${path}?per_page=100`;
    for (let count = 0; next && count < MAX_PAGES; count++) {
      const response: ReaderResponse | undefined = await this.optional(
        `${count > 0 ? 'Later' : 'The'} ${what}`,
        this.#send(next, '+json'),
      );
      items.push(...listAt(tryParseJson(response?.text ?? '')));
      // The token goes with it, so only a link to the API itself is followed.
      next = /<https:\/\/api\.github\.com(\/[^>]*)>;\s*rel="next"/.exec(response?.headers.link ?? '')?.[1];
    }
    if (next) this.missing.push(`Only the first ${items.length} ${what} were read.`);
    return items;
  }
}

/** An issue, comment, review or release, as REST or GraphQL gives it. */
export const postOf = (json: Json | undefined): Post => ({
  author: stringAt(json, 'user.login') ?? stringAt(json, 'author.login') ?? 'ghost',
  published: ['submitted_at', 'published_at', 'created_at', 'createdAt']
    .map((key) => stringAt(json, key))
    .find(Boolean),
  markdown: stringAt(json, 'body'),
});
