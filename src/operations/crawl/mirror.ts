import { plural } from '../../core/index.js';
import { type MirrorOptions, type MirrorResult, mirrorSite } from '../../mirror/index.js';
import type { Context } from '../operation.js';
import { tellEvent } from './tell.js';

const EXAMPLES = 3;

const some = (files: string[]): string =>
  files.slice(0, EXAMPLES).join(', ') + (files.length > EXAMPLES ? ` and ${files.length - EXAMPLES} more` : '');

/** Mirrors a site, and tells the user of its progress and of all that needs their attention. */
export async function runMirror(
  folder: string,
  options: MirrorOptions,
  context: Context<never>,
): Promise<MirrorResult> {
  const told = new Set<string>();
  const result = await mirrorSite(folder, {
    ...options,
    onEvent: (event, progress) => {
      if (event.kind === 'failed') told.add(event.task.url);
      tellEvent(event, progress, context);
    },
  });
  // These failed before the crawl was interrupted.
  for (const failure of result.failures) if (!told.has(failure.url)) context.fail(failure);
  for (const issue of new Set(result.doubtful.map((page) => page.issue))) {
    const files = result.doubtful.flatMap((page) => (page.issue === issue ? page.file : []));
    context.warn(`Saved ${plural(files.length, 'page')} marked ${issue}: ${some(files.sort())}.`);
  }
  for (const file of result.changes?.edited ?? [])
    context.warn(`${file} is not as sitesift wrote it, so it was left alone. Delete it to get the site's version.`);
  return result;
}
