import { Bind, Component, isNullable, refresh, Requires, spec, Validate } from 'ipojo';
import { expect, pause, Stage, type Scenarios, type Store } from './stage.js';

@Component
class Reader {
  @Requires private store!: Store;

  read() {
    return this.store.version();
  }

  get version() {
    return this.store.version();
  }

  around(action: () => unknown) {
    return [this.store.version(), action(), this.read(), this.version, this['store'].version()];
  }

  lateRead(action: () => unknown) {
    action();
    return this.store.version();
  }

  throughProxy(action: () => unknown) {
    const { store } = this;
    action();
    return [store.version(), this.store.version()];
  }

  refreshing(action: () => unknown) {
    const before = this.store.version();
    action();
    refresh();
    return [before, this.store.version()];
  }

  startsAsync() {
    const before = this.store.version();
    void this.finishLater(before);
  }

  finished: number[] = [];

  private async finishLater(before: number) {
    await pause();
    this.finished = [before, this.store.version()];
  }

  fail() {
    this.store.version();
    throw new Error('failed');
  }

  handOut() {
    return this.store;
  }
}

@Component
class Optional {
  @Requires({ optional: true, filter: '(late=true)' }) private one!: Store;
  @Requires({ optional: true, filter: '(late=true)' }) private all!: Store[];

  around(action: () => unknown) {
    const look = () => [isNullable(this.one), this.all.length];
    return [look(), (action(), look())];
  }
}

@Component
class Watcher {
  @Requires private store!: Store;
  seen: number[] = [];

  @Bind bindStore() {
    this.seen.push(this.store.version());
  }

  around(action: () => unknown) {
    this.store.version();
    action();
    this.seen.push(this.store.version());
  }
}

let spied: Reader;

@Component
class Latecomer {
  seen = 0;

  @Validate start() {
    this.seen = spied.read();
  }
}

const swapping = (stage: Stage) => () => void stage.swap();

export const pinning: Scenarios = {
  'a method keeps its service, in nested calls, accessors and unseen reads'(stage) {
    const reader = stage.build(Reader);
    expect(reader.around(swapping(stage)), [1, null, 1, 1, 1]);
    expect(reader.read(), 2);
  },

  'a call into another component joins the flow'(stage) {
    const [outer, inner] = [stage.build(Reader), stage.build(Reader)];
    expect(outer.around(() => [inner.read(), void stage.swap(), inner.read()])[1], [1, null, 1]);
  },

  'it is the first read that pins'(stage) {
    expect(stage.build(Reader).lateRead(swapping(stage)), 2);
  },

  "a proxy shares the flow's service, and follows outside it"(stage) {
    const reader = stage.build(Reader);
    const proxy = reader.handOut();
    expect(reader.throughProxy(swapping(stage)), [1, 1]);
    expect(proxy.version(), 2);
  },

  'stand-ins and aggregates are pinned too'(stage) {
    const optional = stage.build(Optional);
    const late: Store = { version: () => 9, load: () => Promise.resolve(9) };
    const arrive = () => stage.container.register(spec<Store>(), late, { late: true });
    expect(optional.around(arrive), [
      [true, 0],
      [true, 0],
    ]);
    expect(optional.around(() => {})[0], [false, 1]);
  },

  'a throw ends the flow'(stage) {
    const reader = stage.build(Reader);
    try {
      reader.fail();
    } catch {
      void stage.swap();
    }
    expect(reader.read(), 2);
  },

  'refresh drops the pins'(stage) {
    expect(stage.build(Reader).refreshing(swapping(stage)), [1, 2]);
  },

  'a dependency callback starts a flow of its own'(stage) {
    const watcher = stage.build(Watcher);
    watcher.around(swapping(stage));
    expect(watcher.seen, [1, 2, 1]);
  },

  'so does a lifecycle callback'(stage) {
    spied = stage.build(Reader);
    expect(
      spied.around(() => (void stage.swap(), stage.build(Latecomer).seen)),
      [1, 2, 1, 1, 1],
    );
  },

  async 'an async method inherits what its synchronous caller has read'(stage) {
    const reader = stage.build(Reader);
    reader.startsAsync();
    expect(reader.read(), 1);
    await stage.swap();
    expect(reader.finished, [1, 1]);
  },
};
