import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Container } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { build, createProject, IMPORTS } from '../support/project.js';
import { BOTH_MODES, HELLO, hello, STANDARD, testBuilds } from './support.js';

const CONFIGURATIONS = {
  ...BOTH_MODES,
  'assigned fields': { useDefineForClassFields: false },
  ES2015: { target: 'ES2015', experimentalDecorators: true },
  verbatimModuleSyntax: { verbatimModuleSyntax: true, isolatedModules: true },
};

// No semicolons: erasing a decorator or a field must not join its neighbours.
const READERS = `${HELLO}
  @Component
  export class Consumer {
    count = 0
    @Requires hello!: Hello
    ['computed'] = 'kept'
    early = this.hello?.greet()
    @Property port = 80
    @Requires log?: Log
    *[Symbol.iterator]() {}
    inConstructor: string | undefined
    constructor() { this.inConstructor = this.hello?.greet() }
    direct() { return this.hello.greet() }
    keyed(key: 'hello') { return this[key].greet() }
    destructured() { const { hello } = this; return hello.greet() }
    aliased() { const self = this; return self.hello.greet() }
    wrapped() { return (this as Consumer)!.hello!['greet']() }
    get accessor() { return this.hello.greet() }
    arrow = () => this.hello.greet()
    defaulted(word = this.hello.greet()) { return word }
    otherThis() { return { hello: 'other', read() { return this.hello } }.read() }
    static peek(consumer: Consumer) { return consumer.hello.greet() }
  }
  @Component
  export class Frozen {
    @Requires hello!: Hello
    constructor() { Object.freeze(this) }
    direct() { return this.hello.greet() }
  }
  @Component
  export class Narrowed extends Consumer {
    declare hello: Hello & { loud?: true }
    override direct() { return this.hello.greet() + '!' }
  }
  export abstract class Abstract {
    protected abstract hello: Hello
    inBase() { return this.hello.greet() }
  }
  @Component
  export class Concrete extends Abstract { @Requires protected override hello!: Hello }
  export class Plain {
    protected hello!: Hello
    inBase() { return this.hello.greet() }
  }
  @Component
  export class OverPlain extends Plain {
    // @ts-ignore: the compiler warns that a defined field would overwrite the base's
    @Requires protected override hello!: Hello
  }`;

const readAll = (object) => [
  object.direct(),
  object.keyed('hello'),
  object.destructured(),
  object.aliased(),
  object.wrapped(),
  object.accessor,
  object.arrow(),
  object.defaulted(),
  object.constructor.peek(object),
];

testBuilds(READERS, CONFIGURATIONS, {
  'every way to read a field follows its provider'({ HELLO, Consumer }, container) {
    const first = container.register(HELLO, hello('one'));
    const { object } = container.create(Consumer);
    assert.equal([object.early, object.inConstructor], ['one', 'one']);
    assert.equal(readAll(object), Array(9).fill('one'));
    container.register(HELLO, hello('two'));
    first.unregister();
    assert.equal(readAll(object), Array(9).fill('two'));
    assert.equal([object.otherThis(), object.computed, [...object]], ['other', 'kept', []]);
  },
  'an object made with new has an ordinary field'({ Consumer }) {
    const [object, other] = [new Consumer(), new Consumer()];
    assert.is(object.hello, undefined);
    const fake = (object.hello = hello('fake'));
    assert.is(object.hello, fake);
    assert.equal(readAll(object), Array(9).fill('fake'));
    assert.is(other.hello, undefined);
    assert.is(Object.assign(other, { hello: hello('other') }).direct(), 'other');
  },
  'a managed field refuses an assignment that the compiler cannot see'(module, container) {
    container.register(module.HELLO, hello('one'));
    const { object } = container.create(module.Consumer);
    assert.throws(() => (object.hello = hello('fake')), /"hello" is injected/);
  },
  'frozen objects and frozen services work'({ HELLO, Frozen }, container) {
    container.register(HELLO, Object.freeze(hello('one')));
    const { object } = container.create(Frozen);
    assert.equal([object.direct(), object.hello.greet()], ['one', 'one']);
  },
  'a field may be declared in a base and in a subclass'(module, container) {
    container.register(module.HELLO, hello('one'));
    assert.is(container.create(module.Narrowed).object.direct(), 'one!');
    assert.is(container.create(module.Concrete).object.inBase(), 'one');
    assert.is(container.create(module.OverPlain).object.inBase(), 'one');
  },
  'a subclass in plain JavaScript reads the field'({ Consumer }) {
    class Elsewhere extends Consumer {
      read() {
        return this.hello.greet();
      }
    }
    assert.is(Object.assign(new Elsewhere(), { hello: hello('fake') }).read(), 'fake');
  },
});

