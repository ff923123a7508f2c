import fs, { readdirSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { fileError } from '../../src/store/index.js';
import { editableSite, linking, snapshot, tree } from '../crawl/site.js';
import { folder, sitesift } from '../support/cli.js';

test.runIf(process.platform === 'linux')(
  'no command moves or deletes a file that it has open, which Windows refuses',
  async () => {
    const site = await editableSite(tree(6));
    const [cwd, scratch] = [folder(), folder()];
    const env = {
      NODE_OPTIONS: `--import=${new URL('../support/refuse-open-files.js', import.meta.url)}`,
      TMPDIR: scratch,
    };
    for (const args of [
      ['crawl', site.url, '-o', 'docs'],
      ['sync', 'docs', '--dry-run'],
      ['sync', 'docs'],
      ['search', 'topic', 'docs'],
      ['map', site.url, '-o', 'urls.csv'],
      ['skill', site.url, '-o', 'sea'],
      ['sync', 'sea'],
      ['extract', site.url, '--crawl', '--css', 'h1', '-o', 'rows.csv'],
    ]) {
      site.pages['/p/5'] = linking(args.join(' '));
      const { code, stderr } = await sitesift(args, { cwd, env });
      expect([args, code, stderr]).toEqual([args, 0, expect.not.stringContaining('EBUSY')]);
    }
    expect(readdirSync(scratch)).toEqual([]);
  },
);

test.runIf(process.platform === 'linux')('a result whose file is open in another program lands beside it', async () => {
  const cwd = folder({ 'a.html': '<h1>Tides</h1>', 'rows.csv': 'old' });
  const env = {
    NODE_OPTIONS: `--import=${new URL('../support/refuse-open-files.js', import.meta.url)}`,
    HELD: join(cwd, 'rows.csv'),
  };
  const { code, stderr } = await sitesift(['extract', 'a.html', '--css', 'h1', '-o', 'rows.csv'], { cwd, env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/The result is in .*rows.new.csv/)]);
  expect(snapshot(cwd)).toMatchObject({ 'rows.csv': 'old', 'rows.new.csv': expect.stringContaining('Tides') });
});

test('a folder that cannot be made on a read-only disk is not called missing', () => {
  const refuse = vi.spyOn(fs, 'accessSync').mockImplementation(() => {
    throw Object.assign(new Error('EROFS'), { code: 'EROFS' });
  });
  syncBuiltinESMExports();
  const { message } = fileError(
    'write',
    join(tmpdir(), 'docs/.sitesift'),
    Object.assign(new Error('ENOENT'), { code: 'ENOENT' }),
  );
  refuse.mockRestore();
  syncBuiltinESMExports();
  expect(message).toContain('the disk is read-only');
});
