import assert from 'node:assert/strict';
import { liveHeap } from '../harness/meters.js';
import { range, sized } from '../harness/settings.js';
import { buildComponents, importWoven, newContainer } from '../projects/components.js';

async function heapPerInstance() {
  const count = sized(20_000, 50);
  const { StepAdder } = await importWoven('calls');
  const { Typical } = await importWoven('growth');
  const container = await newContainer();
  container.create(StepAdder);
  container.register('bench#Link', { depth: () => 1 });
  const before = await liveHeap();
  for (let i = 0; i < count; i++) assert.equal(container.create(Typical).object.measure(), 2);
  const memory = ((await liveHeap()) - before) / count;
  assert.equal(container.getAll('bench#Measure').length, count);
  return { memory };
}

// All that the container keeps for a valid instance: its built object, which has used both
// dependencies, its published service and its share of the indexes.
export const instanceHeap = {
  prepare: buildComponents,
  rounds: 1,
  contenders: { ipojo: heapPerInstance },
  targets: [
    {
      title: 'Heap for an instance with two dependencies and one service',
      value: (of) => of('ipojo', 'memory'),
      unit: 'bytes',
      atMost: 2000,
    },
  ],
};

const FLOWS_PER_SWAP = 10;

async function heapGrowth() {
  const swaps = sized(100_000, 100);
  const { Handler, NumberedStore, stores } = await importWoven('store');
  const container = await newContainer();
  let store = container.create(NumberedStore);
  const handler = container.create(Handler).object;

  async function swapUnderLoad(count) {
    for (let i = 0; i < count; i++) {
      let resume;
      const pause = new Promise((resolve) => (resume = resolve));
      const flows = range(FLOWS_PER_SWAP).map(() => handler.handle(pause));
      const old = store;
      store = container.create(NumberedStore);
      const drained = old.dispose();
      resume();
      assert.ok((await Promise.all(flows)).every(Boolean), 'A flow lost its store');
      await drained;
    }
  }

  const warmUp = swaps / 10;
  await swapUnderLoad(warmUp);
  const baseline = await liveHeap();
  await swapUnderLoad(swaps);
  const growth = (await liveHeap()) - baseline;
  assert.deepEqual(stores, { opened: warmUp + swaps + 1, closed: warmUp + swaps });
  await container.stop();
  return { baseline, growth };
}

// Each swap replaces a provider instance while ten async flows hold it, and drains them. The
// baseline is read after a warm-up, so that it holds the optimised code. The allowance is 2 bytes a
// swap: one pointer kept for each would exceed it.
export const leak = {
  prepare: buildComponents,
  rounds: 1,
  contenders: { ipojo: heapGrowth },
  targets: [
    {
      title: 'Heap above its baseline after a million flows and 100,000 swaps',
      value: (of) => of('ipojo', 'growth'),
      unit: 'bytes',
      atMost: 200_000,
    },
  ],
};
