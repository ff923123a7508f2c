import { expect, test } from 'vitest';
import { markUnchecked } from '../../src/places/audit/unchecked.js';

const ROWS = [
  { name: 'Tarnwick Ballard', city: 'Seattle', code: '0042' },
  { name: 'Tarnwick Fremont', city: 'Seattle', code: '7' },
].map((store, index) => ({
  status: 'only-in-list',
  differences: [],
  matchedBy: [],
  list: { ...store, line: index + 2 },
}));

const statusesWith = (unread, more = {}) =>
  markUnchecked(ROWS, { places: [], unread, isCutShort: false, ...more }).map(({ status }) => status);
const page = (path, kind) => ({ url: `https://tarnwick.example${path}`, kind, reason: '' });

test.each([
  ['/stores/seattle/ballard', 'failed', ['not-checked', 'only-in-list']],
  ['/stores/42', 'failed', ['not-checked', 'only-in-list']],
  ['/stores/seattle', 'failed', ['not-checked', 'not-checked']],
  ['/stores/fremont', 'empty', ['only-in-list', 'not-checked']],
  ['/stores/soon', 'empty', ['only-in-list', 'only-in-list']],
  ['/stores/ballard', 'gone', ['only-in-list', 'only-in-list']],
])('with %s %s, the unseen stores are %j', (path, kind, statuses) => {
  expect(statusesWith([page(path, kind)])).toEqual(statuses);
});

test('a failed page whose store is known from a list hides no other, but a search that was cut short may', () => {
  const failed = page('/stores/9', 'failed');
  expect(statusesWith([failed], { places: [{ url: failed.url }] })).toEqual(['only-in-list', 'only-in-list']);
  expect(statusesWith([], { isCutShort: true })).toEqual(['not-checked', 'not-checked']);
});
