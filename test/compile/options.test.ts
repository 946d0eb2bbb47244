import { test } from 'uvu';
import * as assert from 'uvu/assert';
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

const CONSTANTS = `
  export const LANG = 'fr';
  export const SECOND = 1000;
  export enum Level { Low = 1, High = Low * 10 }
  export const enum Name { Main = 'main' }
  export const TEXTS = { nested: { word: 'deep' } } as const;
  export class Holder { static readonly KEY = 'held' }`;

const VALUES = {
  LANG: 'fr',
  '`(lang=${LANG})`': '(lang=fr)',
  "'n' + 1 + true": 'n1true',
  '-(2 ** 3 * SECOND) / 4 + +1': -1999,
  '1_000 + 0x10': 1016,
  'Level.High': 10,
  "Level['Low']": 1,
  'Name.Main': 'main',
  'all.TEXTS.nested.word': 'deep',
  'Holder.KEY': 'held',
  'BindingPolicy.DYNAMIC_PRIORITY': 'dynamic-priority',
  STATIC: 'static',
  '!SECOND': false,
  'LOCAL.list[1]': 'b',
  '[...LOCAL.list, null] satisfies unknown[]': ['a', 'b', null],
  '{ ...FROZEN, LANG, [LANG]: 1, 2: 2, gone: undefined }': { cold: true, LANG: 'fr', fr: 1, 2: 2 },
};

function assertValues(from, files) {
  const properties = Object.keys(VALUES).map((expression, i) => `v${i}: ${expression}`);
  const { Subject } = componentsOf(
    `import { Holder, LANG, Level, Name, SECOND } from '${from}';
    import * as all from '${from}';
    const { STATIC } = BindingPolicy;
    const LOCAL = { list: ['a', 'b'], notConstant: new Date() };
    const FROZEN = Object.freeze({ cold: true });
    @Component @Provides({ properties: { ${properties} } }) class Subject {}`,
    { files },
  );
  assert.equal(Object.values(Subject.provides.properties), Object.values(VALUES));
}

test('options may name constants and enum members', () => {
  assertValues('./constants.js', { 'src/constants.ts': CONSTANTS });
});

test('options may name those of another package', () => {
  assertValues('constants', installPackage('constants', { 'src/main.ts': CONSTANTS }));
});

test('constants that name themselves or double at each step are refused', () => {
  const doubling = (name, first, double) =>
    Array.from(
      { length: 60 },
      (_, i) => `const ${name}${i} = ${i ? double(name + (i - 1)) : first};`,
    );
  assertProblems(`
    const self: any = self, keyed: any = { [keyed.key]: 1 }, member: any = { a: member.a };
    ${doubling('text', "'x'", (last) => `${last} + ${last}`).join('')}
    ${doubling('list', '[1]', (last) => `[...${last}, ...${last}]`).join('')}
    ${doubling('object', '{}', (last) => `{ ...${last}, ...${last} }`).join('')}
    @Component({ name: /*1009*/ text59 })
    @Instantiate(/*1009*/ object59)
    @Instantiate({ name: /*1009*/ self, config: /*1009*/ keyed })
    @Instantiate({ name: /*1009*/ member.a, config: /*1009*/ { list59 } })
    class Subject {}`);
});

test("a property's first value is in the manifest only if nothing can change it", () => {
  const { Subject } = componentsOf(`
    const PORT = 80, FIXED = { lang: 'en' } as const, settings = { lang: 'en' }, tags = ['a'];
    @Component class Subject {
      @Property port = PORT + 1;
      @Property fixed: string = FIXED.lang;
      @Property list = ['a'];
      @Property lang = settings.lang;
      @Property tags = tags;
      @Property late = 1;
      @Property mode?: 'on' | 'off';
      @Property setURL(url: string) {}
      @Property setSize(size: bigint[]) {}
      constructor() { this.late = 2; }
    }`);
  assert.equal(summarize(Subject.properties, 'name', 'type', 'choices', 'value', 'computed'), [
    'port number 81',
    'fixed string en',
    'list string[] a',
    'lang string true',
    'tags string[] true',
    'late number 1 true',
    'mode string off on',
    'URL string',
    'size bigint[]',
  ]);
});

