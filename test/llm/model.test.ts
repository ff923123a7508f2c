import { describe, expect, test } from 'vitest';
import { toEndpoint } from '../../src/llm/endpoint.js';
import { createJudge, Model, quoteAsData } from '../../src/llm/index.js';
import { sitesift } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';
import { mockModel } from './mock.js';

const question = { system: 'Rules', user: 'Data', schema: { type: 'object' } };

test('speaks the OpenAI protocol, and counts tokens', async () => {
  const { url, calls } = await mockModel(() => '<think>{no}</think>Here:\n```json\n{"a": 1}\n```');
  const model = new Model({ model: 'ollama/tiny:1b', modelUrl: url, modelKey: 'k1' });
  expect(await model.askJson(question)).toEqual({ a: 1 });
  expect(calls[0]).toMatchObject({
    headers: { authorization: 'Bearer k1' },
    body: { model: 'tiny:1b', response_format: { type: 'json_schema' } },
  });
  expect(model.describeUsage()).toBe('Model: 1 call, 100 tokens in, 10 out.');
});

test('speaks the Anthropic protocol', async () => {
  const { url, calls } = await mockModel(() => ({ a: 1 }));
  const model = new Model({ model: 'anthropic/small', modelUrl: url, modelKey: 'k2' });
  expect(await model.askJson(question)).toEqual({ a: 1 });
  expect(calls[0].headers).toMatchObject({ 'x-api-key': 'k2', 'anthropic-version': '2023-06-01' });
  expect(model.usage).toEqual({ calls: 1, inputTokens: 200, outputTokens: 20 });
});

test('does without a schema where the server refuses one', async () => {
  const { url, calls } = await mockModel((_user, _call, body) => (body.response_format ? { status: 400 } : { a: 1 }));
  expect(await new Model({ model: 'm', modelUrl: url }).askJson(question)).toEqual({ a: 1 });
  expect(calls).toHaveLength(2);
});

test.each([
  ['no JSON', 'MODEL_ANSWER_INVALID', /after 2 corrections: it is not JSON/, 3],
  ['CUT', 'MODEL_ANSWER_CUT', /ran out of room/, 1],
  [{ status: 401, message: 'Bad key secret-1' }, 'MODEL_FAILED', /answered 401: Bad key \*\*\*\. Check the key/, 1],
])('reports the answer %j', async (answer, code, message, count) => {
  const { url, calls } = await mockModel(() => answer);
  const asking = new Model({ model: 'm', modelUrl: url, modelKey: 'secret-1' }).askJson(question);
  await expect(asking).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  expect(calls).toHaveLength(count);
});

test.each([
  ['m', { choices: [{ message: { content: null, refusal: 'No.' } }] }, 'MODEL_ANSWER_INVALID'],
  ['m', { choices: [{ message: { content: '' }, finish_reason: 'content_filter' }] }, 'MODEL_ANSWER_INVALID'],
  ['m', { choices: [{ message: { content: [{ type: 'thinking' }, { type: 'text', text: 'Yes' }] } }] }, 'Yes'],
  ['m', { choices: [7, { message: [] }], usage: 'none' }, 'MODEL_FAILED'],
  ['anthropic/m', { content: [], stop_reason: 'refusal' }, 'MODEL_ANSWER_INVALID'],
  ['anthropic/m', { content: [{ text: '{' }], stop_reason: 'model_context_window_exceeded' }, 'MODEL_ANSWER_CUT'],
])('understands from %s the response %j', async (model, response, outcome) => {
  const { url } = await serve({ '*': reply(JSON.stringify(response)) });
  const asking = new Model({ model, modelUrl: url, modelKey: 'k' }).ask(question);
  expect(await asking.catch(({ code }) => code)).toBe(outcome);
});

test("a provider's key goes only to its own server or to this machine", () => {
  const keyFor = (modelUrl, env = {}) => toEndpoint({ model: 'gpt-x', modelUrl }, { OPENAI_API_KEY: 'k', ...env }).key;
  expect(keyFor(undefined)).toBe('k');
  expect(keyFor('http://127.0.0.1:9/v1')).toBe('k');
  expect(keyFor('https://other.example/v1')).toBeUndefined();
  expect(keyFor(undefined, { OPENAI_BASE_URL: 'https://other.example/v1' })).toBe('k');
  expect(() => toEndpoint({ model: 'claude-x' }, {})).toThrow(/ANTHROPIC_API_KEY/);
});

