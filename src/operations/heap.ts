import { setFlagsFromString } from 'node:v8';

let isThrifty = false;

/** With memory to spare, V8 lets a heap reach four times what it holds, which for a large site is most of the peak. */
export function collectSooner(): void {
  if (!isThrifty) setFlagsFromString('--heap-growing-percent=30');
  isThrifty = true;
}