testBuilds(
  `import { BY_NAME, PER_PARAMETER, SHARED } from './options.js';
  ${HELLO}
  interface Box<T> { get(): T }
  export class Later extends Error {}
  class Empty<T> implements Box<T> { get() { return 'empty' as T; } }
  @Component export class Fields {
    @Requires(BY_NAME) whole!: Hello;
    @Requires({ ...BY_NAME, id: 'spread' }) spread!: Hello;
    @Requires(SHARED.quiet) member!: Log;
    @Requires({ optional: true, exception: Later }) later!: Log;
    @Requires({ optional: true, defaultImplementation: Empty }) box!: Box<string>;
    @Requires({ comparator: (a, b) => (spec<Hello>() === 'app#Hello' ? b.id - a.id : 0) }) inline!: Hello;
  }
  @Component(PER_PARAMETER) export class Parameters { constructor(public hello: Hello) {} }`,
  BOTH_MODES,
  {
    'options held in a const of another module keep their classes and functions'(
      module,
      container,
    ) {
      for (const name of ['b', 'a', 'c']) container.register(module.HELLO, hello(name), { name });
      const fields = container.create(module.Fields).object;
      const parameters = container.create(module.Parameters).object;
      const greetings = [fields.whole, fields.spread, parameters.hello, fields.inline];
      assert.equal(
        greetings.map((each) => each.greet()),
        ['a', 'a', 'a', 'c'],
      );
      assert.equal([fields.member.write(), fields.box.get()], ['quiet', 'empty']);
      assert.throws(
        () => fields.later,
        (error) => error instanceof module.Later,
      );
    },
  },
  {
    files: {
      'src/options.ts': `import type { ServiceReference } from 'ipojo';
        const comparator = (a: ServiceReference, b: ServiceReference) =>
          String(a.getProperty('name')).localeCompare(String(b.getProperty('name')));
        class Quiet { write() { return 'quiet'; } }
        export const BY_NAME = Object.freeze({ policy: 'dynamic-priority', comparator });
        export const SHARED = { quiet: { optional: true, defaultImplementation: Quiet } };
        export const PER_PARAMETER = { requires: { hello: { comparator } } };`,
    },
  },
);

const AWKWARD = '"\'`${x}\\\n\r\u2028\0*/</script>$&{name}\ud800é';
const text = JSON.stringify(AWKWARD).replace('\u2028', '\\u2028');

testBuilds(
  `${HELLO}
  @Component({ name: ${text} })
  @Provides({ specifications: [${text}], properties: { [${text}]: ${text}, ['__proto__']: { a: 1 } } })
  @Instantiate({ name: ${text}, config: { ['__proto__']: 'set', nested: { ['__proto__']: { a: 1 } } } })
  export class Subject {
    @Requires({ id: '__proto__', optional: true }) first!: Hello;
    @Requires({ id: 'constructor', optional: true }) second!: Hello;
    @Requires({ id: ${text}, optional: true }) third!: Hello;
    @Property({ name: '__proto__' }) proto = 'unset';
    @Property({ name: 'toString' }) inherited = 'unset';
  }`,
  STANDARD,
  {
    'any text, and any key, stays what it is'({ Subject, manifest }, container) {
      const [{ name, factory, object, config }] = container.install(Subject).instances;
      assert.equal([name, factory, manifest.instances[0].name], [AWKWARD, AWKWARD, AWKWARD]);
      assert.is(container.get(AWKWARD), object);
      assert.equal([object.proto, object.inherited], ['set', 'unset']);
      assert.equal(Object.keys(config.nested), ['__proto__']);
      assert.equal(Object.keys(manifest.components[0].provides.properties), [AWKWARD, '__proto__']);
      for (const field of ['first', 'second', 'third']) assert.is(object[field].greet(), null);
      assert.is({}.a, undefined);
    },
  },
);

test.run();
