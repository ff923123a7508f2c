import { main } from './cli/index.js';

main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
  // A connection that is still being opened cannot be cancelled, and must not hold up the exit.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
});
