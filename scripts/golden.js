// Writes the expectations of the named golden pages, to be read and corrected before they are committed.
import { writeFileSync } from 'node:fs';
import { convert } from '../dist/convert.js';
import { goldenPath, goldenResults } from '../test/support/golden.js';

const names = process.argv.slice(2);
if (names.length === 0) {
  console.error('Name the pages, as in: npm run golden -- docs--sphinx');
  process.exit(2);
}
for (const name of names) {
  for (const [ending, text] of Object.entries(goldenResults(name, convert))) {
    writeFileSync(goldenPath(`${name}.${ending}`), text);
  }
}
