import { expect, test } from 'vitest';
import { folder, sitesift } from '../support/cli.js';
import { serve } from '../support/server.js';

const book = (title, isbn) => `<h1>${title}</h1><ul><li>Pages: 96</li><li>ISBN: ${isbn}</li></ul>`;
const EXAMPLES = ['--example', 'title=Tide Tables', '--example', 'isbn=9780000000002'];

test('learns from pages that it fetches once, and the saved schema notices a change', async () => {
  const site = await serve({ '/1': book('Knots', '9780000000019'), '/2': book('Tide Tables', '9780000000002') });
  const cwd = folder({ 'new.html': book('Sails', 'ask us'), 'other.html': '<p>Sold out</p>' });
  const learned = await sitesift(
    ['extract', `${site.url}/1`, `${site.url}/2`, ...EXAMPLES, '--save-schema', 'book.json'],
    { cwd },
  );
  expect(JSON.parse(learned.stdout).map(({ title, isbn }) => `${title} ${isbn}`)).toEqual([
    'Knots 9780000000019',
    'Tide Tables 9780000000002',
  ]);
  expect(site.requests.filter(({ url }) => /\d$/.test(url))).toHaveLength(2);

  const { stderr } = await sitesift(['extract', 'new.html', 'other.html', '--schema', 'book.json'], { cwd });
  expect(stderr).toMatch(/"isbn" (was a number|is missing)/);
  expect(stderr).toMatch(/found nothing on .*other\.html/);
});

test('a value that is not on the page fails with the nearest text', async () => {
  const cwd = folder({ 'a.html': book('Tide Table', '9780000000002') });
  const { stdout, stderr, code } = await sitesift(['extract', 'a.html', ...EXAMPLES], { cwd });
  expect([stdout, code, stderr]).toEqual(['', 1, expect.stringContaining('The nearest text is "Tide Table".')]);
});
