import { Component, Requires } from 'ipojo';
import { expect, pause, type Scenarios, type Stage, type Store } from './stage.js';

/** Each method reads the store, lets it be swapped, and reads again. */
@Component
class Worker {
  @Requires private store!: Store;

  read() {
    return this.store.version();
  }

  async resolved(stage: Stage) {
    return [this.read(), await stage.swapSoon(), this.read()];
  }

  async rejected(stage: Stage) {
    const seen = [this.read()];
    try {
      await stage.swapSoon().then(() => Promise.reject(new Error('rejected')));
    } catch {
      seen.push(this.read());
      await stage.swapSoon();
    } finally {
      seen.push(this.read());
    }
    return seen;
  }

  arrow = async (stage: Stage) => [this.read(), await stage.swapSoon(), this.read()];

  get accessor() {
    return async (stage: Stage) => [this.read(), await stage.swapSoon(), this.read()];
  }

  async inner(stage: Stage) {
    const read = () => this.read();
    async function later() {
      await stage.swapSoon();
      return read();
    }
    return [read(), await later()];
  }

  async looping(stage: Stage) {
    const seen = [this.read()];
    for await (const step of swaps(stage)) {
      seen.push(this.read());
      if (step === 2) break;
    }
    return [...seen, this.read()];
  }

  async disposing(stage: Stage) {
    const seen = [this.read()];
    const resource = {
      [Symbol.asyncDispose]: async () => {
        seen.push(this.read());
        await stage.swapSoon();
        seen.push(this.read());
      },
    };
    {
      await using first = resource;
      await using second = first;
      seen.push(second === resource ? 1 : 0);
    }
    return [...seen, this.read()];
  }

  *numbers() {
    try {
      yield this.read();
      yield* [this.read()];
      yield this.read();
    } finally {
      this.lastSeen = this.read();
    }
  }

  lastSeen = 0;

  async *stream(stage: Stage) {
    yield this.read();
    await stage.swapSoon();
    yield this.read();
    yield* swaps(stage);
    return this.read();
  }

  async waitFor(gate: Promise<void>) {
    const before = this.read();
    await gate;
    return [before, this.read()];
  }
}

/** Plain code, which knows nothing of flows. */
function swaps(stage: Stage): AsyncIterable<number> {
  let step = 0;
  const next = () => stage.swapSoon().then(() => ({ done: ++step > 2, value: step }));
  const end = () => stage.swapSoon().then(() => ({ done: true, value: 0 }));
  return { [Symbol.asyncIterator]: () => ({ next, return: end }) };
}

export const suspending: Scenarios = {
  async 'a flow survives await'(stage) {
    expect(await stage.build(Worker).resolved(stage), [1, null, 1]);
  },

  async 'and a rejection, in catch and finally'(stage) {
    expect(await stage.build(Worker).rejected(stage), [1, 1, 1]);
  },

  async 'in arrow fields, accessors and inner functions'(stage) {
    const worker = stage.build(Worker);
    expect(await worker.arrow(stage), [1, null, 1]);
    expect(await worker.accessor(stage), [2, null, 2]);
    expect(await worker.inner(stage), [3, 3]);
  },

  async 'across for await, with an early exit'(stage) {
    expect(await stage.build(Worker).looping(stage), [1, 1, 1, 1]);
  },

  async 'across await using, disposers included'(stage) {
    expect(await stage.build(Worker).disposing(stage), [1, 1, 1, 1, 1, 1, 1]);
  },

  'across yield, without leaking to the caller'(stage) {
    const worker = stage.build(Worker);
    const numbers = worker.numbers();
    const step = () => [numbers.next().value, void stage.swap(), worker.read()];
    expect(
      [step(), step()],
      [
        [1, null, 2],
        [1, null, 3],
      ],
    );
    numbers.return();
    expect([worker.lastSeen, worker.read()], [1, 3]);
  },

  async 'in async generators'(stage) {
    const stream = stage.build(Worker).stream(stage);
    const values = [];
    for (let count = 0; count < 5; count++) values.push((await stream.next()).value);
    expect(values, [1, 1, 1, 2, 1]);
  },

  async 'flows that overlap each keep their own service'(stage) {
    const worker = stage.build(Worker);
    const gate = pause();
    const first = worker.waitFor(gate);
    void stage.swap();
    const second = worker.waitFor(gate);
    void stage.swap();
    const outside = gate.then(() => worker.read());
    expect(await Promise.all([first, second, outside]), [[1, 1], [2, 2], 3]);
  },
};
