import { isNullable } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { HELLO, hello, summarize, testBuilds } from './support.js';

const OPTIONAL_SCALARS = {
  'question?: Hello': undefined,
  'union: Hello | undefined': undefined,
  'both: undefined | null | Hello': undefined,
  'aliased: Maybe<Hello>': undefined,
  'nulled!: Hello | null': null,
  'enclosed!: (OrNull)': null,
};
const AGGREGATES = {
  'array!: Hello[]': 'array',
  'generic!: Array<Hello>': 'array',
  'fixed!: readonly Hello[]': 'array',
  'many!: Hellos': 'array',
  'list!: ServiceList<Hello>': 'list',
  'iterable!: Iterable<Hello>': 'list',
  'set!: Set<Hello>': 'set',
  'fixedSet!: ReadonlySet<Hello>': 'set',
};

const fields = (table) =>
  Object.keys(table)
    .map((field) => `@Requires ${field};`)
    .join('\n');
const words = (services) => [...services].map((service) => service.greet());

testBuilds(
  `${HELLO}
  type Maybe<T> = T | undefined;
  type OrNull = (Hello | null);
  type Hellos = Hello[];
  @Component export class Optionals { ${fields(OPTIONAL_SCALARS)} }
  @Component export class Aggregates {
    ${fields(AGGREGATES)}
    vandalize() { this.array.reverse().pop(); return this.array.length; }
  }
  @Component export class Overruled {
    @Requires({ optional: true }) nullable!: Hello;
    @Requires({ optional: true, nullable: false }) nulled!: Hello;
    @Requires({ nullable: true }) stillNullable?: Hello;
    @Requires({ nullable: false }) stillUndefined?: Hello;
    @Requires none?: Hello[];
  }
  @Component export class Mandatory { @Requires({ optional: false }) hello?: Hello }
  namespace Own { export interface Set<T> { pick(): T } }
  @Component export class Lookalike { @Requires set!: Own.Set<Hello> }`,
  { strict: {}, 'no strictNullChecks': { strict: false } },
  {
    'a type that allows undefined or null is optional'({ HELLO, Optionals }, container) {
      const { object } = container.create(Optionals);
      const values = () => Object.keys(OPTIONAL_SCALARS).map((key) => object[/\w+/.exec(key)[0]]);
      assert.equal(values(), Object.values(OPTIONAL_SCALARS));
      container.register(HELLO, hello('hi'));
      assert.equal(words(values()), Array(6).fill('hi'));
    },
    'collections are mandatory aggregates'({ HELLO, Aggregates, manifest }, container) {
      const { dependencies } = manifest.components[1];
      assert.equal(summarize(dependencies, 'collection'), Object.values(AGGREGATES));
      const instance = container.create(Aggregates);
      assert.is(instance.state, 'invalid');
      for (const word of ['a', 'b']) container.register(HELLO, hello(word));
      for (const { field } of dependencies) assert.equal(words(instance.object[field]), ['a', 'b']);
    },
    'an array is a copy, and the others are live read-only views'(module, container) {
      const services = [hello('a'), hello('b')];
      for (const service of services) container.register(module.HELLO, service);
      const { object } = container.create(module.Aggregates);
      const { array, list, set, iterable } = object;
      assert.is(object.vandalize(), 1);
      assert.is(object.array[0], services[0]);
      container.register(module.HELLO, hello('c'));
      assert.equal(words(array), ['a', 'b']);
      for (const view of [list, set, iterable]) assert.equal(words(view), ['a', 'b', 'c']);
      assert.equal([list.size, list.length, set.size, set.has(services[1])], [3, 3, 3, true]);
      assert.throws(
        () => list.push(hello('d')),
        (error) => error instanceof TypeError,
      );
      assert.throws(
        () => set.clear(),
        (error) => error instanceof TypeError,
      );
    },
    'options beat the declared type'({ Overruled, Mandatory }, container) {
      const { nullable, nulled, stillNullable, stillUndefined, none } =
        container.create(Overruled).object;
      assert.ok(isNullable(nullable) && isNullable(stillNullable));
      assert.equal([nulled, stillUndefined, none], [null, undefined, []]);
      assert.is(container.create(Mandatory).state, 'invalid');
    },
    "a type that only has a collection's name is a scalar"({ manifest }) {
      const { dependencies } = manifest.components.at(-1);
      assert.equal(summarize(dependencies, 'specification', 'aggregate'), [
        'app#Set<app#Hello> false',
      ]);
    },
  },
);

test.run();
