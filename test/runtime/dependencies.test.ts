import { ServiceUnavailableError } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compileComponents } from './stage.js';

const consumer = (name, options, type = 'Named') => `
  @Component
  export class ${name} {
    @Requires({ id: 'it', ${options} }) field!: ${type};
    @Bind({ id: 'it' }) bind(named: Named) { log('bind', named.name()); }
    @Unbind({ id: 'it' }) unbind(named: Named) { log('unbind', named.name()); }
    @Modified({ id: 'it' }) modified(named: Named) { log('modified', named.name()); }
    names() { return [this.field].flat().map((each) => each.name()).join(); }
  }`;

const { stage, ...app } = await compileComponents(`
  const bySize = (a: ServiceReference, b: ServiceReference) => Number(a.getProperty('size')) - Number(b.getProperty('size'));
  class LargestFirst { compare(a: ServiceReference, b: ServiceReference) { return bySize(b, a); } }
  const faulty = (): number => { throw new Error('cannot compare'); };

  ${consumer('Plain', '')}
  ${consumer('Filtered', "filter: '(lang=fr)'")}
  ${consumer('Templated', "filter: '(lang=${lang})'")}
  ${consumer('From', "from: 'a(*)', filter: '(lang=fr)'")}
  ${consumer('Smallest', 'comparator: bySize')}
  ${consumer('Largest', "policy: 'dynamic-priority', comparator: LargestFirst")}
  ${consumer('Sorted', 'policy: BindingPolicy.DYNAMIC_PRIORITY, comparator: bySize', 'Named[]')}
  ${consumer('Faulty', "policy: 'dynamic-priority', comparator: faulty")}
  ${consumer('Static', "policy: 'static'")}
  ${consumer('StaticAll', 'policy: BindingPolicy.STATIC, optional: true', 'Named[]')}

  @Component @Provides
  export class LazyStatic {
    @Requires({ policy: 'static' }) private named!: Named;
    ask() { return this.named.name(); }
  }

  @Component
  export class Twice {
    @Bind bindFirst(named: Named) { log('bind first', named.name()); }
    @Unbind unbindFirst(named: Named) { log('unbind first', named.name()); }
    @Bind bindSecond(named: Named) { log('bind second', named.name()); }
    @Unbind unbindSecond(named: Named) { log('unbind second', named.name()); }
  }
`);

test('one change runs all unbinds before any bind', () => {
  const { container, offer, heard } = stage();
  const first = offer('a');
  offer('b');
  container.create(app.Twice);
  heard();
  first.unregister();
  assert.equal(heard(), ['unbind first a', 'unbind second a', 'bind first b', 'bind second b']);
});

test('modified fires for a bound service whose properties differ, a removed key included', () => {
  const { container, offer, heard } = stage();
  const [bound, spare] = [offer('a', { x: [1], y: 2 }), offer('b')];
  container.create(app.Plain);
  heard();
  bound.setProperties({ y: 2, x: [1] });
  spare.setProperties({ x: 1 });
  assert.equal(heard(), []);
  bound.setProperties({ x: [1] });
  assert.equal(heard(), ['modified a']);
});

test('under the dynamic policy a comparator picks the first and the next provider only', () => {
  const { container, offer } = stage();
  offer('large', { size: 9 });
  const medium = offer('medium', { size: 5 });
  const { object } = container.create(app.Smallest);
  offer('small', { size: 1 });
  assert.is(object.names(), 'medium');
  medium.setProperties({ size: 6 });
  assert.is(object.names(), 'medium');
  medium.unregister();
  assert.is(object.names(), 'small');
});

test('dynamic-priority rebinds when the best changes, and only then', () => {
  const { container, offer, heard } = stage();
  const first = offer('a', { size: 1 });
  container.create(app.Largest);
  offer('tie', { size: 1 });
  offer('b', { size: 2 });
  first.setProperties({ size: 0 });
  assert.equal(heard(), ['bind a', 'unbind a', 'bind b']);
});

test('a prioritised aggregate reorders without binds or unbinds', () => {
  const { container, offer, heard } = stage();
  const first = offer('a', { size: 1 });
  offer('b', { size: 2 });
  const { object } = container.create(app.Sorted);
  heard();
  first.setProperties({ size: 3 });
  assert.equal([object.names(), heard()], ['b,a', ['modified a']]);
});

