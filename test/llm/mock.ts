import { json } from 'node:stream/consumers';
import { serve } from '../support/server.js';

/**
 * A model on loopback that speaks both protocols. `answer` gets the text of the user's message and the call's number,
 * and returns text, a value to send as JSON, or `{ status }` to fail.
 */
export async function mockModel(answer) {
  const calls = [];
  const route = (wrap) => async (request, response) => {
    const body = await json(request);
    calls.push({ body, headers: request.headers, user: body.messages.at(-1).content });
    const given = answer(body.messages.at(-1).content, calls.length, body);
    const text = typeof given === 'string' ? given : JSON.stringify(given);
    response.writeHead(given.status ?? 200, { 'content-type': 'application/json' });
    response.end(JSON.stringify(given.status ? { error: { message: given.message } } : wrap(text, body)));
  };
  const { url } = await serve({
    '/v1/chat/completions': route((content) => ({
      choices: [{ message: { content }, finish_reason: content === 'CUT' ? 'length' : 'stop' }],
      usage: { prompt_tokens: 100, completion_tokens: 10 },
    })),
    '/v1/messages': route((text, { tools }) => ({
      content: [tools ? { type: 'tool_use', name: 'answer', input: JSON.parse(text) } : { type: 'text', text }],
      usage: { input_tokens: 200, output_tokens: 20 },
    })),
  });
  return { calls, url: `${url}/v1`, flags: ['--model', 'test', '--model-url', `${url}/v1`] };
}
