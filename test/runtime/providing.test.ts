import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileComponents, named } from './stage.js';

const { stage, ...app } = await compileComponents(`
  interface Speaker extends Named { speak(): void }

  @Component @Provides({ properties: { kind: 'voice' } })
  export class Voice implements Speaker {
    @ServiceProperty lang = 'en';
    @Property secret = 'kept';
    @ServiceController isOn = true;
    @Invalidate stop() { log('invalidate'); }
    name() { return this.lang; }
    speak() {}
  }

  @Component @Provides
  export class Computed { @ServiceProperty({ name: 'size' }) length = 'four'.length; }

  @Component
  export class Settings {
    @Property port = 80;
    @Property({ mandatory: true }) host!: string;
    @Property isSecure?: boolean;
    @Property tags: string[] = [];
    @Property mode: 'fast' | 'safe' = 'safe';
    @Property #limit = 1n;
    address = this.port + 1;
    @Property set level(value: number) { log('level', value); }
    @Updated updated(config: Record<string, unknown>) { log('updated', config.host, this.port); }
    limit() { return this.#limit; }
  }

  export const defaults = { size: 1 };
  @Component export class Defaulted { @Property size = defaults.size; @Property all = defaults; }

  let built = 0;
  @Component @Provides({ strategy: 'instance' })
  export class PerConsumer implements Named {
    private readonly number = ++built;
    @Invalidate stop() { log('invalidate', this.number); }
    name() { return 'object ' + this.number; }
  }

  @Component
  export class User { @Requires named!: Named; ask() { return this.named.name(); } }
`);

function referenceOf(container, specification, create) {
  let found;
  const stop = container.listen(specification, ({ reference }) => (found = reference));
  const instance = create();
  stop();
  return { instance, reference: found };
}

test('a service has the standard properties, and only the published ones of its own', () => {
  const { container } = stage();
  const config = { 'service.pid': 'p', 'service.ranking': '7', secret: 'hidden', other: 1 };
  const { reference } = referenceOf(container, 'app#Named', () =>
    container.create(app.Voice, config),
  );
  assert.equal(reference.properties, {
    kind: 'voice',
    lang: 'en',
    'service.pid': 'p',
    'service.ranking': 7,
    'instance.name': 'Voice-0',
    'factory.name': 'Voice',
    objectClass: ['app#Speaker', 'app#Named'],
    'service.id': 1,
  });
  assert.equal([reference.id, reference.ranking], [1, 7]);
});

test('assigning to a service property updates the registration', () => {
  const { container, follow, heard } = stage();
  const { object } = container.create(app.Voice, { lang: 'de' });
  follow('app#Named');
  assert.is(container.get('app#Named', '(lang=de)'), object);
  object.lang = 'fr';
  object.lang = 'fr';
  assert.equal([heard(), container.get('app#Named', '(lang=fr)') === object], [['modified'], true]);
});

test('a service property that only the object knows is published too', () => {
  const { container } = stage();
  container.create(app.Computed);
  assert.is(container.getAll('app#Computed', '(size=4)').length, 1);
});

test('a service controller withdraws the service without invalidating', () => {
  const { container, follow, heard } = stage();
  const instance = container.create(app.Voice);
  follow('app#Named');
  instance.object.isOn = false;
  assert.equal([instance.state, heard()], ['valid', ['unregistering']]);
  instance.object.isOn = true;
  assert.equal(heard(), ['registered']);
});

test('configured text converts to the declared type and beats the initialiser', () => {
  const config = {
    host: 'h',
    port: ' 8080',
    isSecure: 'TRUE',
    tags: '{a, b}',
    mode: 'fast',
    limit: '9',
    level: '3',
  };
  const { container, heard } = stage();
  const { object } = container.create(app.Settings, config);
  const { port, address, isSecure, tags, mode } = object;
  assert.equal(
    [port, address, isSecure, tags, mode, object.limit()],
    [8080, 8081, true, ['a', 'b'], 'fast', 9n],
  );
  assert.equal(heard(), ['level 3', 'updated h 8080']);
});

