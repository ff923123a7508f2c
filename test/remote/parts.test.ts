import { expect, test } from 'vitest';
import { parseRedisUrl } from '../../src/crawl/remote/connection.js';

test.each([
  ['queue.internal:7000', 'redis://queue.internal:7000', { host: 'queue.internal', port: 7000, db: 0 }],
  ['redis://:p@ss%2F@[::1]:7000/3', 'redis://[::1]:7000/3', { host: '::1', password: 'p@ss/', db: 3 }],
  ['rediss://ada:pw@queue.example:7000/', 'rediss://queue.example:7000', { tls: { servername: 'queue.example' } }],
])('%s is read as a Redis address', (url, name, options) => {
  expect(parseRedisUrl(url)).toMatchObject({ name, options });
});