testBuilds(
  `${HELLO}
  export const events: string[] = [];
  class Base {
    @Requires({ id: 'base', filter: '(lang=fr)' }) #hello!: Hello;
    inBase() { return this.#hello.greet(); }
    @Validate #start() { events.push('base'); }
  }
  @Component @Provides
  export class Secretive extends Base {
    @Requires({ filter: '(lang=en)' }) #hello!: Hello;
    @Requires accessor log: Log | undefined;
    @Property #port = 80;
    @Property accessor size = 1;
    @ServiceProperty #lang = 'en';
    @Controller #isReady = true;
    @Bind #bindHello(hello: Hello) { events.push(hello.greet()); }
    @Validate #start() { events.push('own'); }
    read() { return [this.#hello.greet(), this.#port, this.size, this.log]; }
    speak(lang: string) { this.#lang = lang; }
    pause() { this.#isReady = false; }
    static peek(object: Secretive) { return #hello in object && object.#hello.greet(); }
    static fake(object: Secretive, hello: Hello) { object.#hello = hello; return object; }
  }`,
  { ...STANDARD, ES2020: { target: 'ES2020' } },
  {
    '#private and accessor members work'({ HELLO, Secretive, events }, container) {
      container.register(HELLO, hello('bonjour'), { lang: 'fr' });
      container.register(HELLO, hello('hello'), { lang: 'en' });
      const instance = container.create(Secretive, { port: '81', size: '2' });
      const { object } = instance;
      assert.equal(events, ['hello', 'base', 'own']);
      assert.equal(object.read(), ['hello', 81, 2, undefined]);
      assert.equal([object.inBase(), Secretive.peek(object)], ['bonjour', 'hello']);
      object.speak('de');
      assert.is(container.get('app#Secretive', '(lang=de)'), object);
      object.pause();
      assert.is(instance.state, 'invalid');
    },
    'a #private field of an object made with new can be given a fake'({ Secretive }) {
      assert.is(Secretive.fake(new Secretive(), hello('fake')).read()[0], 'fake');
    },
  },
);

test('CommonJS output works down to ES5, and its reads are getter calls', () => {
  const source = `${IMPORTS}${HELLO}
    import { Quiet } from './quiet';
    @Component export default class Consumer {
      @Requires({ optional: true, defaultImplementation: Quiet }) hello!: Hello;
      direct() { return this.hello.greet(); }
    }`;
  for (const target of ['ES2022', 'ES5']) {
    const files = {
      'package.json': { name: 'app' },
      'src/main.ts': source,
      'src/quiet.ts': `export class Quiet { greet() { return 'quiet'; } }`,
    };
    const directory = createProject(files, { target, ignoreDeprecations: '6.0' });
    build(directory);
    const main = join(directory, 'dist/main.js');
    assert.match(readFileSync(main, 'utf8'), 'this.ipojo$hello.get().greet()');
    const container = new Container();
    const { object } = container.create(createRequire(main)(main).default);
    assert.is(object.direct(), 'quiet');
    container.register('app#Hello', hello('one'));
    assert.is(object.direct(), 'one');
  }
});

test.run();
