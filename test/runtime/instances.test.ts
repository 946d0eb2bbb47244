import { Component, spec } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileComponents, pause } from './stage.js';

const { stage, ...app } = await compileComponents(`
  export interface Work { run(): string }
  interface Other { other(): void }

  @Component @Provides
  export class Full implements Work {
    @Requires({ id: 'named' }) private named!: Named;
    private early = this.named.name();
    constructor() { log('construct', this.early, this.named.name()); }
    @Bind({ optional: true }) bindOther(_: Other) { log('bind other'); }
    @Bind({ id: 'named' }) bind(named: Named) { log('bind', named.name()); }
    @Unbind({ id: 'named' }) unbind(named: Named) { log('unbind', named.name()); }
    @Property setColor(color: string) { log('color', color); }
    @Updated updated() { log('updated'); }
    @Validate start() { log('validate'); }
    @Invalidate stop() { log('invalidate with', this.named.name()); }
    @PostRegistration registered(reference: ServiceReference) { log('post', reference.getProperty('INSTANCE.NAME')); }
    @PostUnregistration unregistered() { log('post-un'); }
    run() { return this.named.name(); }
  }

  @Component({ name: 'lazy' }) @Provides
  export class Lazy implements Work {
    constructor() { log('construct'); }
    @Bind({ optional: true }) bindNamed(named: Named) { log('bind', named.name()); }
    run() { return 'lazy'; }
  }

  @Component @Provides
  export class Announced {
    constructor() { log('construct'); }
    @PostRegistration registered() { log('post'); }
  }

  @Component @Instantiate @Instantiate({ name: 'second' })
  export class Eager { constructor() { log('construct'); } }

  @Component @Provides
  export class Slow implements Work {
    @Requires private named!: Named;
    @Bind bindNamed(named: Named) { log('bind', named.name()); }
    @Unbind unbindNamed(named: Named) { log('unbind', named.name()); }
    @Validate async start() { log('validating'); await gate(); log('validated with', this.named.name()); }
    @Invalidate async stop() { log('invalidating'); await gate(); log('invalidated with', this.named.name()); }
    run() { return ''; }
  }

  export const faults = new Set<string>();
  const risk = (where: string) => { if (faults.has(where)) throw new Error(where); };
  @Component @Provides
  export class Fragile implements Work {
    constructor() { risk('constructor'); }
    @Bind({ optional: true }) bindNamed(_: Named) { risk('bind'); }
    @Updated async updated() { risk('async updated'); }
    @Validate start() { risk('validate'); }
    @PostRegistration registered() { risk('post'); }
    @Invalidate stop() { log('invalidate'); }
    run() { return ''; }
  }

  @Component @Provides
  export class Broken implements Named {
    constructor() { throw new Error('no'); }
    name() { return 'broken'; }
  }

  @Component
  export class User { @Requires named!: Named; ask() { return this.named.name(); } }

  @Component
  export class Guarded {
    @Controller isReady = false;
    @Validate start() { log('validate'); }
    @Invalidate stop() { log('invalidate'); }
  }

  export interface Hen { hen(): void }
  export interface Egg { egg(): void }
  @Component @Provides export class StrictHen implements Hen { @Requires egg!: Egg; hen() {} }
  @Component @Provides
  export class EasyHen implements Hen {
    @Requires egg?: Egg;
    @Invalidate async stop() { log('hen closed'); }
    hen() {}
  }
  @Component @Provides
  export class Laid implements Egg {
    @Requires hen!: Hen;
    @Invalidate async stop() { await null; this.hen.hen(); log('egg closed'); }
    egg() {}
  }

  @Component
  export class Impatient {
    static container: Container;
    @Validate async start() {
      await Impatient.container.settled();
      await Impatient.container.instance('Impatient-0')!.stop();
      log('went on');
    }
  }

  @Component
  export class Frozen {
    @Requires private named!: Named;
    constructor() { Object.freeze(this); }
    ask() { return this.named.name(); }
  }
`);

