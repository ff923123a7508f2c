import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseRedisUrl } from '../../src/crawl/remote/connection.js';
import { Seats } from '../../src/crawl/remote/seats.js';

test('no more pages are out than there are seats, and a host that holds none goes before one that does', async () => {
  const steps = fc.array(fc.oneof(fc.constantFrom('a', 'b', 'c'), fc.nat()), { maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 5 }), steps, async (size, taken) => {
      const seats = new Seats();
      seats.resize(size);
      const waiting = { a: 0, b: 0, c: 0 };
      const out = [];
      const holds = (host) => out.some((page) => page.host === host);
      for (const step of taken) {
        const starved = Object.keys(waiting).filter((host) => waiting[host] > 0 && !holds(host));
        if (typeof step === 'string') {
          waiting[step]++;
          seats.run(step, () => new Promise((end) => out.push({ host: step, end }) && waiting[step]--));
        } else out.splice(step % out.length, 1)[0]?.end();
        await nextTurn();
        expect(out.length).toBeLessThanOrEqual(size);
        if (typeof step === 'number' && starved.length > 0) expect(starved.some(holds)).toBe(true);
      }
    }),
  );
});

test.each([
  ['queue.internal:7000', 'redis://queue.internal:7000', { host: 'queue.internal', port: 7000, db: 0 }],
  ['redis://:p@ss%2F@[::1]:7000/3', 'redis://[::1]:7000/3', { host: '::1', password: 'p@ss/', db: 3 }],
  ['rediss://ada:pw@queue.example:7000/', 'rediss://queue.example:7000', { tls: { servername: 'queue.example' } }],
])('%s is read as a Redis address', (url, name, options) => {
  expect(parseRedisUrl(url)).toMatchObject({ name, options });
});
