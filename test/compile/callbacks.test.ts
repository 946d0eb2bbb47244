import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { BOTH_MODES, componentsOf, HELLO, hello, summarize, testBuilds } from './support.js';

testBuilds(
  `${HELLO}
  export const calls: Record<string, unknown[]> = {};
  interface Details { lang: string }
  class Base {
    @Bind({ id: 'all', specification: HELLO }) private none() { calls.none = [...arguments]; }
  }
  @Component export class Listener extends Base {
    @Bind({ id: 'all' }) private service(this: Listener, hello: Hello) { calls.service = [...arguments]; }
    @Bind({ id: 'all' }) reference(reference: ServiceReference<Hello>) { calls.reference = [...arguments]; }
    @Bind({ id: 'all' }) both(hello: Hello, reference?: ServiceReference) { calls.both = [...arguments]; }
    @Bind({ id: 'all' }) map(hello: Hello, map: ReadonlyMap<string, unknown>) { calls.map = [...arguments]; }
    @Bind({ id: 'all' }) record(hello: Hello, all: Record<string, unknown>) { calls.record = [...arguments]; }
    @Bind({ id: 'all' }) typed(hello: Hello, { lang }: Details) { calls.typed = [lang]; }
  }
  export const events: string[] = [];
  @Component export class Watcher {
    @Bind({ optional: true }) @Unbind @Modified changed(hello: Hello) { events.push('hello'); }
    @Bind({ id: 'a', optional: true, specification: HELLO })
    @Bind({ id: 'b', optional: true, specification: LOG }) either() { events.push('either'); }
  }`,
  BOTH_MODES,
  {
    'each of the six signatures gets its arguments'({ HELLO, Listener, calls }, container) {
      const service = hello('hi');
      const { reference } = container.register(HELLO, service, { lang: 'fr' });
      container.create(Listener);
      assert.equal(calls, {
        none: [],
        service: [service],
        reference: [reference],
        both: [service, reference],
        map: [service, new Map(Object.entries(reference.properties))],
        record: [service, { ...reference.properties }],
        typed: ['fr'],
      });
    },
    'one method serves several events and dependencies'(
      { HELLO, LOG, Watcher, events },
      container,
    ) {
      container.create(Watcher);
      const registration = container.register(HELLO, hello('hi'));
      registration.setProperties({ lang: 'fr' });
      registration.unregister();
      container.register(LOG, {});
      assert.equal(events.sort(), ['either', 'either', 'hello', 'hello', 'hello']);
    },
  },
);

let components;
function dependenciesOf(name) {
  components ??= componentsOf(`${HELLO}
    interface Repo<T> { get(): T }
    @Component export class Fields {
      @Requires a!: Hello;
      @Requires logs!: Repo<Log>;
      @Requires #hellos!: Repo<Hello>[];
      @Requires({ id: 'named' }) b!: Log;
      @Requires c!: Log;
    }
    @Component export class Prefixes {
      @Bind bindA(h: Hello) {} @Unbind unbindA() {} @Modified modifiedA() {}
      @Bind setB(h: Hello) {} @Unbind unsetB() {}
      @Bind addÉté(h: Hello) {} @Unbind #removeÉté() {}
      @Bind bind(h: Hello) {} @Unbind settle(r: ServiceReference<Hello>) {}
      @Bind arrived(l: any, r: ServiceReference<Log>) {}
    }
    @Component({ requires: { named: { id: 'Hello' } } }) export class Mixed {
      @Unbind({ optional: true }) unbindHello() {}
      @Requires({ filter: '(a=1)' }) hello!: Hello;
      constructor(log: Log, named: Hello) {}
      @Bind({ filter: '(a=1)', policy: 'static' }) bindHello(h: Hello) {}
      @Bind({ id: '0' }) logArrived() {}
    }`);
  return components[name].dependencies.map((entry) => ({
    ...entry,
    methods: entry.callbacks?.map(({ method }) => method),
  }));
}

test("a field's id is its type's name, or its own where two would share one", () => {
  assert.equal(summarize(dependenciesOf('Fields'), 'id'), [
    'Hello',
    'logs',
    'hellos',
    'named',
    'Log',
  ]);
});

test("a callback's id is its name without the prefix, else its type's name", () => {
  assert.equal(summarize(dependenciesOf('Prefixes'), 'id', 'methods'), [
    'A bindA unbindA modifiedA',
    'B setB unsetB',
    'Été addÉté Prefixes#removeÉté',
    'Hello bind settle',
    'Log arrived',
  ]);
});

test('members with one id merge, with the options of all', () => {
  const keys = ['id', 'field', 'parameter', 'methods', 'filter', 'policy', 'optional'];
  assert.equal(summarize(dependenciesOf('Mixed'), ...keys), [
    'Hello hello 1 unbindHello bindHello (a=1) static true',
    '0 0 logArrived dynamic false',
  ]);
});

test.run();
