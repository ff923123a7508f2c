// A thread that asks for one URL ten times a second, and reports the milliseconds that each answer took.
import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';

for (;;) {
  const before = performance.now();
  const [response] = await once(get(workerData), 'response');
  await once(response.resume(), 'end');
  parentPort.postMessage(performance.now() - before);
  await sleep(100);
}
