import { nameOfDocs } from '../compose/subject.js';
import type { Docs } from '../docs.js';
import { toSkillName } from '../spec.js';

/** Several sources as one. The first names the subject and keeps its paths, and each other gets a folder. */
export function together([first, ...others]: [Docs, ...Docs[]]): Docs {
  const whole = {
    ...first,
    pages: [...first.pages],
    leftOut: { ...first.leftOut },
    caveats: [...(first.caveats ?? [])],
  };
  for (const docs of others) {
    const stem = toSkillName(nameOfDocs(docs).name) || 'more';
    let folder = stem;
    const isTaken = (): boolean => whole.pages.some(({ file }) => file.toLowerCase().startsWith(`${folder}/`));
    for (let clash = 2; isTaken(); clash++) folder = `${stem}-${clash}`;
    for (const { file, parent, ...page } of docs.pages)
      whole.pages.push({
        ...page,
        file: `${folder}/${file}`,
        parent: parent && `${folder}/${parent}`,
        section: undefined,
      });
    for (const [reason, count] of Object.entries(docs.leftOut))
      whole.leftOut[reason] = (whole.leftOut[reason] ?? 0) + count;
    whole.others = [
      ...(whole.others ?? []),
      { folder, source: docs.source, commit: docs.commit, pages: docs.pages.length },
    ];
    whole.caveats.push(...(docs.caveats ?? []));
    whole.isIncomplete ||= docs.isIncomplete;
  }
  return whole;
}
