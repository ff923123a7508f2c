import { isJsonObject, numberAt, stringAt, valueAt } from '../../../core/index.js';
import { selectAll, textContent } from '../../../dom/index.js';
import { attributeAt, first, outermost, type SitePage, textAt } from '../page.js';
import type { Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';
import { Api, postOf } from './api.js';
import { fileToMarkdown } from './code.js';
import { commentsIn } from './markup.js';

const SITE = 'GitHub Gist';

export async function readUrl(context: ReaderContext): Promise<Reading | undefined> {
  const path = `/gists/${new URL(context.url).pathname.split('/').findLast(Boolean)}`;
  const api = await Api.open(context);
  const gist = await api.json(path);
  const files = valueAt(gist, 'files');
  if (!isJsonObject(files)) return undefined;
  const sections = Object.entries(files).map(([title, file]) => {
    if (valueAt(file, 'truncated'))
      api.missing.push(`${title} is cut short. All of it is at ${stringAt(file, 'raw_url')}`);
    return { title, markdown: fileToMarkdown(title, stringAt(file, 'content') ?? '') };
  });
  const comments =
    context.replies && numberAt(gist, 'comments') > 0 ? await api.list(`${path}/comments`, 'comments') : [];
  return {
    title: stringAt(gist, 'description') ?? sections[0]?.title,
    author: stringAt(gist, 'owner.login'),
    published: stringAt(gist, 'created_at'),
    modified: stringAt(gist, 'updated_at'),
    site: SITE,
    sections,
    replies: comments.map(postOf),
    missing: api.missing,
  };
}

export function readPage({ tree }: SitePage): Reading | undefined {
  const sections = outermost(tree, '.file[id^="file-"]').map((file) => {
    const title = textAt(file, '.gist-blob-name') ?? 'File';
    const lines = selectAll(file, '.js-file-line').map((line) => textContent(line).replace(/\n$/, ''));
    return lines.length > 0
      ? { title, markdown: fileToMarkdown(title, lines.join('\n')) }
      : { title, element: first(file, '.markdown-body') };
  });
  if (sections.length === 0) return undefined;
  return {
    title: textAt(tree, '[itemprop="about"]') ?? sections[0]?.title,
    author: textAt(tree, '.gisthead .author'),
    published: attributeAt(tree, '.gisthead relative-time', 'datetime'),
    site: SITE,
    sections,
    replies: commentsIn(tree),
  };
}
