import { expect, test } from 'vitest';
import { countWords } from '../../src/core/index.js';

test.each([
  ["It's 5 o’clock — really.", 4],
  ['Größe, русский текст', 3],
  ['水出しdashi。', 4],
  [' - ', 0],
])('%j has %i words', (text, count) => expect(countWords(text)).toBe(count));
