import { setFlagsFromString } from 'node:v8';

/** With memory to spare, V8 lets a heap grow to four times what is in use. A process that runs for days should not. */
export const keepHeapSmall = (): void => setFlagsFromString('--heap-growing-percent=50');
