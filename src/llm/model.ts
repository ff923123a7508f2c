import {
  type Json,
  messageOf,
  option,
  plural,
  redactUrl,
  SitesiftError,
  squash,
  stringAt,
  throwIfAborted,
  tryParseJson,
  valueAt,
} from '../core/index.js';
import { HttpClient } from '../net/index.js';
import { type Endpoint, type ModelChoice, toEndpoint } from './endpoint.js';
import type { Question } from './protocols.js';

export interface ModelOptions extends ModelChoice {
  /** In seconds, for each answer. */
  modelTimeout?: number;
  /** Asked before each question, and throws if that is too much. What it gives is then told the true count. */
  spend?(tokens: number): Promise<(used?: number) => unknown>;
  signal?: AbortSignal;
}

/** Says what is wrong with an answer, if anything is. */
export type Check = (answer: Json) => string | undefined;

const REQUESTS_AT_ONCE = 4;
const CORRECTIONS = 2;
const BYTES_PER_TOKEN = 4;
/** How servers say that a question is longer than the model's context. */
const TOO_LONG = /context[ _](size|length|window)|prompt is too long|exceeds the maximum number of tokens/i;

const tooLongError = (): SitesiftError =>
  new SitesiftError(
    'MODEL_CONTEXT_FULL',
    "The question does not fit the model's context. Give the model more, as with OLLAMA_CONTEXT_LENGTH or llama-server's -c, or use another.",
  );

/** Ollama drops the start of a question that is too long, instructions and all. It then counts a context's worth. */
const wasShortened = (inputTokens: number, { url, contextTokens }: Endpoint): boolean =>
  (contextTokens !== undefined || url.protocol === 'http:') &&
  (inputTokens === contextTokens || (inputTokens >= 2048 && Number.isInteger(Math.log2(inputTokens))));

