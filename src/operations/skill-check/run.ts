import { plural, SitesiftError } from '../../core/index.js';
import { isFolder, refuseUntrusted } from '../../read/index.js';
import { checkSkill, type Finding } from '../../skill/index.js';
import type { Run } from '../operation.js';
import type { CheckInput } from './definition.js';

export const run: Run<CheckInput, Finding> = async (input, context) => {
  refuseUntrusted(context);
  const dir = input.dir.replace(/(?<=^|[\\/])SKILL\.md$/, '.');
  if (!isFolder(dir))
    throw new SitesiftError('FILE_NOT_FOUND', `${input.dir} is not a folder. Name the one that holds SKILL.md.`);
  const findings = await checkSkill(dir);
  for (const finding of findings) {
    const { level, file, message } = finding;
    await context.emit(finding, `${input.json ? JSON.stringify(finding) : `${file}: ${level}: ${message}`}\n`);
  }
  const errors = findings.filter(({ level }) => level === 'error').length;
  const counts = `${plural(errors, 'error')}, ${plural(findings.length - errors, 'warning')}`;
  return {
    status: errors > 0 ? 'failed' : 'done',
    summary: `${input.dir} is ${errors > 0 ? 'not ' : ''}a valid skill: ${counts}.`,
  };
};
