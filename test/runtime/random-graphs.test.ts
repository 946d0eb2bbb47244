// Random graphs under random operations, with callbacks that throw, reject and change the registry.
import fc from 'fast-check';
import { Container, parseFilter } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileModule } from '../support/project.js';

const KINDS = [
  '',
  'optional: true',
  'aggregate: true',
  'aggregate: true, optional: true',
  "policy: 'dynamic-priority'",
  "policy: 'static'",
];
const COLORS = ['red', 'green', 'blue'];

const dependency = (id, options) => `
  @Bind({ filter: '(color=\${${id}})', ${options} }) bind${id}(_: Node, reference: ServiceReference) { return hooks.bind(this, '${id}', reference.id); }
  @Unbind unbind${id}(_: Node, reference: ServiceReference) { return hooks.unbind(this, '${id}', reference.id); }`;

const app = await compileModule(`
  export interface Node { touch(): void }
  export const hooks: Record<string, (...args: unknown[]) => unknown> = {};
  ${KINDS.flatMap((first, i) =>
    KINDS.map(
      (second, j) => `
      @Component @Provides
      export class Node${i}${j} implements Node {
        @ServiceProperty color = '';
        @Property label = '';
        ${dependency('A', first)}
        ${dependency('B', second)}
        @Validate validate() { return hooks.validate(this); }
        @Invalidate invalidate() { return hooks.invalidate(this); }
        touch() {}
      }`,
    ),
  ).join('\n')}`);

const color = fc.constantFrom(...COLORS);
const settings = fc.record({
  color,
  A: color,
  B: color,
  'service.ranking': fc.integer({ min: 0, max: 2 }),
});
const index = fc.nat(7);
const kind = fc.nat(KINDS.length - 1);
const operation = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({ do: fc.constant('create'), kinds: fc.tuple(kind, kind), settings }),
  },
  { weight: 3, arbitrary: fc.record({ do: fc.constant('register'), settings }) },
  {
    weight: 3,
    arbitrary: fc.record({ do: fc.constantFrom('modify', 'reconfigure'), index, settings }),
  },
  {
    weight: 5,
    arbitrary: fc.record({
      do: fc.constantFrom('unregister', 'stop', 'start', 'start', 'dispose'),
      index,
    }),
  },
);
const mischief = fc.oneof(
  { weight: 6, arbitrary: fc.constant('none') },
  { weight: 2, arbitrary: fc.constant('wait') },
  fc.constantFrom('throw', 'reject'),
  operation,
);
const step = fc.record({
  operation,
  mischief: fc.array(mischief, { maxLength: 6 }),
  settles: fc.boolean(),
});

class World {
  faults = [];
  instances = [];
  registrations = [];
  mischief = [];
  /** What each object has been told. */
  books = new Map();
  shouldRun = new Set();
  container = new Container({
    drainTimeout: 5000,
    onWarning: (message) => this.faults.push(message),
    onError: (error, name) => {
      if (error.message !== 'mischief') this.faults.push(error.stack);
      // A late rejection from an object that was dropped is reported, and stops nothing.
      if (this.container.instance(name)?.object === error.object) this.shouldRun.delete(name);
    },
  });

  constructor() {
    const hook = (check) => (object, id, service) => {
      if (!this.books.has(object))
        this.books.set(object, { A: new Set(), B: new Set(), isUp: false });
      return check(this.books.get(object), object, id, service);
    };
    Object.assign(app.hooks, {
      bind: hook((book, object, id, service) => {
        if (book[id].has(service)) this.faults.push('bound twice');
        book[id].add(service);
        return this.misbehave(object);
      }),
      unbind: hook((book, object, id, service) => {
        if (!book[id].delete(service)) this.faults.push('unbound without a bind');
        return this.misbehave(object);
      }),
      validate: hook((book, object) => {
        const { label } = object;
        const isUp = ([other, { isUp }]) => isUp && other.label === label;
        if ([...this.books].some(isUp)) this.faults.push(`${label} started twice`);
        book.isUp = true;
        return this.misbehave(object, () => (book.isUp = false));
      }),
      invalidate: hook((book, object) => {
        const { label } = object;
        if (!book.isUp) this.faults.push(`${label} invalidated without having started`);
        if (this.container.describe().services.some(({ instance }) => instance === label))
          this.faults.push(`${label} is still published`);
        book.isUp = false;
        return this.misbehave(object);
      }),
    });
  }

