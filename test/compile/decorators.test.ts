import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as ipojo from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ANNOTATIONS } from '../../dist/esm/transformer/analyze/annotations/annotations.js';
import { build, createProject, IMPORTS, tryBuild } from '../support/project.js';
import { BOTH_MODES, HELLO, hello, LEGACY, summarize, testBuilds } from './support.js';

const WITH_METADATA = { metadata: { experimentalDecorators: true, emitDecoratorMetadata: true } };

const everyDecorator = (name, call) => `
  @Component${call} @Provides${call} @Instantiate${call}
  export class ${name} {
    @Requires${call} private hello!: Hello;
    @Property${call} port = 80;
    @ServiceProperty${call} lang = 'en';
    @Controller${call} isReady = true;
    @ServiceController${call} isShown = true;
    @Property${call} set size(value: number) {}
    @Bind${call} bindHello() {}
    @Unbind${call} protected unbindHello() {}
    @Modified${call} private modifiedHello() {}
    @Validate${call} async start() {}
    @Invalidate${call} stop() {}
    @Updated${call} updated(config: object) {}
    @PostRegistration${call} shown(reference: ServiceReference) {}
    @PostUnregistration${call} hidden() {}
  }`;

testBuilds(HELLO + everyDecorator('Bare', '') + everyDecorator('Called', '()'), BOTH_MODES, {
  'every decorator means the same bare and called'({ manifest }) {
    const [bare, called] = manifest.components.map((entry) =>
      JSON.stringify(entry, (key, value) => (key === 'source' ? undefined : value)),
    );
    assert.is(bare.replaceAll('Bare', 'Called'), called);
    assert.is(Object.keys(manifest.components[0].callbacks).length, 5);
  },
  'decorators are erased'({ directory }) {
    const output = readFileSync(join(directory, 'dist/main.js'), 'utf8');
    assert.not.match(output, /__decorate|__esDecorate|@Component/);
  },
});

testBuilds(
  `import * as di from 'ipojo';
  import { Component as Unit, Requires as Inject, spec as nameOf } from 'ipojo';
  import Service, { all, Provides as Offers } from './barrel.js';
  import { Component as Widget, Requires as Needs, seen } from './other-library.js';
  export { seen };
  ${HELLO}
  const Wired = Requires;
  const { Component: Part } = di;
  export const names = [nameOf<Hello>(), di.spec<Hello>(), all.spec<Hello>()];

  @Unit export class Renamed { @Inject hello!: Hello }
  @di.Component() export class Namespaced { @di.Requires({}) hello!: Hello }
  @Service @Offers export class Reexported { @all.Requires hello!: Hello }
  @Part export class Stored { @(Wired) hello!: Hello }
  @Widget export class Foreign { @Needs hello = 'mine' }
  export function shadowed() {
    const Component = Widget;
    const spec = <T,>() => 'local';
    @Component class Local {}
    return spec<Hello>();
  }`,
  BOTH_MODES,
  {
    'renamed, namespaced and re-exported decorators work'(module, container) {
      container.register(module.HELLO, hello('hi'));
      const names = ['Renamed', 'Namespaced', 'Reexported', 'Stored'];
      assert.equal(summarize(module.manifest.components, 'name'), names);
      for (const name of names)
        assert.is(container.create(module[name]).object.hello.greet(), 'hi');
      assert.equal(module.names, ['app#Hello', 'app#Hello', 'app#Hello']);
    },
    "another library's decorators of the same names still run"({ Foreign, seen, shadowed }) {
      assert.is(shadowed(), 'local');
      assert.equal(seen, ['field', 'Foreign', 'Local']);
      assert.is(new Foreign().hello, 'mine');
    },
  },
  {
    files: {
      'src/barrel.ts': `export * from 'ipojo'; export * as all from 'ipojo';
        export { Component as default } from 'ipojo';`,
      'src/other-library.ts': `export const seen: string[] = [];
        export function Component(type: Function, context?: unknown) { seen.push(type.name); }
        export function Requires(...args: unknown[]) { seen.push('field'); }`,
    },
  },
);

testBuilds(
  `${HELLO}
  export const events: string[] = [];
  function traced(target: any, context: any, descriptor?: PropertyDescriptor): any {
    const method = descriptor?.value ?? target;
    function value(this: unknown, ...args: unknown[]) {
      events.push('traced');
      return method.apply(this, args);
    }
    return descriptor ? { ...descriptor, value } : value;
  }
  function extended(base: any, context?: unknown): any {
    return class extends base { extra = 'extra' };
  }
  function noted(...args: unknown[]) {}

  @Component @extended @Provides
  export class Replaced {
    static self = () => Replaced;
    @Requires hello!: Hello;
    @noted @Property port = 80;
    @Property @noted size?: number;
    @traced @Bind bindHello(hello: Hello) { events.push('bind'); }
    @Validate @traced start() { events.push(this.hello.greet()); }
  }
  @Component export class SelfNaming {
    static made = new SelfNaming();
    static self = () => SelfNaming;
    @Requires hello!: Hello;
  }`,
  { ...BOTH_MODES, ...WITH_METADATA },
  {
    'third-party decorators work beside ours'({ HELLO, Replaced, events }, container) {
      container.register(HELLO, hello('hi'));
      const { object } = container.create(Replaced, { port: '81', size: '2' });
      assert.equal(events, ['traced', 'bind', 'traced', 'hi']);
      assert.equal([object.extra, object.port, object.size], ['extra', 81, 2]);
    },
    'a class can name itself in its static members'({ SelfNaming }) {
      assert.is(SelfNaming.self(), SelfNaming);
      assert.instance(SelfNaming.made, SelfNaming);
    },
  },
);

test('an import of ipojo stays only if something outlives the decorators', () => {
  const keepsImport = (names, body) => {
    const source = `import { ${names} } from 'ipojo'; export interface Hello { greet(): string }
      @Component export class Client { ${body} }`;
    const directory = createProject({ 'src/main.ts': source }, { verbatimModuleSyntax: true });
    build(directory);
    return /from ['"]ipojo['"]/.test(readFileSync(join(directory, 'dist/main.js'), 'utf8'));
  };
  assert.is(keepsImport('Component, Requires', '@Requires hello!: Hello;'), false);
  assert.is(keepsImport('Component, refresh', 'run() { refresh(); }'), true);
  const linked = `@Requires({ comparator: (a, b) => +isNullable(a) - +isNullable(b) }) all!: Hello[];`;
  assert.is(keepsImport('Component, Requires, isNullable', linked), true);
});

test('the compiler checks options and places in both modes', () => {
  const source = `${IMPORTS}${HELLO}
    // @ts-expect-error
    @Component({ immediate: 'yes' })
    export class Wrong {
      // @ts-expect-error
      @Requires({ policy: 'sticky' }) hello!: Hello;
      // @ts-expect-error
      @Validate({}) start() {}
    }`;
  for (const options of [{}, LEGACY.experimentalDecorators]) {
    const { diagnostics } = tryBuild(createProject({ 'src/main.ts': source }, options));
    assert.equal(summarize(diagnostics, 'messageText'), []);
  }
});

test('a decorator or spec() that runs untransformed says how to set the build up', () => {
  for (const name of [...Object.keys(ANNOTATIONS), 'spec']) {
    assert.throws(
      () => ipojo[name](),
      ({ message }) => message.includes(name) && message.includes('ipojoc build'),
    );
  }
});

test.run();
