// What the examples of test-projects/requiring-services* must do. Each is given the project's
// classes, a new container, and `provide` and `hello`, which register services.
import * as assert from 'uvu/assert';
import { Container } from '../../dist/esm/runtime/index.js';

/** One check for all the ways of writing an aggregate. */
async function followsEveryProvider({ container, hello }, type, stateWhenEmpty) {
  const instance = container.create(type);
  assert.is(instance.state, stateWhenEmpty);
  if (stateWhenEmpty === 'valid') assert.equal(instance.object.greet(), []);
  const providers = [hello('a'), hello('b'), hello('c', { 'service.ranking': 9 })];
  assert.equal(instance.object.greet(), ['a', 'b', 'c']);
  await providers[1].unregister();
  assert.equal(instance.object.greet(), ['a', 'c']);
  await Promise.all([providers[0].unregister(), providers[2].unregister()]);
  assert.is(instance.state, stateWhenEmpty);
}

function installGreeters(container, Greeter) {
  container.install(Greeter);
  container.create(Greeter, { 'instance.name': 'french', language: 'fr', message: 'Bonjour' });
  container.create(Greeter, { 'instance.name': 'german', language: 'de', message: 'Hallo' });
}

const greetings = (container, ...names) =>
  names.map((name) => container.instance(name).object.greet());

