import { formatBytes, type Json, listAt, numberAt, stringAt, valueAt } from '../../../core/index.js';
import type { Reading } from '../reading.js';
import { linkTo, writeReading } from '../write.js';
import { type Api, postOf } from './api.js';

const NEWEST = 30;

function releaseOf(json: Json): Reading & { title: string } {
  const tag = stringAt(json, 'tag_name') ?? '';
  const assets = listAt(json, 'assets').map((asset) => {
    const link = linkTo(stringAt(asset, 'browser_download_url') ?? '', stringAt(asset, 'name'));
    return `- ${link} (${formatBytes(numberAt(asset, 'size'))})`;
  });
  return {
    ...postOf(json),
    title: stringAt(json, 'name') ?? tag,
    details: [`tag ${tag}`, valueAt(json, 'prerelease') === true && 'pre-release'],
    sections: assets.length > 0 ? [{ title: 'Assets', markdown: assets.join('\n') }] : [],
  };
}

/** `parts` are what follows `releases/`: `tag/NAME`, `latest`, or nothing for the newest ones. */
export async function readRelease(
  api: Api,
  repository: string,
  [kind, ...tag]: string[],
): Promise<Reading | undefined> {
  const ending = kind === 'tag' ? `/tags/${tag.join('/')}` : kind ? '/latest' : `?per_page=${NEWEST}`;
  const json = await api.json(`/repos/${repository}/releases${ending}`);
  if (!Array.isArray(json)) return json ? releaseOf(json) : undefined;
  if (json.length === NEWEST) api.missing.push(`Only the newest ${NEWEST} releases were read.`);
  const sections = json.map(releaseOf).map(({ title, ...release }) => ({ title, markdown: writeReading(release, {}) }));
  return { title: `Releases of ${repository}`, text: json.length > 0 ? undefined : 'There are none.', sections };
}
