// Preloaded into the CLI, this makes Linux refuse what Windows does: to move, replace or delete a file that is open.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';

function refuseIfOpen(paths) {
  const targets = paths.filter((path) => typeof path === 'string').map((path) => resolve(path));
  // HELD stands for a file that another program has open.
  if (targets[1] === process.env.HELD && targets[1]) throw Object.assign(new Error('EPERM'), { code: 'EPERM' });
  for (const descriptor of fs.readdirSync('/proc/self/fd')) {
    const link = `/proc/self/fd/${descriptor}`;
    const open = fs.existsSync(link) ? fs.readlinkSync(link) : '';
    if (!targets.some((target) => open === target || open.startsWith(`${target}/`))) continue;
    // The product may catch the error, so the test is told either way.
    console.error(`EBUSY ${open}`);
    throw Object.assign(new Error(`EBUSY: resource busy or locked, ${open}`), { code: 'EBUSY' });
  }
}

for (const name of ['rename', 'rm', 'rmdir', 'unlink']) {
  for (const [owner, key] of [
    [fs, `${name}Sync`],
    [fs.promises, name],
  ]) {
    const original = owner[key];
    owner[key] = (...args) => {
      refuseIfOpen(args.slice(0, 2));
      return original(...args);
    };
  }
}
syncBuiltinESMExports();
