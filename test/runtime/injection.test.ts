import { types } from 'node:util';
import { isNullable, ServiceUnavailableError } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileComponents, pause } from './stage.js';

const { stage, ...app } = await compileComponents(`
  @Component export class Runner {
    async twice(read: () => string[]) { return [...read(), ...(await null, read())]; }
  }
  export const HIDDEN: unique symbol = Symbol('hidden');
  interface Base { inherited(): string }
  export interface Rich extends Base {
    count(): number; big(): bigint; isOn(): boolean; nothing(): void; text(): string;
    later(): Promise<number>; laterVoid(): Promise<void>;
    pick(value: string): string; pick(value: number, extra: number): number;
    level: number;
    callback: () => string;
    optional?(): string;
    'odd name'(): string;
    [Symbol.iterator](): Iterator<number>;
    [HIDDEN](): string;
  }
  export class Secretive implements Rich {
    #level = 1;
    constructor(private readonly label = 'default') {}
    inherited() { return this.label; }
    count() { return this.#level; } big() { return 1n; } isOn() { return true; } nothing() {} text() { return ''; }
    async later() { return 1; } async laterVoid() {}
    pick(value: any, extra = 0): any { return value + extra; }
    get level() { return this.#level; } set level(value) { this.#level = value; }
    callback() { return 'level ' + this.#level; }
    'odd name'() { return 'odd'; }
    *[Symbol.iterator]() { yield this.#level; }
    [HIDDEN]() { return 'hidden ' + this.#level; }
  }
  export class Missing extends Error {}
  export type Shout = (text: string) => string;
  export interface Data { port: number }
  interface Thenable { then(): void; other(): void }

  @Component
  export class Holder {
    @Requires({ optional: true }) rich!: Rich;
    @Requires({ optional: true, proxy: false }) raw!: Rich;
    @Requires({ optional: true, nullable: false }) orNull!: Rich;
    @Requires orUndefined?: Rich;
    @Requires declaredNull!: Rich | null;
    @Requires({ optional: true, defaultImplementation: Secretive }) withDefault!: Rich;
    @Requires({ optional: true, exception: Missing }) throwing!: Rich;
    @Requires({ optional: true }) thenable!: Thenable;
    @Requires shout?: Shout;
    @Requires data?: Data;
  }

  @Component
  export class Collections {
    @Requires array?: Named[];
    @Requires({ optional: true }) list!: ServiceList<Named>;
    @Requires({ optional: true }) set!: Set<Named>;
    @Requires({ optional: true }) iterable!: Iterable<Named>;
    reversed() { this.array!.reverse(); return this.array!.map((each) => each.name()); }
    @Invalidate stop() { log(...this.list.map((each) => each.name())); }
    whileIterating(action: () => void) { return [...this.list].map(() => (action(), this.list.length)); }
  }

  @Component @Provides export class Provider implements Named { name() { return 'provider'; } }

  @Component
  export class Constructed {
    constructor(readonly named: Named, readonly all: ServiceList<Named>, readonly maybe?: Rich) {}
  }

  export interface Auth { login(): Promise<string>; user(): string }
  @Component
  export class Patient {
    @Requires({ optional: true, timeout: 60_000, exception: Missing }) auth!: Auth;
    @Requires({ optional: true, timeout: 5, exception: Missing }) brief!: Auth;
    async awaiting() { return this.auth.user(); }
    calling() { return this.auth.login(); }
    cannotWait() { return this.auth.user(); }
    async givingUp() { return this.brief.user(); }
  }

  @Component({ requires: { auth: { optional: true, timeout: 60_000 } } })
  export class PatientParameter { constructor(readonly auth: Auth) {} }
`);

const holder = (options) => {
  const { container } = stage(options);
  const provide = (label) => container.register('app#Rich', new app.Secretive(label));
  return { container, provide, object: container.create(app.Holder).object };
};

test('a nullable object answers by declared type', async () => {
  const { rich, raw, thenable } = holder().object;
  for (const nullable of [rich, raw]) {
    const results = ['count', 'big', 'isOn', 'nothing', 'text', 'inherited', app.HIDDEN].map(
      (method) => nullable[method](),
    );
    assert.equal([...results, nullable.level], [0, 0n, false, undefined, null, null, null, 0]);
    assert.instance(nullable.later(), Promise);
    assert.equal(
      [await nullable.later(), await nullable.laterVoid(), isNullable(nullable)],
      [0, undefined, true],
    );
    assert.is(await nullable, nullable);
  }
  assert.ok(isNullable(thenable));
  assert.is(thenable.then, undefined);
});

test('the other no-service actions', () => {
  const { object } = holder();
  assert.equal([object.orNull, object.orUndefined, object.declaredNull], [null, undefined, null]);
  assert.equal(
    [object.withDefault.inherited(), isNullable(object.withDefault)],
    ['default', false],
  );
  assert.throws(
    () => object.throwing,
    (error) => error instanceof app.Missing && /"throwing"/.test(error.message),
  );
});

