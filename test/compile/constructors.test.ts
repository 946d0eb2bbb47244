import { isNullable } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  BOTH_MODES,
  componentsOf,
  HELLO,
  hello,
  LEGACY,
  summarize,
  testBuilds,
} from './support.js';

testBuilds(
  `${HELLO}
  @Component({ requires: { french: { filter: '(lang=fr)' } } })
  export class Consumer {
    first: string;
    constructor(
      public hello: Hello,
      public french: Hello,
      public retries = 3,
      public all: ServiceList<Hello>,
      public log?: Log,
    ) { this.first = hello.greet(); }
  }
  class Holder<T> { protected constructor(public held: T) {} }
  @Component export class Inheriting extends Holder<Hello> {}`,
  BOTH_MODES,
  {
    'undecorated parameters receive proxies'({ HELLO, LOG, Consumer }, container) {
      const english = container.register(HELLO, hello('hello'));
      const instance = container.create(Consumer);
      assert.is(instance.state, 'invalid');
      container.register(HELLO, hello('bonjour'), { lang: 'fr' });
      const { first, hello: any, french, retries, all, log } = instance.object;
      assert.equal([first, french.greet(), retries, all.length], ['hello', 'bonjour', 3, 2]);
      assert.ok(isNullable(log));
      english.unregister();
      container.register(LOG, { write: (line) => `wrote ${line}` });
      assert.equal([any.greet(), all.length, log.write('x')], ['bonjour', 1, 'wrote x']);
    },
    'an inherited constructor has its type arguments filled in'({ HELLO, Inheriting }, container) {
      container.register(HELLO, hello('hi'));
      assert.is(container.create(Inheriting).object.held.greet(), 'hi');
    },
  },
);

testBuilds(
  `${HELLO}
  class Base { constructor(@Requires({ filter: '(lang=fr)' }) public hello: Hello) {} }
  @Component export class Inheriting extends Base {}
  @Component export class Own extends Base {
    constructor(@Requires() public log: Log, @Requires hello: Hello) { super(hello); }
  }
  @Component({ requires: { hello: { filter: '(lang=en)' } } }) export class Refiltered extends Base {}`,
  { ...LEGACY, metadata: { experimentalDecorators: true, emitDecoratorMetadata: true } },
  {
    'decorated parameters are inherited with their constructor'(module, container) {
      container.register(module.LOG, {});
      container.register(module.HELLO, hello('hello'), { lang: 'en' });
      container.register(module.HELLO, hello('bonjour'), { lang: 'fr' });
      const greet = (name) => container.create(module[name]).object.hello.greet();
      assert.equal(['Inheriting', 'Own', 'Refiltered'].map(greet), ['bonjour', 'hello', 'hello']);
    },
  },
);

test("settings, and another library's optional parameters, are no dependencies", () => {
  const components = componentsOf(
    `import { Client } from 'client';
    ${HELLO}
    interface Settings { retries: number }
    @Component export class Defaults {
      constructor(settings?: Settings, since = new Date(), now = () => 0, ...rest: Hello[]) {}
    }
    @Component export class OfLibrary extends Client {}
    @Component export class OfPlatform extends Set<Hello> {}
    @Component export class Overloaded {
      constructor(log: Log);
      constructor(log: Log, hello?: Hello);
      constructor(log: Log, hello?: Hello) {}
    }`,
    {
      files: {
        'node_modules/client/package.json': { name: 'client' },
        'node_modules/client/index.d.ts': `export interface Options { onError(): void }
          export class Client { constructor(options?: Options) }`,
      },
    },
  );
  assert.equal(
    Object.values(components).map(({ dependencies }) => summarize(dependencies, 'specification')),
    [[], [], [], ['app#Log', 'app#Hello']],
  );
});

test.run();
