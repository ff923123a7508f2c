import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCookieFile } from '../../src/read/sessions/cookie-file.js';
import { openReader } from '../browser/support.js';
import { folder } from '../support/cli.js';

const NETSCAPE = [
  '# Netscape HTTP Cookie File',
  '',
  '#HttpOnly_.example.com\tTRUE\t/\tTRUE\t4102444800\tsid\ta=b c',
  'example.com\tFALSE\t/docs\tFALSE\t0\tempty\t',
  'example.com\tFALSE\t/\tFALSE\t1000\told\t1',
];
const EXPORT = [
  { domain: '.example.com', hostOnly: false, name: 'sid', value: 'a=b c', secure: true, expirationDate: 4102444800.5 },
  { domain: 'example.com', name: 'empty', value: '', path: '/docs', expires: -1, sameSite: 'no_restriction' },
  { url: 'https://example.com', name: 'old', value: 1, expires: '2001-01-01T00:00:00Z' },
];

test.each([
  ['cookies.txt', NETSCAPE.join('\n')],
  ['cookies.txt saved on Windows', Buffer.from(`\ufeff${NETSCAPE.join('\r\n')}`, 'utf16le')],
  ['cookies.txt with spaces for tabs', NETSCAPE.join('\n').replaceAll('\t', '    ')],
  ["an extension's export", `\ufeff${JSON.stringify(EXPORT)}`],
  ['a storage state', JSON.stringify({ cookies: EXPORT, origins: [] })],
])('%s sends each cookie only where it belongs', async (_name, content) => {
  const reader = openReader({ cookieFile: join(folder({ jar: content }), 'jar') });
  const urls = [
    'https://example.com/docs/a',
    'https://www.example.com/docs',
    'http://example.com/',
    'https://example.org/',
  ];
  const sent = await Promise.all(urls.map((url) => reader.client.cookies.headerFor(new URL(url))));
  expect(sent).toEqual(['empty=; sid=a=b c', 'sid=a=b c', '', '']);
  expect(reader.warnings).toEqual([]);
});

test('what is no cookie is reported by its place, never by its text', () => {
  const warnings = [];
  parseCookieFile(`${NETSCAPE[2]}\nsid=hunter2`, 'jar', (message) => warnings.push(message));
  expect(warnings).toEqual(['Line 2 of jar is not a cookie, and was skipped.']);
  expect(() => parseCookieFile('sid=hunter2', 'jar')).toThrow(/^jar holds no cookies/);
  expect(() => parseCookieFile('[{"value": "hunter2"', 'jar')).toThrow(
    /^jar is not valid JSON\. Export the cookies again\.$/,
  );
});

test('a cookie reads the same from both formats', () => {
  const cookie = fc.record({
    name: fc.stringMatching(/^[\w.-]{1,12}$/),
    value: fc.stringMatching(/^[!-:<-~]{0,20}$/),
    domain: fc.tuple(fc.constantFrom('', '.'), fc.domain()).map((parts) => parts.join('')),
    path: fc.stringMatching(/^\/[\w/]{0,9}$/),
    expires: fc.integer({ min: 1 }),
    httpOnly: fc.boolean(),
    secure: fc.boolean(),
  });
  fc.assert(
    fc.property(cookie, (one) => {
      const cells = [one.domain, one.domain.startsWith('.'), one.path, one.secure, one.expires, one.name, one.value];
      expect(parseCookieFile((one.httpOnly ? '#HttpOnly_' : '') + cells.join('\t'), 'jar')).toEqual([one]);
      expect(parseCookieFile(JSON.stringify([one]), 'jar')).toEqual([one]);
    }),
  );
});
