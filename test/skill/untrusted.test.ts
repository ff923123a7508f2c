import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { operation } from '../../src/operations/skill/definition.js';
import { run } from '../../src/operations/skill/run.js';
import { folder } from '../support/cli.js';
import { serve } from '../support/server.js';
import { HOME } from './support.js';

const call = (input, context = {}) =>
  run(operation.input.parse(input), { isTrusted: false, signal: new AbortController().signal, ...context });

test("a server's caller cannot name a folder or a repository", async () => {
  const root = folder({ 'index.md': HOME });
  const site = await serve({});
  for (const input of [{ source: root }, { source: root, path: '.' }, { source: `${site.url}/a.git` }])
    await expect(call(input)).rejects.toMatchObject({ code: 'LOCAL_FILE' });
  expect(site.requests).toEqual([]);
});

test('nothing is written where the server forbids it', async () => {
  const root = folder({ 'index.md': HOME });
  const context = { allowsLocal: true, checkWrite: () => Promise.reject(new Error('Not there.')) };
  await expect(call({ source: root, output: join(root, 'acme') }, context)).rejects.toThrow('Not there.');
  expect(readdirSync(root)).toEqual(['index.md']);
});
