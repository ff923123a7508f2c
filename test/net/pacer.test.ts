import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { LocalPacer } from '../../src/net/pacer.js';

test('requests to one host start at least the gap apart', async () => {
  const pacer = new LocalPacer(8);
  const before = performance.now();
  const starts = await Promise.all([0, 1, 2].map(() => pacer.turn('a', 30).then(() => performance.now() - before)));
  expect(starts.map((start, index) => start >= index * 30)).toEqual([true, true, true]);
});

test('overload halves how many go at once, for that host alone', async () => {
  const pacer = new LocalPacer(4);
  (await pacer.turn('busy', 0)).done(0);
  const admitted = { busy: 0, calm: 0 };
  for (const host of ['busy', 'calm']) for (let n = 0; n < 6; n++) pacer.turn(host, 0).then(() => admitted[host]++);
  await nextTurn();
  expect(admitted).toEqual({ busy: 2, calm: 4 });
});
