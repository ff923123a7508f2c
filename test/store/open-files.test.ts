import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { editableSite, linking, tree } from '../crawl/site.js';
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