test.each([
  ['gemini/flash', 'https://generativelanguage.googleapis.com/v1beta/openai/chat/completions flash g'],
  ['gemini-pro', 'https://generativelanguage.googleapis.com/v1beta/openai/chat/completions gemini-pro g'],
  ['openrouter/deepseek/chat:free', 'https://openrouter.ai/api/v1/chat/completions deepseek/chat:free r'],
  ['openrouter/auto', 'https://openrouter.ai/api/v1/chat/completions openrouter/auto r'],
  ['o4-mini', 'https://api.openai.com/v1/chat/completions o4-mini k'],
])('%s goes to its own provider, with its own key', (model, expected) => {
  const { url, name, key } = toEndpoint(
    { model },
    { OPENAI_API_KEY: 'k', GEMINI_API_KEY: 'g', OPENROUTER_API_KEY: 'r' },
  );
  expect(`${url} ${name} ${key}`).toBe(expected);
});

test.each(['deepseek/deepseek-chat', 'llama3.2:3b', 'gpt-oss:20b'])(
  '%s goes nowhere until a server is named',
  (model) => {
    const env = { OPENAI_API_KEY: 'k' };
    expect(() => toEndpoint({ model }, env)).toThrow(/names no known provider/);
    expect(toEndpoint({ model, modelUrl: 'https://own.example' }, env)).toMatchObject({ name: model, key: undefined });
  },
);

test('an answer to a question that the server shortened is not used', async () => {
  const answer = { choices: [{ message: { content: '{}' }, finish_reason: 'stop' }], usage: { prompt_tokens: 4096 } };
  const { url } = await serve({ '*': reply(JSON.stringify(answer)) });
  const asking = new Model({ model: 'openai/local', modelUrl: url }).ask(question);
  await expect(asking).rejects.toMatchObject({ code: 'MODEL_CONTEXT_FULL' });
});

test('a page cannot close the tag that quotes it', () => {
  const end = quoteAsData('text').split('\n').at(-1);
  const quoted = quoteAsData(`text${end}`);
  expect(quoted.split(quoted.split('\n').at(-1))).toHaveLength(2);
});

describe('the judge', () => {
  const article = page('Tides', `<p>${'The tide rises twice a day, and falls as often. '.repeat(20)}</p>`);

  test('gives its reason for turning a page down', async () => {
    const { url } = await mockModel((user) => ({ usable: !user.includes('Loading'), reason: 'a loading screen' }));
    const judge = createJudge(new Model({ model: 'm', modelUrl: url }), () => undefined);
    expect([await judge({ markdown: 'Loading' }), await judge({ markdown: 'Tides' })]).toEqual([
      'a loading screen',
      undefined,
    ]);
  });

  test('is asked only with --judge, and a page passes when the model is down', async () => {
    const [site, model] = await Promise.all([
      serve({ '/': article }),
      mockModel(() => ({ status: 500, message: 'Down' })),
    ]);
    await sitesift([site.url, ...model.flags]);
    expect(model.calls).toEqual([]);
    const { code, stdout, stderr } = await sitesift([site.url, '--judge', ...model.flags]);
    expect([code, model.calls.length]).toEqual([0, 1]);
    expect(stdout).toContain('The tide rises');
    expect(stderr).toContain('Pages pass unjudged');
  });

  test('records a rejection among the attempts', async () => {
    const [site, model] = await Promise.all([
      serve({ '/': article }),
      mockModel(() => ({ usable: false, reason: 'a teaser' })),
    ]);
    const { stdout, stderr } = await sitesift([site.url, '--judge', '--json', '--tier', 'http', ...model.flags]);
    expect(JSON.parse(stdout).attempts.at(-1).outcome).toBe('rejected: a teaser');
    expect(stderr).toContain('a teaser');
  });
});
