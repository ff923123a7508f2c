import { setFlagsFromString } from 'node:v8';

let growth = Infinity;

/** With memory to spare, V8 lets a heap reach four times what it holds, which for a large site is most of the peak. */
export function collectSooner(growthPercent = 30): void {
  if (growthPercent < growth) setFlagsFromString(`--heap-growing-percent=${growthPercent}`);
  growth = Math.min(growth, growthPercent);
}