  misbehave(object, onFailure = () => {}) {
    const next = this.mischief.shift() ?? 'none';
    if (next === 'wait') return new Promise(setImmediate);
    if (typeof next === 'object') this.apply(next);
    if (next !== 'throw' && next !== 'reject') return undefined;
    onFailure();
    const error = Object.assign(new Error('mischief'), { object });
    if (next === 'throw') throw error;
    return Promise.reject(error);
  }

  apply({ do: action, index, kinds, settings }) {
    const { container, instances, registrations, shouldRun } = this;
    const pick = (list) => list[index % list.length];
    const take = (list) => list.splice(index % list.length, 1)[0];
    const instance = pick(instances);
    if (action === 'create') {
      const label = `node ${(this.count = (this.count ?? 0) + 1)}`;
      shouldRun.add(label);
      instances.push(
        container.create(app[`Node${kinds.join('')}`], {
          ...settings,
          label,
          'instance.name': label,
        }),
      );
    } else if (action === 'register')
      registrations.push(container.register('app#Node', {}, settings));
    else if (action === 'modify') pick(registrations)?.setProperties(settings);
    else if (action === 'unregister') take(registrations)?.unregister();
    else if (action === 'reconfigure') instance?.reconfigure({ ...settings, label: instance.name });
    else if (instance) {
      shouldRun[action === 'start' ? 'add' : 'delete'](instance.name);
      (action === 'dispose' ? take(instances) : instance)[action]();
    }
  }

  checkAtAnyTime() {
    assert.not.ok(this.faults.length, this.faults.join('\n'));
    for (const { instance } of this.container.describe().services) {
      if (instance)
        assert.is(
          this.container.instance(instance)?.state ?? 'valid',
          'valid',
          'only a valid instance is published',
        );
    }
  }

  checkSettled() {
    const { services, instances } = this.container.describe();
    for (const { name, state, dependencies } of instances) {
      const instance = this.container.instance(name);
      const matching = (id) =>
        services.filter(({ properties }) =>
          parseFilter(`(color=${instance.config[id]})`).matches(properties),
        );
      const isSatisfied = dependencies.every(
        ({ id, optional, state }) => state !== 'broken' && (optional || matching(id).length),
      );
      assert.is(
        state,
        !this.shouldRun.has(name) ? 'stopped' : isSatisfied ? 'valid' : 'invalid',
        `the state of ${name}`,
      );
      const published = services
        .filter((service) => service.instance === name)
        .map(({ properties }) => properties.color);
      assert.equal(published, state === 'valid' ? [instance.config.color] : []);

      const book = this.books.get(instance.object);
      assert.is(book?.isUp ?? false, state === 'valid');
      for (const { id, bound, aggregate, policy } of dependencies) {
        const candidates = matching(id)
          .sort(
            (a, b) =>
              b.properties['service.ranking'] - a.properties['service.ranking'] || a.id - b.id,
          )
          .map((each) => each.id);
        assert.ok(bound.every((service) => candidates.includes(service)));
        if (policy !== 'static')
          assert.is(bound.length, aggregate ? candidates.length : Math.min(candidates.length, 1));
        if (policy === 'dynamic-priority') assert.is(bound[0], candidates[0]);
        if (book)
          assert.equal([...book[id]].sort(), [...bound].sort(), 'binds and unbinds pair up');
      }
    }
  }
}

test('the invariants hold after every step', async () => {
  let validations = 0;
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 20, maxLength: 40 }),
    async (steps) => {
      const world = new World();
      for (const { operation, mischief, settles } of steps) {
        world.mischief = [...mischief];
        world.apply(operation);
        world.checkAtAnyTime();
        if (!settles) continue;
        await world.container.settled();
        world.checkAtAnyTime();
        world.checkSettled();
      }
      world.mischief = [];
      await world.container.stop();
      assert.is(world.faults.join('\n'), '');
      assert.equal(world.container.describe().services, []);
      assert.not.ok(
        [...world.books.values()].some(({ isUp }) => isUp),
        'all that started has stopped',
      );
      validations += world.books.size;
    },
  );
  await fc.assert(property, {
    endOnFailure: true,
    includeErrorInReport: true,
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 400),
  });
  assert.ok(validations > 1000, `only ${validations} objects took part`);
});

test.run();