export const EXPECTATIONS = {
  async 'a field hides substitution, and invalidates without a provider'({
    container,
    hello,
    FieldConsumer,
  }) {
    container.install(FieldConsumer);
    const instance = container.instance('consumer');
    assert.is(instance.state, 'invalid');
    const [first, second] = [hello('first'), hello('second', { 'service.ranking': 1 })];
    assert.is(instance.object.greet(), 'first');
    await first.unregister();
    assert.is(instance.object.greet(), 'second');
    await second.unregister();
    assert.is(instance.state, 'invalid');
  },

  async 'callbacks hear of arrivals, changes and departures'({
    container,
    hello,
    CallbackConsumer,
  }) {
    const [first, second] = [hello('first'), hello('second')];
    const { object } = container.create(CallbackConsumer);
    first.setProperties({ tone: 'warm' });
    second.setProperties({ tone: 'cold' });
    assert.equal([object.greet(), object.modifications], ['first', 1]);
    await first.unregister();
    assert.is(object.greet(), 'second');
    await second.unregister();
    assert.is(object.greet(), undefined);
  },

  'a callback has one of six signatures'({ container, hello, Signatures }) {
    hello('Hej', { language: 'sv', 'service.ranking': 3 });
    const expected = ['a provider', 'Hej', 'ranked 3', 'Hej, ranked 3', 'Hej in sv', 'sv: Hej'];
    assert.equal(container.create(Signatures).object.received, expected);
  },

  async 'a constructor parameter follows its providers'({
    container,
    provide,
    ConstructorConsumer,
    MemoryLog,
  }) {
    const logs = [new MemoryLog(), new MemoryLog()];
    const [first] = logs.map((log) => provide('Log', log));
    const { object } = container.create(ConstructorConsumer);
    await first.unregister();
    object.work();
    assert.equal(
      logs.map((log) => log.lastLine()),
      ['built', 'working'],
    );
  },

  async 'the field is up to date in a callback'({ container, hello, MixedConsumer }) {
    const [first] = [hello('first'), hello('second')];
    const { object } = container.create(MixedConsumer);
    await first.unregister();
    assert.equal(object.events, [
      'bind, and the field says first',
      'unbind, and the field says second',
      'bind, and the field says second',
    ]);
  },

  'a specification can be named'({ container, hello, Notified }) {
    const instance = container.create(Notified);
    assert.is(instance.state, 'invalid');
    hello('Hello');
    assert.is(instance.object.arrivals, 1);
  },

  'binds wait for a lazy object'({ container, provide, LazyProvider }) {
    const lines = [];
    provide('Log', { write: (line) => lines.push(line) });
    assert.is(container.create(LazyProvider).state, 'valid');
    assert.equal(lines, []);
    assert.is(container.get('requiring-services#Hello').getMessage(), 'Hello, at last');
    assert.equal(lines, ['constructor', 'bind']);
  },

  'an array is an aggregate': (it) => followsEveryProvider(it, it.ArrayConsumer, 'invalid'),
  'a list is an aggregate': (it) => followsEveryProvider(it, it.ListConsumer, 'invalid'),
  'a set is an aggregate': (it) => followsEveryProvider(it, it.SetConsumer, 'invalid'),
  'callbacks can be an aggregate': (it) =>
    followsEveryProvider(it, it.AggregateCallbacks, 'invalid'),
  'an array can be optional': (it) => followsEveryProvider(it, it.OptionalArray, 'valid'),
  'aggregate callbacks can be optional': (it) =>
    followsEveryProvider(it, it.OptionalAggregateCallbacks, 'valid'),

  async 'a method keeps its services to its end'({ container, hello, ArrayConsumer }) {
    hello('first');
    const { object } = container.create(ArrayConsumer);
    const running = object.greetTwice(Promise.resolve());
    hello('second');
    assert.equal(object.greet(), ['first', 'second']);
    assert.equal(await running, [['first'], ['first']]);
  },

  async 'a scalar can be optional'({ container, hello, OptionalField, OptionalCallbacks }) {
    const instances = [container.create(OptionalField), container.create(OptionalCallbacks)];
    const greet = () => instances.map(({ object }) => object.greet());
    assert.equal(greet(), [null, 'Nobody is here']);
    const provider = hello('Hello');
    assert.equal(greet(), ['Hello', 'Hello']);
    await provider.unregister();
    assert.equal(greet(), [null, 'Nobody is here']);
  },

  'a filter selects providers'({ container, provide, FrenchChecker }) {
    provide('Dictionary', new Set(['cat']), { language: 'en' });
    const instance = container.create(FrenchChecker);
    assert.is(instance.state, 'invalid');
    provide('Dictionary', new Set(['chat']), { language: 'fr' });
    assert.equal([instance.object.check('chat'), instance.object.check('cat')], [true, false]);
  },

  'a service is modified only while it matches'({ container, provide, EnglishWatcher }) {
    const provider = provide('Dictionary', new Set(['colour']), { language: 'en' });
    const { object } = container.create(EnglishWatcher);
    provider.setProperties({ language: 'en', edition: 2 });
    provider.setProperties({ language: 'fr' });
    assert.equal(object.events, ['bind British', 'modified', 'unbind']);
  },

  async 'each instance can have its own filter'({ container, Greeter, FilteredConsumer }) {
    installGreeters(container, Greeter);
    container.install(FilteredConsumer);
    const names = ['in-english', 'in-french', 'in-german'];
    assert.equal(greetings(container, ...names), ['Hello', 'Bonjour', 'Hallo']);
    const objects = names.map((name) => container.instance(name).object);
    await container.instance('english').stop();
    assert.equal(
      objects.map(({ isBound }) => isBound),
      [false, true, true],
    );
  },

  async 'from takes an instance name or a PID'({ container, hello, Greeter, LoyalConsumer }) {
    installGreeters(container, Greeter);
    const instance = container.create(LoyalConsumer);
    assert.is(instance.object.greet(), 'Bonjour');
    await container.instance('french').stop();
    assert.is(instance.state, 'invalid');
    hello('Salut', { 'service.pid': 'french' });
    assert.is(instance.object.greet(), 'Salut');
  },

  'each instance can have its own provider'({ container, Greeter, TargetedConsumer }) {
    installGreeters(container, Greeter);
    container.install(TargetedConsumer);
    const names = ['from-anyone', 'from-french', 'from-german'];
    assert.equal(greetings(container, ...names), ['Hello', 'Bonjour', 'Hallo']);
  },

  async 'a static binding stays broken until a restart'({ container, hello, StaticConsumer }) {
    const first = hello('first');
    const instance = container.create(StaticConsumer);
    hello('second');
    assert.equal(instance.object.greet(), ['first']);
    await first.unregister();
    hello('third');
    assert.is(instance.state, 'invalid');
    await instance.stop();
    instance.start();
    assert.equal(instance.object.greet(), ['second', 'third']);
  },

  'dynamic-priority sorts by ranking, or by a comparator'({
    container,
    hello,
    RankedConsumer,
    SortedConsumer,
  }) {
    const [ranked, sorted] = [container.create(RankedConsumer), container.create(SortedConsumer)];
    hello('Hello', { language: 'en', 'service.ranking': 1 });
    hello('Bonjour', { language: 'fr', 'service.ranking': 3 });
    hello('Hallo', { language: 'de', 'service.ranking': 2 });
    assert.equal(ranked.object.greet(), ['Bonjour', 'Hallo', 'Hello']);
    assert.equal(sorted.object.greet(), ['Hallo', 'Hello', 'Bonjour']);
  },

  'four things can stand for a missing service'({ container, provide, ...it }) {
    const types = [it.WithNullable, it.WithNull, it.WithDefault, it.WithException];
    const [nullable, nothing, fallback, throwing] = types.map(
      (type) => container.create(type).object,
    );
    assert.equal(nullable.work(), [0, false, null]);
    assert.is(nothing.work(), 'not logged');
    assert.is(fallback.work(), 'working');
    assert.throws(
      () => throwing.work(),
      (error) => error instanceof it.NoServiceError,
    );

    const log = new it.MemoryLog();
    provide('Log', log);
    for (const object of [nullable, nothing, fallback, throwing]) object.work();
    assert.is(log.lineCount(), 4);
  },

  async 'a timeout waits for a provider, and then gives up'({
    container,
    provide,
    WithTimeout,
    UpdateInProgressError,
  }) {
    const { object } = container.create(WithTimeout);
    const waiting = object.signIn('open');
    await new Promise(setImmediate);
    const provider = provide('Authentication', { accepts: (token) => token === 'open' });
    assert.is(await waiting, true);
    await provider.unregister();
    assert.instance(await object.signIn('open').catch((error) => error), UpdateInProgressError);
  },

  async 'a proxy follows the providers, and the service itself does not'({
    container,
    hello,
    Hotel,
    Hostel,
  }) {
    const [first] = [hello('Hello'), hello('Bonjour')];
    const [hotel, hostel] = [container.create(Hotel).object, container.create(Hostel).object];
    const [proxied, direct, languages] = [hotel.hire(), hostel.hire(), hotel.languages()];
    await first.unregister();
    assert.equal([proxied.welcome('you'), direct.welcome('you')], ['Bonjour, you', 'Hello, you']);
    assert.equal(
      [...languages].map((each) => each.getMessage()),
      ['Bonjour'],
    );
  },

  async 'a container can use dynamic proxies, or none'({ Greeter, Hotel }) {
    for (const [proxy, expected] of [
      ['dynamic-proxy', 'Bonjour, you'],
      ['disabled', 'Hello, you'],
    ]) {
      const container = new Container({ proxy });
      installGreeters(container, Greeter);
      const receptionist = container.create(Hotel).object.hire();
      await container.instance('english').stop();
      assert.is(receptionist.welcome('you'), expected);
      await container.stop();
    }
  },
};