for (const proxy of ['smart', 'dynamic-proxy']) {
  test(`a ${proxy} forwards every kind of member to a service with #private state`, () => {
    const { object, provide } = holder({ proxy });
    provide('first');
    const { rich } = object;
    rich.level = 7;
    assert.is(types.isProxy(rich), proxy === 'dynamic-proxy');
    assert.equal(
      [
        rich.inherited(),
        rich.count(),
        rich.level,
        rich.pick(1, 2),
        rich.callback(),
        rich.optional,
        rich['odd name'](),
        [...rich],
        rich[app.HIDDEN](),
      ],
      ['first', 7, 7, 3, 'level 7', undefined, 'odd', [7], 'hidden 7'],
    );
  });

  test(`a ${proxy} that was handed out follows arrivals and departures`, () => {
    const { object, provide } = holder({ proxy });
    const { rich, withDefault } = object;
    const registration = provide('first');
    const { throwing, orUndefined } = object;
    assert.equal(
      [rich.inherited(), withDefault.inherited(), isNullable(rich)],
      ['first', 'first', false],
    );
    registration.unregister();
    assert.equal(
      [rich.inherited(), withDefault.inherited(), isNullable(rich)],
      [null, 'default', true],
    );
    assert.throws(
      () => throwing.count(),
      (error) => error instanceof app.Missing,
    );
    assert.throws(
      () => orUndefined.count(),
      (error) => error instanceof ServiceUnavailableError,
    );
  });
}

test('functions and plain data are proxied too', () => {
  const { container, object } = holder();
  const first = container.register('app#Shout', (text) => `${text}!`);
  container.register('app#Data', Object.freeze({ port: 1 }));
  const { shout, data } = object;
  container.register('app#Shout', (text) => `${text}?`);
  first.unregister();
  assert.equal([shout('hey'), { ...data }, 'port' in data], ['hey?', { port: 1 }, true]);
});

test('with proxies off, the service itself is injected', () => {
  for (const [options, field] of [
    [{}, 'raw'],
    [{ proxy: 'disabled' }, 'rich'],
  ]) {
    const { container, object, provide } = holder(options);
    provide('only');
    assert.is(object[field], container.get('app#Rich'));
  }
});

test('an array is real, and changing it affects neither the dependency nor another flow', () => {
  const { container, offer } = stage();
  const { object } = container.create(app.Collections);
  assert.equal(object.array, []);
  ['a', 'b'].forEach((name) => offer(name));
  assert.not.ok(types.isProxy(object.array));
  object.array.length = 0;
  assert.equal(
    [object.reversed(), object.reversed()],
    [
      ['b', 'a'],
      ['b', 'a'],
    ],
  );
});

test('lists, sets and iterables are live and read-only', () => {
  const { container, offer } = stage();
  const { object } = container.create(app.Collections);
  const { list, set, iterable } = object;
  const [first] = [offer('a'), offer('b')];
  const names = () =>
    [list, set, iterable].map((view) => [...view].map((each) => each.name()).join(''));
  assert.equal(
    [names(), list.length, list.size, list[1].name(), set.size, set.has(list[0])],
    [['ab', 'ab', 'ab'], 2, 2, 'b', 2, true],
  );
  assert.instance(set, Set);
  for (const change of [() => list.push(1), () => list.sort(), () => set.add(1), () => set.clear()])
    assert.throws(change);
  assert.equal(
    object.whileIterating(() => first.unregister()),
    [2, 2],
  );
  assert.equal(names(), ['b', 'b', 'b']);
});

test('clean-up sees an aggregate whole and in order, though its providers are leaving', async () => {
  const { container, offer, heard } = stage();
  container.create(app.Provider);
  for (const name of ['a', 'b']) offer(name);
  container.create(app.Collections);
  await container.stop();
  assert.equal(heard(), ['provider a b']);
});

test('constructor parameters receive proxies that follow', () => {
  const { container, offer } = stage();
  const first = offer('a');
  const { named, all, maybe } = container.create(app.Constructed).object;
  offer('b');
  first.unregister();
  assert.equal([named.name(), all.length, isNullable(maybe)], ['b', 1, true]);
  container.register('app#Rich', new app.Secretive('late'));
  assert.is(maybe.inherited(), 'late');
});

test('a timeout waits in an async function, and in a call that returns a promise', async () => {
  const { container } = stage();
  const { object } = container.create(app.Patient);
  const { auth } = container.create(app.PatientParameter).object;
  const waiting = [object.awaiting(), object.calling(), auth.login()];
  assert.throws(
    () => object.cannotWait(),
    (error) => error instanceof app.Missing,
  );
  await pause();
  container.register('app#Auth', { user: () => 'user', login: async () => 'in' });
  assert.equal(await Promise.all(waiting), ['user', 'in', 'in']);
});

test('a wait ends with the no-service action, at its timeout or when the instance stops', async () => {
  const instance = stage().container.create(app.Patient);
  assert.instance(await instance.object.givingUp().catch((error) => error), app.Missing);
  const waiting = instance.object.awaiting().catch((error) => error);
  instance.stop();
  assert.instance(await waiting, app.Missing);
});

test('a managed field cannot be assigned', () => {
  assert.throws(() => (holder().object.rich = {}), /"rich" is injected/);
});

test('a flow with many pins keeps each of them, and lets go of them all', async () => {
  const { container } = stage();
  const offer = (text) => container.register('app#Rich', { text: () => text });
  const old = offer('old');
  const holders = Array.from({ length: 40 }, () => container.create(app.Holder).object);
  const events = [];
  const read = () => holders.map(({ rich }) => rich.text());
  const reading = container.create(app.Runner).object.twice(read);
  offer('new');
  await Promise.all([
    reading.then((texts) => events.push(...new Set(texts))),
    old.unregister().then(() => events.push('drained')),
  ]);
  assert.equal(events.sort(), ['drained', 'old']);
  assert.equal([...new Set(read())], ['new']);
});

test.run();
