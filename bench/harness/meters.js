// What contenders measure with. Times are in nanoseconds and sizes in bytes.
import { setImmediate } from 'node:timers/promises';
import { sized } from './settings.js';

const BATCH_TIME = sized(20e6, 0.2e6);
const WARM_UP_TIME = sized(200e6, 0);
const BATCHES = sized(11, 1);
const LARGEST_BATCH = 2 ** 24; // Keeps the checksums within the engine's small integers.

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const now = () => performance.now() * 1e6;

export async function timeOf(action) {
  const start = now();
  await action();
  return now() - start;
}

/**
 * The median time of one operation, once warm. `batch(count)` does `count` of them and checks
 * their result, which also keeps the optimiser from dropping the work.
 */
export async function timeEach(batch) {
  let count = 1;
  for (let spent = 0, isLongEnough = false; spent < WARM_UP_TIME || !isLongEnough;) {
    const time = await timeOf(() => batch(count));
    spent += time;
    isLongEnough = time >= BATCH_TIME || count >= LARGEST_BATCH;
    if (!isLongEnough) count *= 2;
  }
  const times = [];
  while (times.length < BATCHES) times.push((await timeOf(() => batch(count))) / count);
  return median(times);
}

/** The bytes that survive a full collection. */
export async function liveHeap() {
  if (!globalThis.gc) throw new Error('Run node with --expose-gc');
  for (let pass = 0; pass < 3; pass++) {
    await setImmediate();
    globalThis.gc();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
