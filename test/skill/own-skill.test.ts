import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkSkill } from '../../src/skill/index.js';
import { sitesift } from '../support/cli.js';

const FOLDER = 'skills/sitesift';

test("sitesift's own skill is valid, and its commands take the flags that it gives them", async () => {
  expect(await checkSkill(FOLDER)).toEqual([]);
  const lines = readFileSync(`${FOLDER}/SKILL.md`, 'utf8').matchAll(/^sitesift (?:([a-z]+) )?(.*--.*)/gm);
  const flags = new Map();
  for (const [, command = 'read', rest] of lines)
    flags.set(command, [...(flags.get(command) ?? []), ...rest.match(/--[\w-]+/g)]);
  expect(flags.size).toBeGreaterThan(3);
  for (const [command, used] of flags) {
    const { stdout } = await sitesift([command, '--help']);
    expect(stdout.match(/--[\w-]+/g)).toEqual(expect.arrayContaining(used));
  }
});