/** Models wrap JSON in prose, fences and their own thinking. */
function jsonIn(text: string): Json | undefined {
  const bare = text.slice(text.includes('</think>') ? text.indexOf('</think>') + '</think>'.length : 0);
  const outermost = bare.slice(
    Math.max(0, bare.search(/[[{]/)),
    Math.max(bare.lastIndexOf('}'), bare.lastIndexOf(']')) + 1,
  );
  const fenced = bare.split(/```(?:json)?/)[1] ?? '';
  return [text, fenced, outermost].map((one) => tryParseJson(one)).find((value) => value !== undefined);
}

/** A language model behind an OpenAI-compatible or Anthropic API. Making one checks its settings and sends nothing. */
export class Model {
  readonly usage = { calls: 0, inputTokens: 0, outputTokens: 0 };
  readonly #endpoint: Endpoint;
  readonly #client: HttpClient;
  #takesSchemas = true;

  constructor(private readonly options: ModelOptions) {
    const { modelTimeout: timeout, signal } = options;
    this.#endpoint = toEndpoint(options);
    // A local model answers one question at a time, and the others would spend their time limit waiting for it.
    const requestsPerHost = this.#endpoint.contextTokens ? 1 : REQUESTS_AT_ONCE;
    // Its own client, so that no header, cookie or proxy that is meant for a site reaches the model.
    this.#client = new HttpClient({ timeout, signal, requestsPerHost, maxRedirects: 0 });
  }

  /** How much of a page to send at once. Half of a small context is left for the instructions and the answer. */
  get pageTokens(): number {
    return Math.floor((this.#endpoint.contextTokens ?? Infinity) / 2);
  }

  async ask(question: Question): Promise<string> {
    // Both protocols take only the schema of an object, and some servers take none.
    const schema = this.#takesSchemas && question.schema?.type === 'object' ? question.schema : undefined;
    const settle = await this.options.spend?.(
      Math.ceil(Buffer.byteLength(question.system + question.user) / BYTES_PER_TOKEN),
    );
    const { protocol, name, url } = this.#endpoint;
    const { status, text } = await this.#post(protocol.request(name, { ...question, schema }), url);
    if (status >= 300) settle?.(0);
    if (status >= 400 && status !== 429 && TOO_LONG.test(text)) throw tooLongError();
    if (schema && (status === 400 || status === 422)) {
      this.#takesSchemas = false;
      return this.ask(question);
    }
    const response = tryParseJson(text);
    // OpenRouter has sent its 200 by the time that the model fails.
    if (status >= 300 || valueAt(response, 'error')) throw this.#refusal(status, response, text);
    const answer = protocol.answer(response);
    settle?.(answer.inputTokens + answer.outputTokens || undefined);
    this.usage.calls++;
    this.usage.inputTokens += answer.inputTokens;
    this.usage.outputTokens += answer.outputTokens;
    if (wasShortened(answer.inputTokens, this.#endpoint)) throw tooLongError();
    if (answer.isCut)
      throw new SitesiftError('MODEL_ANSWER_CUT', 'The model ran out of room for its answer. Ask for less.');
    // The model is well, and may answer about the next page.
    if (answer.isRefused) throw new SitesiftError('MODEL_ANSWER_INVALID', 'The model declined to answer.');
    if (answer.text === undefined)
      throw this.#failure(`sent no answer. Check ${option('model')} and ${option('modelUrl')}`);
    return answer.text;
  }

  /** Asks for JSON. An answer that is none, or that fails the check, is sent back to be put right. */
  async askJson(question: Question, check?: Check): Promise<Json> {
    const shape = question.schema ? ` It must fit this JSON Schema:\n${JSON.stringify(question.schema)}` : '';
    const system = `${question.system}\n\nAnswer with JSON and nothing else.${shape}`;
    let user = question.user;
    for (let corrections = 0; ; corrections++) {
      const text = await this.ask({ ...question, system, user });
      const answer = jsonIn(text);
      const fault = answer === undefined ? 'it is not JSON' : check?.(answer);
      if (answer !== undefined && !fault) return answer;
      if (corrections === CORRECTIONS)
        throw new SitesiftError(
          'MODEL_ANSWER_INVALID',
          `The model's answer was still unusable after ${CORRECTIONS} corrections: ${fault}. Try another model.`,
        );
      user = `${question.user}\n\nYou answered:\n${text.slice(0, 4000)}\n\nThat cannot be used: ${fault}. Answer again.`;
    }
  }

  /** The vector of each text, from the `embeddings` route of an OpenAI-compatible API. */
  async embed(texts: string[], signal?: AbortSignal): Promise<Float32Array[]> {
    const url = new URL(this.#endpoint.url);
    url.pathname = url.pathname.replace(/(?:\/embeddings)?\/chat\/completions$/, '/embeddings');
    const { status, text } = await this.#post({ model: this.#endpoint.name, input: texts }, url, signal);
    const response = tryParseJson(text);
    if (status >= 300 || valueAt(response, 'error')) throw this.#refusal(status, response, text);
    const data = valueAt(response, 'data');
    const rows = Array.isArray(data) ? data : [];
    return texts.map((_, index) => {
      const vector = valueAt(
        rows.find((row, at) => (valueAt(row, 'index') ?? at) === index),
        'embedding',
      );
      if (Array.isArray(vector) && vector.length > 0) return Float32Array.from(vector, Number);
      throw this.#failure(`sent no embedding. Check ${option('embeddingModel')} and ${option('embeddingUrl')}`);
    });
  }

  /** Such as `Model: 2 calls, 5120 tokens in, 310 out.` */
  describeUsage(): string {
    const { calls, inputTokens, outputTokens } = this.usage;
    return `Model: ${plural(calls, 'call')}, ${plural(inputTokens, 'token')} in, ${outputTokens} out.`;
  }

  async #post(body: unknown, url: URL, signal = this.options.signal): Promise<{ status: number; text: string }> {
    const { protocol, key } = this.#endpoint;
    const headers = { ...protocol.headers(key), 'content-type': 'application/json', accept: 'application/json' };
    try {
      const response = await this.#client.fetch({
        url,
        method: 'POST',
        headers,
        body: JSON.stringify(body),
        signal,
      });
      return { status: response.status, text: new TextDecoder().decode(response.body) };
    } catch (cause) {
      throwIfAborted(signal);
      throw this.#failure(
        `cannot be reached: ${messageOf(cause).replace(option('timeout'), option('modelTimeout')).replace(/\.$/, '')}`,
        cause,
      );
    }
  }

  #refusal(status: number, response: Json | undefined, text: string): SitesiftError {
    // Gemini sends its error in a list.
    const error = valueAt(response, 'error') ?? valueAt(response, '0.error');
    const said = squash(stringAt(error, 'message') ?? stringAt(error) ?? text);
    const { key } = this.#endpoint;
    const hint = status === 401 || status === 403 ? '. Check the key, which SITESIFT_MODEL_KEY can give' : '';
    return this.#failure(
      `answered ${status}: ${(key ? said.replaceAll(key, '***') : said).slice(0, 200).replace(/\.$/, '')}${hint}`,
    );
  }

  #failure(what: string, cause?: unknown): SitesiftError {
    return new SitesiftError('MODEL_FAILED', `The model at ${redactUrl(this.#endpoint.url.origin)} ${what}.`, {
      cause,
    });
  }
}
