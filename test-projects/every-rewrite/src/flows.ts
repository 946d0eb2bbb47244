import { Component, refresh, Requires } from 'ipojo';
import { Auditor, loadLater } from './delegates.js';
import type { Store } from './services.js';
import { say, type Chapter, type Stage } from './stage.js';

async function* twoPauses(pause: () => Promise<void>): AsyncGenerator<boolean> {
  yield await pause().then(() => false);
  yield await pause().then(() => true);
}

/** Each method notes the store's version before and after a swap. */
@Component
export class Flows {
  @Requires private store!: Store;

  get version(): number {
    return this.store.version();
  }

  sync({ swap }: Stage): number[] {
    const before = this.store.version();
    swap();
    return [before, this.store.version(), this.version];
  }

  async awaits({ pause }: Stage): Promise<number[]> {
    const before = this.store.version();
    await pause();
    return [before, await this.store.load()];
  }

  readonly arrow = async ({ pause }: Stage): Promise<number[]> => [
    this.store.version(),
    (await pause(), this.store.version()),
  ];

  async rejection({ pause }: Stage): Promise<number[]> {
    const seen = [this.store.version()];
    try {
      await pause().then(() => Promise.reject(new Error('expected')));
    } catch {
      seen.push(this.store.version());
    } finally {
      seen.push(this.store.version());
    }
    return seen;
  }

  async forAwait({ pause }: Stage): Promise<number[]> {
    const seen = [this.store.version()];
    for await (const isLast of twoPauses(pause)) {
      seen.push(this.store.version());
      if (isLast) break;
    }
    return [...seen, this.store.version()];
  }

  *generator(): Generator<number> {
    yield this.store.version();
    yield this.store.version();
  }

  async *asyncGenerator({ pause }: Stage): AsyncGenerator<number> {
    yield this.store.version();
    await pause();
    yield this.store.version();
  }

  async awaitedCallback({ pause }: Stage): Promise<number[]> {
    return [this.store.version(), await pause().then(() => this.store.version())];
  }

  returnedCallback({ pause }: Stage): Promise<number[]> {
    const before = this.store.version();
    return pause().then(() => [before, this.store.version()]);
  }

  async delegates({ pause }: Stage): Promise<number[]> {
    return [
      this.store.version(),
      await new Auditor(this.store).audit(pause),
      await loadLater(this.store, pause),
    ];
  }

  async refreshed({ pause }: Stage): Promise<number[]> {
    const before = this.store.version();
    await pause();
    refresh();
    return [before, this.store.version()];
  }
}

function flow(
  topic: string,
  run: (object: Flows, stage: Stage) => number[] | Promise<number[]>,
): Chapter {
  return async (stage) => {
    const object = stage.start(Flows);
    say(topic, ...(await run(object, stage)), 'then', object.version);
  };
}

export const flows: Chapter[] = [
  flow('sync', (object, stage) => object.sync(stage)),
  flow('await', (object, stage) => object.awaits(stage)),
  flow('arrow field', (object, stage) => object.arrow(stage)),
  flow('catch and finally', (object, stage) => object.rejection(stage)),
  flow('for await', (object, stage) => object.forAwait(stage)),
  flow('generator', (object, stage) => {
    const seen = [];
    for (const version of object.generator()) {
      stage.swap();
      seen.push(version, object.version);
    }
    return seen;
  }),
  flow('async generator', async (object, stage) => {
    const seen = [];
    for await (const version of object.asyncGenerator(stage)) seen.push(version);
    return seen;
  }),
  flow('awaited callback', (object, stage) => object.awaitedCallback(stage)),
  flow('returned callback', (object, stage) => object.returnedCallback(stage)),
  flow('delegates', (object, stage) => object.delegates(stage)),
  flow('refresh', (object, stage) => object.refreshed(stage)),
  flow('two flows at once', async (object, stage) => {
    const first = object.awaits(stage);
    stage.swap();
    const second = object.awaits(stage);
    return [...(await first), ...(await second)];
  }),
];
