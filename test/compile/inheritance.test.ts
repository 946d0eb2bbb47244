import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { IMPORTS } from '../support/project.js';
import {
  assertProblems,
  BOTH_MODES,
  componentsOf,
  HELLO,
  hello,
  installPackage,
  STANDARD,
  summarize,
  testBuilds,
} from './support.js';

const BASES = `${IMPORTS}${HELLO}
  export const events: string[] = [];
  class Quiet implements Hello { greet() { return 'quiet'; } }
  export abstract class Base {
    @Requires({ optional: true, defaultImplementation: Quiet }) protected hello!: Hello;
    @ServiceProperty lang = 'en';
    @Controller isReady = true;
    constructor(public log: Log) {}
    @Bind private bindHello(hello: Hello) { events.push('bind ' + hello.greet()); }
    @Validate protected start() { events.push('base start'); }
  }
  @Component({ requires: { log: { filter: '(level=debug)' } } }) export class Full extends Base {}
  export class Settled extends Full { constructor() { super({ write() {} }); } }`;

const subclasses = (from) => `
  import { Base, Full, Settled, events, type Hello } from '${from}';
  export { events, HELLO, LOG } from '${from}';
  class Middle extends Base { greet() { return this.hello.greet(); } }
  @Component @Provides export class Child extends Middle {
    override lang = 'fr';
    protected override start() { events.push('child start'); }
    @Validate ready() { events.push('ready'); }
    @Unbind unbindHello(hello: Hello) { events.push('unbind ' + this.greet()); }
  }
  @Component @Provides export class Paused extends Settled { override isReady = false; }
  @Component export class Filtered extends Full {}
  @Component export class WithoutParameters extends Settled {}`;

const checks = {
  'fields, callbacks and the constructor are inherited'({ HELLO, LOG, Child, events }, container) {
    const instance = container.create(Child);
    assert.is(instance.state, 'invalid');
    container.register(LOG, {});
    const child = container.get('app#Child', '(lang=fr)');
    assert.is(child.greet(), 'quiet');
    container.register(HELLO, hello('hi')).unregister();
    assert.equal(events, ['child start', 'ready', 'bind hi', 'unbind quiet']);
  },
  'a subclass gives a controller another first value'({ Paused }, container) {
    assert.is(container.create(Paused).state, 'invalid');
  },
  "a parameter's options last until a class has its own constructor"(module, container) {
    container.register(module.LOG, {}, { level: 'info' });
    assert.is(container.create(module.Filtered).state, 'invalid');
    assert.is(container.create(module.WithoutParameters).state, 'valid');
  },
};

const library = installPackage('library', { 'src/main.ts': BASES });
const MANIFEST = 'node_modules/library/dist/ipojo.manifest.json';

testBuilds(subclasses('./bases.js'), BOTH_MODES, checks, { files: { 'src/bases.ts': BASES } });
testBuilds(subclasses('library'), { 'another package': {} }, checks, { files: library });

testBuilds(
  `${HELLO}
  export const events: string[] = [];
  function Logging<T extends new (...args: any[]) => object>(base: T) {
    class Logging extends base {
      @Requires log!: Log;
      @Bind bindHello(hello: Hello) { events.push('bind'); }
      @Validate announce() { this.log.write('mixin'); }
    }
    return Logging;
  }
  class Greeting {
    @Requires hello!: Hello;
    @Validate start() { events.push(this.hello.greet()); }
  }
  @Component export class Mixed extends Logging(Greeting) {}`,
  STANDARD,
  {
    'a mixin adds to its base'({ HELLO, LOG, Mixed, events }, container) {
      container.register(HELLO, hello('base'));
      container.register(LOG, { write: (line) => events.push(line) });
      container.create(Mixed);
      assert.equal(events, ['bind', 'base', 'mixin']);
    },
  },
);

test('a mixin and its base cannot give one id to two fields', () => {
  assertProblems(`${HELLO}
    function Mixin<T extends new (...args: any[]) => object>(base: T) {
      class Mixin extends base { @Requires mine!: Log }
      return Mixin;
    }
    class Base { @Requires log!: Log }
    @Component class /*1202*/ Mixed extends Mixin(Base) {}`);
});

test('a field that is decorated again starts afresh, and may move to another id', () => {
  const { Again, Moved, Second } = componentsOf(`${HELLO}
    class Base { @Requires({ filter: '(a=1)' }) hello!: Hello; @Bind bindHello() {} }
    @Component export class Again extends Base { @Requires({ optional: true }) override hello!: Hello }
    @Component export class Moved extends Base { @Requires({ id: 'mine' }) override hello!: Hello }
    @Component export class Second extends Base { @Requires other!: Hello }`);
  const summary = ({ dependencies }) =>
    summarize(dependencies, 'id', 'field', 'filter', 'optional');
  assert.equal(summary(Again), ['Hello hello true']);
  assert.is(Again.dependencies[0].callbacks[0].method, 'bindHello');
  assert.equal(summary(Moved), ['Hello (a=1) false', 'mine hello false']);
  assert.equal(summary(Second), ['Hello hello (a=1) false', 'other other false']);
});

test('a base is found by its module, also with declarationDir or bundled types', () => {
  const sources = {
    'src/a/index.ts': `${IMPORTS} export class Base { @Property a = 1 }`,
    'src/b/index.ts': `${IMPORTS} export class Base { @Property b = 1 }`,
    'src/c/index.ts': 'export class Base {}',
  };
  const files = {
    ...installPackage('beside', sources),
    ...installPackage('apart', sources, { declarationDir: 'types' }),
    ...library,
    'node_modules/library/bundled.d.ts': 'export class Base {}',
  };
  const modules = ['beside/dist', 'apart/types']
    .flatMap((root) => ['a', 'b', 'c'].map((name) => `${root}/${name}/index.js`))
    .concat('library/bundled.js');
  const source = modules.map(
    (path, i) => `import { Base as B${i} } from '${path}'; @Component class C${i} extends B${i} {}`,
  );
  const components = Object.values(componentsOf(source.join('\n'), { files }));
  assert.equal(
    components.map(({ properties }) => summarize(properties, 'name').join()),
    ['a', 'b', '', 'a', 'b', '', 'lang'],
  );
});

test("a base whose package's manifest is newer, damaged or missing is refused", () => {
  const source = `import { Base } from 'library'; @Component class /*1304*/ Child extends Base {}`;
  const { [MANIFEST]: manifest, ...others } = library;
  for (const [reason, files] of [
    ['version 99', { ...others, [MANIFEST]: { ...JSON.parse(manifest), formatVersion: 99 } }],
    ['is damaged', { ...others, [MANIFEST]: manifest.slice(0, 100) }],
    ['is missing', others],
  ]) {
    assert.match(assertProblems(source, { files })[0], reason);
  }
});

test.run();
