import { execFile } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import register from '../../src/pi.js';
import { folder } from '../support/cli.js';
import { page, reply, serve } from '../support/server.js';
import { prose, smallSite } from './support.js';

const plain = (text) => reply(text, { 'content-type': 'text/plain; charset=utf-8' });

test("webfetch gives each mode, and keeps within pi's limits with the whole in a file", async () => {
  const whole = {
    '/lines': Array.from({ length: 3000 }, (_, n) => `line ${n}`).join('\n'),
    '/wide': '🌊 tide '.repeat(9000).trim(),
  };
  const site = await smallSite({ '/lines': plain(whole['/lines']), '/wide': plain(whole['/wide']) });
  let tool;
  register({ registerTool: (given) => (tool = given) });
  const fetched = async (path, mode = undefined) =>
    (await tool.execute('1', { url: site.url + path, mode })).content[0].text;
  const starts = {
    markdown: /^# Knots/,
    text: /^Knots\n/,
    html: /^<h1>Knots/,
    raw: /^<!doctype/,
    json: /^\{\n {2}"url"/,
  };
  for (const [mode, start] of Object.entries(starts)) expect(await fetched('/docs/knots', mode)).toMatch(start);
  await expect(fetched('/gone')).rejects.toThrow(/404/);
  await expect(tool.execute('1', { url: 'file:///notes.html' })).rejects.toThrow(/only http/);

  for (const [path, content] of Object.entries(whole)) {
    const text = await fetched(path);
    const [, head, file] = /^(.*)\n\n\[Output truncated .* is in (.+) \]$/s.exec(text);
    onTestFinished(() => rmSync(dirname(file), { recursive: true }));
    expect([text.split('\n').length <= 2000, Buffer.byteLength(text) <= 51_200]).toEqual([true, true]);
    expect([content.startsWith(head), head.length > 15_000]).toEqual([true, true]);
    expect(readFileSync(file, 'utf8')).toBe(content);
  }
});

// pi is no dependency of ours. Install it anywhere, and name its program: PI=/path/to/pi npm test -- test/serve/pi
test.runIf(process.env.PI)('real pi installs the package, and its model can call webfetch', async () => {
  const asked = [];
  const site = await serve({
    '/page': page('Knots', prose('the bowline')),
    '/v1/chat/completions': async (request, response) => {
      asked.push(await json(request));
      const call = { name: 'webfetch', arguments: JSON.stringify({ url: `${site.url}/page`, mode: 'markdown' }) };
      const choice =
        asked.length === 1
          ? {
              delta: { tool_calls: [{ index: 0, id: 'a', type: 'function', function: call }] },
              finish_reason: 'tool_calls',
            }
          : { delta: { content: 'Read.' }, finish_reason: 'stop' };
      reply(`data: ${JSON.stringify({ choices: [choice] })}\n\ndata: [DONE]\n\n`, {
        'content-type': 'text/event-stream',
      })(request, response);
    },
  });
  const mock = { baseUrl: `${site.url}/v1`, api: 'openai-completions', apiKey: 'none', models: [{ id: 'mock' }] };
  const home = folder({ 'models.json': JSON.stringify({ providers: { mock } }) });
  const env = { PATH: process.env.PATH, HOME: home, PI_CODING_AGENT_DIR: home, PI_OFFLINE: '1', PI_TELEMETRY: '0' };
  function pi(...args) {
    const running = promisify(execFile)(process.env.PI, args, { cwd: home, env });
    running.child.stdin.end();
    return running;
  }
  await pi('install', fileURLToPath(new URL('../..', import.meta.url)));
  expect((await pi('--model', 'mock/mock', '--no-session', '-p', 'Read it')).stdout).toBe('Read.\n');
  expect(asked[0].tools.map((tool) => tool.function.name)).toContain('webfetch');
  expect(asked[1].messages.at(-1)).toMatchObject({
    role: 'tool',
    content: expect.stringMatching(/^# Knots.*bowline/s),
  });
});
