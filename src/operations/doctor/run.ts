import * as z from 'zod';
import { plural, statusOf } from '../../core/index.js';
import { anySiteFields } from '../fetch-fields.js';
import { fieldsOf } from '../fields.js';
import type { Run } from '../operation.js';
import { convertValues, withDefaults } from '../run-operation.js';
import { Settings } from '../settings.js';
import {
  checkBrowser,
  checkDisplay,
  checkHome,
  checkImpersonation,
  checkNode,
  checkOcr,
  checkSessions,
  checkSettings,
  checkTemp,
} from './checks.js';
import type { Check, DoctorInput } from './definition.js';
import { checkReaders } from './readers.js';

const show = (check: Check, { json, readers }: DoctorInput): string =>
  `${json ? JSON.stringify(check) : `${check.status.padEnd(4)}  ${check.name.padEnd(readers ? 14 : 13)}  ${check.detail}`}\n`;

const runReaders: Run<DoctorInput, Check> = async (input, context) => {
  const fields = fieldsOf({ input: z.object(anySiteFields) });
  const settings = await convertValues(fields, withDefaults(fields, {}, await Settings.load()));
  const counts = { ok: 0, warn: 0, fail: 0 };
  for await (const found of checkReaders({ ...settings, signal: context.signal })) {
    const check = { ...found, detail: context.spell(found.detail) };
    counts[check.status]++;
    await context.emit(check, show(check, input));
  }
  return {
    status: statusOf(counts.ok, counts.fail),
    summary: `${counts.ok} of ${counts.ok + counts.fail} readers work.`,
  };
};

export const run: Run<DoctorInput, Check> = async (input, context) => {
  if (input.readers) return runReaders(input, context);
  const { values, ...settings } = await checkSettings((await context.allSettings?.()) ?? []);
  const checks = {
    node: checkNode,
    settings: () => settings,
    home: checkHome,
    temp: checkTemp,
    sessions: checkSessions,
    impersonation: checkImpersonation,
    browser: () => checkBrowser(values),
    display: checkDisplay,
    ocr: checkOcr,
  };
  let failed = 0;
  for (const [name, examine] of Object.entries(checks)) {
    const check = { name, ...(await examine()) };
    if (check.status === 'fail') failed++;
    await context.emit(check, show(check, input));
  }
  return failed > 0 ? { status: 'failed', summary: `${plural(failed, 'check')} failed.` } : { status: 'done' };
};
