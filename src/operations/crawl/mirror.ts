import type { DroppedBlock } from '../../core/index.js';
import { tellEvent, warnOfDoubtful } from '../../crawl/index.js';
import { type MirrorOptions, type MirrorResult, mirrorSite } from '../../mirror/index.js';
import type { Context } from '../operation.js';
import { describeDropped } from '../read/format.js';

const LARGE_SITE = 5000;

/** Mirrors a site, and tells the user of its progress and of all that needs their attention. */
export async function runMirror(
  folder: string,
  options: MirrorOptions,
  context: Context<never>,
): Promise<MirrorResult> {
  const told = new Set<string>();
  const explained = new Set<string>();
  function noteOnce(block: DroppedBlock): void {
    if (!explained.has(block.text)) context.note(describeDropped(block));
    explained.add(block.text);
  }
  const result = await mirrorSite(folder, {
    ...options,
    onChrome: options.explain ? noteOnce : undefined,
    onFurtherFetch: (message, progress) => context.progress({ ...progress, message }),
    onEvent: (event, progress) => {
      if (event.kind === 'failed') told.add(event.task.url);
      if (progress.total > LARGE_SITE) context.collectSooner?.();
      tellEvent(event, progress, context);
    },
  });
  // These failed before the crawl was interrupted.
  for (const failure of result.failures) if (!told.has(failure.url)) context.fail(failure);
  warnOfDoubtful(
    result.doubtful.map(({ file, issue }) => [file, issue]),
    context,
  );
  for (const file of result.changes?.edited ?? [])
    context.warn(`${file} is not as sitesift wrote it, so it was left alone. Delete it to get the site's version.`);
  return result;
}
