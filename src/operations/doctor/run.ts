import { plural } from '../../core/index.js';
import type { Run } from '../operation.js';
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

export const run: Run<DoctorInput, Check> = async (input, context) => {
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
    const line = `${check.status.padEnd(4)}  ${name.padEnd(13)}  ${check.detail}`;
    await context.emit(check, `${input.json ? JSON.stringify(check) : line}\n`);
  }
  return failed > 0 ? { status: 'failed', summary: `${plural(failed, 'check')} failed.` } : { status: 'done' };
};