test('an object comes up in the documented order, and its fields work in the constructor', () => {
  const { container, offer, follow, heard } = stage();
  follow('app#Work');
  const instance = container.create(app.Full, { color: 'red' });
  assert.equal([instance.state, instance.object, heard()], ['invalid', undefined, []]);
  container.register('app#Other', {});
  offer('a');
  assert.equal(heard(), [
    'construct a a',
    'bind a',
    'bind other',
    'color red',
    'updated',
    'validate',
    'registered',
    'post Full-0',
  ]);
});

test('losing the last provider invalidates; the object survives and is bound again', () => {
  const { container, offer, follow, heard } = stage();
  const provider = offer('a');
  const instance = container.create(app.Full);
  const { object } = instance;
  follow('app#Work');
  heard();
  provider.unregister();
  assert.equal(heard(), ['unbind a', 'unregistering', 'post-un', 'invalidate with a']);
  offer('b');
  assert.equal(heard(), ['bind b', 'validate', 'registered', 'post Full-0']);
  assert.is(instance.object, object);
});

test('stop does not unbind, and drops the object', () => {
  const { container, offer, heard } = stage();
  offer('a');
  const instance = container.create(app.Full);
  const { object } = instance;
  heard();
  instance.stop();
  assert.equal(
    [instance.state, instance.object, heard()],
    ['stopped', undefined, ['post-un', 'invalidate with a']],
  );
  instance.start();
  assert.is.not(instance.object, object);
  instance.dispose();
  assert.equal([instance.state, container.instance('Full-0')], ['disposed', undefined]);
  assert.throws(() => instance.start(), /"Full-0" is disposed/);
});

test('a provider is built when it is fetched, and its binds wait until then', () => {
  const { container, offer, heard } = stage();
  const instance = container.create(app.Lazy);
  offer('a').unregister();
  offer('b');
  assert.equal([instance.name, instance.state, heard()], ['lazy-0', 'valid', []]);
  assert.is(container.get('app#Work').run(), 'lazy');
  assert.equal(heard(), ['construct', 'bind b']);
});

test('a provider with only a @PostRegistration is built before it is published', () => {
  const { container, follow, heard } = stage();
  follow('app#Announced');
  container.create(app.Announced);
  assert.equal(heard(), ['construct', 'registered', 'post']);
});

test('install starts the declared instances, and create does not', () => {
  const { container, heard } = stage();
  assert.is(container.create(app.Eager).name, 'Eager-0');
  assert.equal(
    container.install(app.Eager).instances.map(({ name }) => name),
    ['Eager-1', 'second'],
  );
  assert.is(container.create('Eager').name, 'Eager-2');
  assert.is(heard().length, 4);
  assert.throws(
    () => container.create('Eager', { 'instance.name': 'second' }),
    /already named "second"/,
  );
  assert.throws(() => container.create('Eagre'), /Unknown component "Eagre".*Eager/);
  assert.throws(() => container.install(app.Eager), /already installed/);
});

test('an install that fails installs nothing', () => {
  const { container, heard } = stage();
  container.create(app.Lazy, { 'instance.name': 'second' });
  assert.throws(() => container.install(app.Eager), /already named "second"/);
  assert.equal([container.describe().factories, heard()], [['lazy'], []]);
});

test('containers share nothing', () => {
  stage().offer('a');
  assert.is(stage().container.get('app#Named'), undefined);
});

test('code that was not compiled says how to set the build up', () => {
  assert.throws(() => Component(class {}), /@Component was not compiled.*ipojoc build/);
  assert.throws(() => spec(), /spec\(\) was not compiled/);
  assert.throws(
    () => stage().container.install(class Plain {}),
    /Plain has no @Component.*ipojoc build/,
  );
});