test('a faulty configuration is refused by name, and changes nothing', () => {
  const { container } = stage();
  const create = (config) => () =>
    container.create(app.Settings, { 'instance.name': 'x', ...config });
  assert.throws(create({}), /"x" of Settings: the mandatory property "host"/);
  assert.throws(create({ host: 'h', port: 'eighty' }), /"port" takes number, not "eighty"/);
  assert.throws(create({ host: 'h', port: '' }), /"port" takes number/);
  assert.throws(create({ host: 'h', isSecure: 'yes' }), /"isSecure" takes boolean/);
  assert.throws(create({ host: 'h', mode: 'slow' }), /"mode" takes fast \| safe/);
  assert.throws(create({ host: 'h', 'service.ranking': 'high' }), /"service.ranking" takes number/);
  const instance = create({ host: 'h' })();
  assert.throws(() => instance.reconfigure({ host: 'i', port: {} }), /"port" takes number/);
  assert.throws(() => instance.reconfigure({ host: 'i', 'instance.name': 'y' }), /cannot change/);
  assert.equal([instance.state, instance.object.host], ['valid', 'h']);
});

test('reconfigure replaces the configuration, also of a stopped instance', () => {
  const { container, heard } = stage();
  const instance = container.create(app.Settings, { host: 'h', port: 1, limit: 5n });
  heard();
  instance.reconfigure({ host: 'i' });
  assert.equal([heard(), instance.object.limit()], [['updated i 80'], 1n]);
  instance.stop();
  instance.reconfigure({ host: 'j', port: 2 });
  instance.start();
  assert.equal(heard(), ['updated j 2']);
});

test('an initialiser gives what it gives at run time', () => {
  app.defaults.size = 2;
  const { size, all } = stage().container.create(app.Defaulted).object;
  assert.equal([size, all === app.defaults], [2, true]);
});

test('reconfigure republishes', () => {
  const { container } = stage();
  container.create(app.Voice).reconfigure({ lang: 'it', 'service.ranking': 3 });
  assert.is(container.get('app#Named', '(&(lang=it)(service.ranking=3))').name(), 'it');
});

test('the instance strategy gives each consumer an object, which ends with it', () => {
  const { container, heard } = stage();
  const provider = container.create(app.PerConsumer);
  const [first, second] = [container.create(app.User), container.create(app.User)];
  assert.equal(
    [first, second, first].map(({ object }) => object.ask()),
    ['object 1', 'object 2', 'object 1'],
  );
  first.dispose();
  assert.equal(heard(), ['invalidate 1']);
  provider.stop();
  assert.equal(heard(), ['invalidate 2']);
});

test('get and getAll go by ranking, then by age', () => {
  const { container, offer } = stage();
  for (const [name, ranking] of [
    ['a', 0],
    ['b', 5],
    ['c', 5],
    ['d', '9'],
  ])
    offer(name, { 'service.ranking': ranking });
  assert.is(container.get('app#Named').name(), 'b');
  assert.equal(
    container.getAll('app#Named').map((each) => each.name()),
    ['b', 'c', 'a', 'd'],
  );
});

test('a listener hears arrivals and departures by its filter, until it is disposed', () => {
  const { container, offer } = stage();
  const types = [];
  const stop = container.listen('app#Named', ({ type }) => types.push(type), '(lang=fr)');
  const registration = offer('a', { lang: 'en' });
  for (const properties of [{ lang: 'fr' }, { lang: 'fr', x: 1 }, { lang: 'en' }])
    registration.setProperties(properties);
  stop();
  registration.setProperties({ lang: 'fr' });
  assert.equal(types, ['registered', 'modified', 'unregistering']);
});

test('listeners hear in order, though one changes the registry and one throws', () => {
  const { container, follow, heard } = stage();
  const instance = container.create(app.Voice);
  instance.stop();
  heard();
  container.listen('app#Named', ({ type }) => {
    if (type !== 'registered') return;
    instance.dispose();
    throw new Error('listener');
  });
  follow('app#Named');
  instance.start();
  assert.equal(heard(), [
    'error in undefined: listener',
    'registered',
    'unregistering',
    'invalidate',
  ]);
});

test("a registration keeps a copy of its properties, and the registry's own cannot be forged", () => {
  const { container } = stage();
  const tags = ['a'];
  const { reference } = container.register('S', named('x'), { tags, 'SERVICE.ID': 99 });
  tags.push('b');
  assert.equal(reference.properties, { tags: ['a'], objectClass: ['S'], 'service.id': 1 });
  assert.throws(() => container.register('S', undefined), /must be an object/);
  assert.throws(() => container.get(class {}), /spec<T>\(\)/);
});

test('a service property named __proto__ is a key like any other', () => {
  const { container } = stage();
  const given = JSON.parse('{ "__proto__": { "lang": "fr" } }');
  const { properties } = container.register('app#Named', {}, given).reference;
  assert.equal(Object.keys(properties), ['__proto__', 'objectClass', 'service.id']);
  assert.is(container.get('app#Named', '(lang=fr)'), undefined);
});

test.run();
