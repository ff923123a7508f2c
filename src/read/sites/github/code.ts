import { rewriteLinks } from '../../../content/index.js';
import {
  formatBytes,
  type Json,
  listAt,
  numberAt,
  percentDecode,
  stringAt,
  tryParseUrl,
  valueAt,
} from '../../../core/index.js';
import { escapeUrl, fencedCode } from '../../../markdown/index.js';
import { counted } from '../data.js';
import type { Reading } from '../reading.js';
import { escapeText, imageOf, linkTo } from '../write.js';
import type { Api } from './api.js';

/** A branch's name may hold slashes, so where it ends in a URL has to be tried. */
const MAX_REF_PARTS = 4;
const MAX_LISTED = 1000;
const MARKDOWN = /\.(md|markdown)$/i;

/** Markdown stays as it is, and anything else becomes code. */
export const fileToMarkdown = (name: string, text: string): string =>
  MARKDOWN.test(name)
    ? text
    : fencedCode(text.replace(/\r\n/g, '\n').trimEnd(), /\.([a-z\d+]+)$/i.exec(name)?.[1]?.toLowerCase() ?? '');

/** A file's content. Its relative links lead to the repository's pages, and its images to the files themselves. */
async function contentOf(api: Api, repository: string, file: Json | undefined, ref: string): Promise<string> {
  const [name = '', path = ''] = [stringAt(file, 'name'), stringAt(file, 'path')];
  const escaped = path.split('/').map(encodeURIComponent).join('/');
  const raw = `https://raw.githubusercontent.com/${repository}/${ref}/`;
  if (/\.(png|jpe?g|gif|webp)$/i.test(name)) return imageOf(raw + escaped, name);
  // The JSON holds no file above 1 MB.
  const text =
    stringAt(file, 'encoding') === 'base64'
      ? Buffer.from(stringAt(file, 'content') ?? '', 'base64').toString()
      : ((await api.text(`/repos/${repository}/contents/${escaped}?ref=${ref}`, '.raw')) ?? '');
  if (text.includes('\0'))
    return `${linkTo(raw + escaped, name)} is a binary file of ${formatBytes(numberAt(file, 'size'))}.`;
  return rewriteLinks(fileToMarkdown(name, text), (target, kind) => {
    if (/^([a-z][a-z\d+.-]*:|#|\/\/)/i.test(target)) return undefined;
    const root = kind === 'image' ? raw : `https://github.com/${repository}/blob/${ref}/`;
    const url = target.startsWith('/') ? tryParseUrl(target.slice(1), root) : tryParseUrl(target, root + escaped);
    return url && escapeUrl(url.href);
  });
}

function listingOf(entries: Json[]): string {
  const isFolder = (entry: Json): boolean => stringAt(entry, 'type') === 'dir';
  return entries
    .toSorted((a, b) => Number(isFolder(b)) - Number(isFolder(a)))
    .map(
      (entry) =>
        `- ${linkTo(stringAt(entry, 'html_url') ?? '', `${stringAt(entry, 'name')}${isFolder(entry) ? '/' : ''}`)}`,
    )
    .join('\n');
}

async function folderSections(api: Api, repository: string, path: string, ref: string, entries: Json[]) {
  const readme = await api.optional(
    'The README',
    api.json(`/repos/${repository}/readme${path && `/${path}`}?ref=${ref}`),
  );
  if (entries.length >= MAX_LISTED) api.missing.push(`GitHub lists only the first ${MAX_LISTED} files of a folder.`);
  return [
    ...(readme
      ? [{ title: stringAt(readme, 'name') ?? 'README', markdown: await contentOf(api, repository, readme, ref) }]
      : []),
    ...(entries.length > 0 ? [{ title: 'Files', markdown: listingOf(entries) }] : []),
  ];
}

export async function readRepository(api: Api, repository: string): Promise<Reading | undefined> {
  const json = await api.json(`/repos/${repository}`);
  if (!json) return undefined;
  const ref = encodeURIComponent(stringAt(json, 'default_branch') ?? 'HEAD');
  const entries = listAt(
    await api.optional('The list of files', api.json(`/repos/${repository}/contents/?ref=${ref}`)),
  );
  const [homepage, topics] = [stringAt(json, 'homepage'), listAt(json, 'topics').join(', ')];
  return {
    title: stringAt(json, 'full_name'),
    author: stringAt(json, 'owner.login'),
    description: stringAt(json, 'description'),
    modified: stringAt(json, 'pushed_at'),
    details: [
      stringAt(json, 'language'),
      stringAt(json, 'license.spdx_id')?.replace('NOASSERTION', ''),
      counted(stringAt(json, 'stargazers_count'), 'star'),
      valueAt(json, 'archived') === true && 'archived',
    ],
    text: stringAt(json, 'description'),
    markdown: [homepage && linkTo(homepage), topics && escapeText(`Topics: ${topics}`)].filter(Boolean).join('\n\n'),
    sections: await folderSections(api, repository, '', ref, entries),
  };
}

/** A file or a folder. `parts` are what follows `blob/` or `tree/`, still escaped. */
export async function readPath(api: Api, repository: string, parts: string[]): Promise<Reading | undefined> {
  for (let count = 1; count <= Math.min(parts.length, MAX_REF_PARTS); count++) {
    const ref = parts.slice(0, count).map(percentDecode).map(encodeURIComponent).join('/');
    const path = parts.slice(count).join('/');
    const json = await api.json(`/repos/${repository}/contents/${path}?ref=${ref}`);
    if (!json) continue;
    const head = { title: percentDecode(`${repository}${path && `/${path}`}`), details: [`at ${percentDecode(ref)}`] };
    return Array.isArray(json)
      ? { ...head, sections: await folderSections(api, repository, path, ref, json) }
      : { ...head, markdown: await contentOf(api, repository, json, ref) };
  }
  return undefined;
}