test('the service is published once an async @Validate has resolved', async () => {
  const { container, offer, follow, open, heard } = stage();
  follow('app#Work');
  offer('a');
  const instance = container.create(app.Slow);
  assert.equal([instance.state, heard()], ['validating', ['bind a', 'validating']]);
  await open();
  assert.equal([instance.state, heard()], ['valid', ['validated with a', 'registered']]);
});

test('a change during a transition waits for it, and the departing provider for both', async () => {
  const { container, offer, follow, open, heard } = stage();
  follow('app#Work');
  const provider = offer('a');
  const instance = container.create(app.Slow);
  provider.unregister().then(() => app.events.push('drained'));
  await open();
  assert.equal(heard(), ['bind a', 'validating', 'validated with a', 'unbind a', 'invalidating']);
  offer('b');
  assert.equal([instance.state, heard()], ['invalidating', []]);
  await open();
  assert.equal(heard(), ['invalidated with a', 'bind b', 'validating', 'drained']);
});

test('a stop is carried out in full even if start follows at once', async () => {
  const { container, offer, open, heard } = stage();
  offer('a');
  const instance = container.create(app.Slow);
  await open();
  const { object } = instance;
  const stopped = instance.stop();
  instance.start();
  heard();
  await open();
  await stopped;
  assert.equal(heard(), ['invalidated with a', 'bind a', 'validating']);
  assert.is.not(instance.object, object);
});

for (const where of ['constructor', 'bind', 'async updated', 'validate', 'post']) {
  test(`a failure in ${where} stops that instance alone, and start tries again`, async () => {
    const { container, offer, heard } = stage();
    offer('a');
    const other = container.create(app.User);
    app.faults.add(where);
    const instance = container.create(app.Fragile);
    await container.settled();
    app.faults.clear();
    const cleanUp = ['async updated', 'post'].includes(where) ? ['invalidate'] : [];
    assert.equal(heard(), [`error in Fragile-0: ${where}`, ...cleanUp]);
    assert.equal(
      [instance.state, instance.error.message, other.state],
      ['stopped', where, 'valid'],
    );
    assert.is(container.get('app#Work'), undefined);
    instance.start();
    assert.equal([instance.state, instance.error], ['valid', undefined]);
  });
}

test('a read moves on from a lazy provider that cannot be built', () => {
  const { container, offer, heard } = stage();
  container.create(app.Broken);
  offer('sound');
  assert.is(container.create(app.User).object.ask(), 'sound');
  assert.equal(heard(), ['error in Broken-0: no']);
});

test('a controller decides validity', () => {
  const { container, heard } = stage();
  const instance = container.create(app.Guarded);
  assert.is(instance.state, 'invalid');
  instance.object.isReady = true;
  assert.equal([instance.state, heard()], ['valid', ['validate']]);
  instance.object.isReady = false;
  assert.equal([instance.state, heard()], ['invalid', ['invalidate']]);
});

test('an all-mandatory cycle stays invalid and is named', () => {
  const { container } = stage();
  const states = [app.StrictHen, app.Laid, app.User].map((type) => container.create(type).state);
  assert.equal(states, ['invalid', 'invalid', 'invalid']);
  assert.equal(container.describe().cycles, [['StrictHen-0', 'Laid-0']]);
});

test('one optional edge resolves a cycle, and is where it gives way on the way down', async () => {
  const { container, heard } = stage();
  const instances = [app.Laid, app.EasyHen].map((type) => container.create(type));
  assert.equal(
    instances.map(({ state }) => state),
    ['valid', 'valid'],
  );
  await container.stop();
  assert.equal(heard(), ['egg closed', 'hen closed']);
});

test('a callback can await the container without waiting for itself', async () => {
  const { container, heard } = stage();
  app.Impatient.container = container;
  const instance = container.create(app.Impatient);
  await pause();
  assert.equal([instance.state, heard()], ['stopped', ['went on']]);
});

test('an object may freeze itself', () => {
  const { container, offer } = stage();
  offer('a');
  assert.is(container.create(app.Frozen).object.ask(), 'a');
});

test.run();
