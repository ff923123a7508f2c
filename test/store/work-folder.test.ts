import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { OwnedFiles, WorkFolder } from '../../src/store/index.js';
import { folder } from '../support/cli.js';

test("the folder that holds the user's own .sitesift is refused, and that stays as it was", () => {
  const home = folder({ '.sitesift/config.json': '{}' });
  vi.stubEnv('SITESIFT_HOME', join(home, '.sitesift'));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(() => WorkFolder.open(home)).toThrow(/your settings.*Name another folder/);
  expect(readdirSync(join(home, '.sitesift'))).toEqual(['config.json']);
});

test('a finished run removes its own state, and nothing else', () => {
  const root = folder({ '.sitesift/sessions/work.json': '{}' });
  const work = WorkFolder.open(root);
  const files = new OwnedFiles(root, [], work);
  files.put('page.md', () => ['Text']);
  files.remember('note.json', '{}');
  expect(files.recall('note.json')).toBe('{}');
  files.commit('sitesift.json', () => ['{}']);
  work.close();
  expect(readdirSync(join(root, '.sitesift'), { recursive: true }).sort()).toEqual([
    'sessions',
    join('sessions', 'work.json'),
  ]);
});