test('a comparator that throws stops its own instance', () => {
  const { container, offer, heard } = stage();
  offer('a');
  const [faulty, plain] = [container.create(app.Faulty), container.create(app.Plain)];
  heard();
  offer('b');
  assert.equal(
    [faulty.state, plain.state, heard()],
    ['stopped', 'valid', ['error in Faulty-0: cannot compare']],
  );
});

test('a static dependency breaks when its provider leaves, until stop and start', () => {
  const { container, offer, heard } = stage();
  const first = offer('a');
  const instance = container.create(app.Static);
  offer('b');
  first.unregister();
  offer('c');
  instance.start();
  assert.equal([instance.state, heard()], ['invalid', ['bind a', 'unbind a']]);
  assert.is(container.describe().instances[0].dependencies[0].state, 'broken');
  instance.stop();
  instance.start();
  assert.equal([instance.state, instance.object.names()], ['valid', 'b']);
});

test('a static aggregate ignores arrivals, and breaks although it is optional', () => {
  const { container, offer, heard } = stage();
  const [first] = [offer('a'), offer('b')];
  const instance = container.create(app.StaticAll);
  offer('late').unregister();
  assert.equal([instance.object.names(), heard()], ['a,b', ['bind a', 'bind b']]);
  first.unregister();
  assert.equal([instance.state, heard()], ['invalid', ['unbind a']]);
});

test('a static dependency is dynamic until the object is built', () => {
  const { container, offer } = stage();
  const [first] = [offer('a'), offer('b')];
  const instance = container.create(app.LazyStatic);
  first.unregister();
  assert.is(instance.object.ask(), 'b');
});

test('from names an instance or a pid as plain text, on top of the filter', () => {
  const { container, offer } = stage();
  const instance = container.create(app.From);
  offer('wildcard', { 'instance.name': 'a(b)', lang: 'fr' });
  offer('english', { 'instance.name': 'a(*)', lang: 'en' });
  assert.is(instance.state, 'invalid');
  offer('it', { 'service.pid': 'a(*)', lang: 'fr' });
  assert.is(instance.object.names(), 'it');
});

test('an instance overrides filters and from, by id or by field, for itself alone', () => {
  const { container, offer } = stage();
  for (const lang of ['fr', 'en', 'de']) offer(lang, { lang, 'instance.name': `${lang}-provider` });
  const names = (type, config) => container.create(type, config).object.names();
  assert.is(names(app.Filtered, { 'requires.filters': { it: '(lang=en)' } }), 'en');
  assert.is(names(app.Filtered, { 'requires.filters': { field: '(lang=de)' } }), 'de');
  assert.is(names(app.Plain, { 'requires.from': { it: 'de-provider' } }), 'de');
  assert.is(names(app.Filtered), 'fr');
  assert.throws(
    () => names(app.Plain, { 'requires.from': { ti: 'x' } }),
    /unknown dependency "ti" \(known: it\)/,
  );
  assert.throws(
    () => names(app.Plain, { 'requires.filters': { it: '(a=' } }),
    /Malformed filter.*position 3/,
  );
});

test('${key} takes the escaped value, survives a restart and follows reconfigure', () => {
  const { container, offer, heard } = stage();
  for (const lang of ['fr', '*', 'en']) offer(lang, { lang });
  assert.throws(() => container.create(app.Templated), /needs the configuration key "lang"/);
  const instance = container.create(app.Templated, { lang: '*' });
  instance.stop();
  instance.start();
  instance.reconfigure({ lang: 'en' });
  instance.reconfigure({ lang: 'en', other: 1 });
  assert.equal(heard(), ['bind *', 'bind *', 'unbind *', 'bind en']);
  instance.reconfigure({ lang: 'en)(lang=fr' });
  assert.is(instance.state, 'invalid');
});

test('reading a mandatory field with no provider names the instance, dependency and filter', () => {
  const { container, offer } = stage();
  const provider = offer('a', { lang: 'fr' });
  const { object } = container.create(app.Filtered);
  provider.unregister();
  const message =
    'Instance "Filtered-0": dependency "it" has no provider of app#Named that matches (lang=fr)';
  assert.throws(
    () => object.names(),
    (error) => error instanceof ServiceUnavailableError && error.message === message,
  );
});

test.run();
