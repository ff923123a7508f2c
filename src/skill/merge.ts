import { isDeepStrictEqual } from 'node:util';
import { diff3Merge } from 'node-diff3';
import { parseDocument } from 'yaml';
import { parseSkill, type SkillText } from './spec.js';

/** Where both changed the same lines, the new ones come first and then those that the person wrote. */
function mergeBody(base: string, edited: string, fresh: string): string {
  // Space that an editor leaves at the end of a line is no edit.
  const known = new Map(base.split('\n').map((line) => [line.trimEnd(), line]));
  const own = edited.split('\n').map((line) => known.get(line.trimEnd()) ?? line);
  const regions = diff3Merge(own, base.split('\n'), fresh.split('\n'));
  const lines = regions.flatMap(({ ok, conflict }) => {
    if (!conflict) return ok ?? [];
    const [mine, old] = [new Set(conflict.a), new Set(conflict.o)];
    const written = conflict.a.filter((line) => !old.has(line) || !line.trim());
    const generated = conflict.b.filter((line) => !line.trim() || old.has(line) === mine.has(line));
    return written.some((line) => line.trim()) ? [...generated, ...written] : generated;
  });
  return lines.join('\n');
}

/** Field by field, since lines merged from two versions of one field would not be valid YAML. */
function mergeFields(base: SkillText, edited: SkillText, fresh: SkillText): string {
  if (!edited.fields || base.yaml === fresh.yaml) return edited.yaml;
  if (base.yaml === edited.yaml) return fresh.yaml;
  const document = parseDocument(edited.yaml);
  for (const key of Object.keys({ ...base.fields, ...fresh.fields })) {
    const [old, mine, next] = [base, edited, fresh].map(({ fields }) => fields?.[key]);
    if (!isDeepStrictEqual(old, mine) || isDeepStrictEqual(old, next)) continue;
    if (next === undefined) document.delete(key);
    else document.set(key, next);
  }
  return document.toString({ lineWidth: 0 });
}

/** A fresh SKILL.md with the changes that a person made to the one before it, `base`. */
export function keepEdits(base: string, edited: string, fresh: string): string {
  if (base === edited || !edited.trim()) return fresh;
  if (base === fresh) return edited;
  const [old, mine, next] = [parseSkill(base), parseSkill(edited), parseSkill(fresh)];
  const text = `---\n${mergeFields(old, mine, next) || next.yaml}---\n${mergeBody(old.body, mine.body, next.body)}`;
  return edited.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}
