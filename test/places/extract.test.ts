import { expect, test } from 'vitest';
import { extractPlaces } from '../../src/places/index.js';
import { htmlOf, PAGES, urlOf } from './pages.js';

const FIELDS = ['name', 'street', 'city', 'region', 'postalCode', 'phone'];

test.each(Object.entries(PAGES))('%s', (_, page) => {
  const [place] = extractPlaces(htmlOf(page), { url: urlOf(page) });
  const read =
    place &&
    FIELDS.map((field) => place[field] ?? '')
      .join(' | ')
      .replaceAll('  ', ' ');
  expect(read ?? null).toBe(page.store);
  expect(place?.conflicts.map(({ field }) => field) ?? []).toEqual(page.conflicts ?? []);
});
