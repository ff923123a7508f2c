import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convert } from '../../src/convert.js';
import { goldenFiles, goldenPath, goldenResults } from '../support/golden.js';

// Named by any of its three files, so that a page without an expectation fails, and so does the reverse.
const names = [...new Set(goldenFiles().map((file) => file.replace(/\.\w+$/, '')))];

test.each(names)('%s', (name) => {
  for (const [ending, text] of Object.entries(goldenResults(name, convert))) {
    expect(text).toBe(readFileSync(goldenPath(`${name}.${ending}`), 'utf8'));
  }
});
