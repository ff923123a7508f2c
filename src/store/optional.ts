import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { abortedError, messageOf, SitesiftError } from '../core/index.js';
import { writeAtomically } from './files.js';
import { homePath } from './home.js';

/** Packages that are too large for the default install. Each set has a folder of its own in `SITESIFT_HOME`. */
export class OptionalPackages {
  constructor(private readonly set: string) {}

  get folder(): string {
    return homePath('packages', this.set);
  }

  /** The folder of a package, if it is installed. */
  find(name: string): string | undefined {
    const path = join(this.folder, 'node_modules', name);
    return existsSync(join(path, 'package.json')) ? path : undefined;
  }

  require<T>(name: string): T {
    return createRequire(join(this.folder, 'package.json'))(name);
  }

  /** Adds packages, each given as `name@version`, with the user's npm and its registry. No script of theirs runs. */
  async install(packages: string[], signal?: AbortSignal): Promise<void> {
    const manifest = join(this.folder, 'package.json');
    if (!existsSync(manifest)) await writeAtomically(manifest, '{ "private": true }\n');
    const flags = [
      '--save-exact',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
      '--location=project',
      '--global=false',
      '--prefix=.',
    ];
    const npm = spawn('npm', ['install', ...flags, ...packages], {
      cwd: this.folder,
      shell: process.platform === 'win32',
      stdio: ['ignore', 'ignore', 'pipe'],
      signal,
    });
    let said = '';
    npm.stderr.on('data', (chunk) => {
      said += chunk;
    });
    const fault = await new Promise<string | undefined>((resolve) => {
      npm.on('error', (error) => resolve(messageOf(error)));
      npm.on('close', (code) =>
        resolve(
          code === 0
            ? undefined
            : said
                .replace(/npm (?:error|ERR!) ?/g, '')
                .split('\n', 2)
                .join(': '),
        ),
      );
    });
    if (signal?.aborted) throw abortedError(signal);
    if (fault !== undefined)
      throw new SitesiftError('INSTALL_FAILED', `npm could not install ${packages.join(', ')} (${fault}).`);
  }
}
