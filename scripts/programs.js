// The programs that tests start. Run directly, it installs the missing ones where it can: as root, on Debian.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const isOnPath = (name) => (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));

/** By the tag of the tests that need them: each program, with its Debian package. */
const NEEDS = {
  browser: { chromium: 'chromium', Xvfb: 'xvfb', ps: 'procps' },
  redis: { 'redis-server': 'redis-server' },
  ocr: { tesseract: 'tesseract-ocr' },
};

/** For each tag, the packages that this machine lacks. */
export const missingPackages = () =>
  Object.entries(NEEDS).map(([tag, programs]) => ({
    tag,
    packages: Object.entries(programs).flatMap(([program, name]) => (isOnPath(program) ? [] : name)),
  }));

function install(packages) {
  const options = { stdio: ['ignore', 'ignore', 2], env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  console.error(
    `The tests need the Debian packages ${packages.join(', ')}, which apt-get will now install on this machine.\n` +
      'To skip those tests instead, stop this and set SITESIFT_TEST_NO_INSTALL=1.',
  );
  spawnSync('apt-get', ['update', '-qq'], options);
  spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], options);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const wanted = missingPackages().flatMap(({ packages }) => packages);
  if (wanted.length > 0 && process.getuid?.() === 0 && isOnPath('apt-get') && !process.env.SITESIFT_TEST_NO_INSTALL)
    install(wanted);
  for (const { tag, packages } of missingPackages().filter(({ packages }) => packages.length > 0)) {
    console.error(`The tests tagged "${tag}" cannot run without ${packages.join(', ')}.`);
    // Elsewhere they are skipped, but CI must never pass on a part of the tests.
    if (process.env.CI) process.exitCode = 1;
  }
}
