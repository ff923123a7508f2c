import type { Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';
import { Api } from './api.js';
import { readPath, readRepository } from './code.js';
import { readDiscussion } from './discussion.js';
import { readIssue } from './issue.js';
import { readRelease } from './release.js';

export { readPage } from './markup.js';

export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  const [owner, name = '', kind, ...rest] = new URL(context.url).pathname.split('/').filter(Boolean);
  // An organisation's discussions lie in a repository that their URL does not name.
  if (owner === 'orgs') return undefined;
  const repository = `${owner}/${name.replace(/\.git$/, '')}`;
  const number = /^\d+/.exec(rest[0] ?? '')?.[0] ?? '';
  const api = await Api.open(context);

  function read(): Promise<Reading | undefined> {
    if (!kind) return readRepository(api, repository);
    if (kind === 'blob' || kind === 'tree') return readPath(api, repository, rest);
    if (kind === 'releases') return readRelease(api, repository, rest);
    return (kind === 'discussions' ? readDiscussion : readIssue)(api, repository, number, context.replies);
  }
  const reading = await read();
  return reading && { ...reading, site: 'GitHub', missing: api.missing };
}
