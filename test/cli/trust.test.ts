import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, sitesift } from '../support/cli.js';

test("a project's settings name code only once the user trusts that project", async () => {
  const project = realpathSync(
    folder({
      'sitesift.config.json': '{ "readers": ["./wiki.js"], "trustedProjects": ["..", "."] }',
      'docs/a.html': '<p>Some words to read here.',
    }),
  );
  const run = (...args) => sitesift(args, { cwd: join(project, 'docs') });
  expect(await run('a.html')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/"readers" .* was ignored.*trustedProjects/),
  });
  await run('config', 'set', 'trustedProjects', project);
  expect(JSON.parse((await run('config', 'get', 'readers')).stdout)).toEqual([join(project, 'wiki.js')]);
});
