import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { option, usageError } from '../core/index.js';

const SHARED = '.agents/skills';

/** Where each agent looks for skills: in a project, and in the user's home folder. */
const FOLDERS: Record<string, { project: string; user: string }> = {
  shared: { project: SHARED, user: SHARED },
  claude: { project: '.claude/skills', user: '.claude/skills' },
  codex: { project: SHARED, user: '.codex/skills' },
  copilot: { project: SHARED, user: '.copilot/skills' },
  cursor: { project: SHARED, user: '.cursor/skills' },
  gemini: { project: SHARED, user: '.gemini/skills' },
  opencode: { project: SHARED, user: '.config/opencode/skills' },
  pi: { project: '.pi/skills', user: '.pi/agent/skills' },
  windsurf: { project: '.windsurf/skills', user: '.codeium/windsurf/skills' },
};

function folderOf(agent: string, isGlobal: boolean): string {
  const name = agent.toLowerCase().replace(/^github-|-(code|cli)$/, '');
  const folders = Object.hasOwn(FOLDERS, name) ? FOLDERS[name] : undefined;
  if (!folders)
    throw usageError(`${option('agent')} must be one of ${Object.keys(FOLDERS).join(', ')}, not "${agent}".`);
  return isGlobal ? join(homedir(), folders.user) : resolve(folders.project);
}

/** The folders to install into. With no agent named: the shared one, and that of each agent set up there. */
export function installFolders(agents: string[], isGlobal: boolean): string[] {
  const named = agents.flatMap((list) => list.split(',')).map((agent) => folderOf(agent.trim(), isGlobal));
  // pi reads the shared folder too, and would see the skill twice.
  const present = Object.keys(FOLDERS)
    .filter((agent) => agent !== 'pi')
    .map((agent) => folderOf(agent, isGlobal))
    .filter((folder, index) => index === 0 || existsSync(dirname(folder)));
  return [...new Set(named.length > 0 ? named : present)];
}
