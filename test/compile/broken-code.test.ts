// Editors and watchers analyse code that is half written. That may give problems, but no crash.
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { IMPORTS } from '../support/project.js';
import { analyze } from './support.js';

const SOURCE = `
  /** @specification x.Repo */
  interface Repo<T = string> extends Iterable<T> { get(key?: T): Promise<T>; [Symbol.dispose](): void }
  type Cell<T> = { value: T } ; type Users = Cell<Repo[] | null>; enum Level { Low, High = 2 }
  const OPTIONS = { optional: true, ['time' + 'out']: Level.High * 5, ...{ filter: \`(a=\${1})\` } };
  class Empty { compare() { return 0; } }
  abstract class Base<T> implements Repo<T> {
    constructor(@Requires protected users: Users, list?: ServiceList<Repo>) {}
    @Controller ready = true;
    @Bind({ aggregate: true, comparator: Empty }) private bindRepo(repo: Repo<number>, all: Map<string, 1>) {}
  }
  @Component({ name: 'a', requires: { list: { from: 'b' } } })
  @Provides({ specifications: [spec<Repo<Users>>(), Empty], properties: { list: [1, -2] } })
  @Instantiate({ config: OPTIONS })
  export class Child extends Base<Users> {
    @Requires(OPTIONS) #repo?: Repo<{ a?: () => void }>;
    @Requires({ defaultImplementation: Empty }) accessor other: Empty | null;
    @ServiceProperty({ name: 'n' }) level: Level[] = [Level.Low];
    @Property set size(value: number) { this.level = []; }
    @Unbind unbindRepo(reference: ServiceReference<Repo<number>>) {}
    @Validate async start() { for (const each of this.#repo!) await this.#repo?.get(each); }
  }
  new Container().register(spec<Users>(), { value: null }, { a: 1 });
  new Container().create(Child, OPTIONS);`;

const tokens = SOURCE.match(/\/\*\*.*\*\/|\s*[@#]?\w+|\s*\S/g);
const place = fc.nat(tokens.length - 1);
const edit = fc.record({
  start: place,
  removed: fc.oneof({ weight: 9, arbitrary: fc.nat(3) }, { weight: 1, arbitrary: place }),
  inserted: fc.array(place, { maxLength: 2 }),
});

function mutate(edits) {
  const mutated = [...tokens];
  for (const { start, removed, inserted } of edits) {
    mutated.splice(start, removed, ...inserted.map((index) => ` ${tokens[index]}`));
  }
  return mutated.join('');
}

test('truncated and mutated sources are analysed to the end', () => {
  const mutations = fc.array(edit, { minLength: 1, maxLength: 6 }).map(mutate);
  const truncations = place.map((end) => tokens.slice(0, end).join(''));
  const sources = [
    ...fc.sample(mutations, { seed: Number(process.env.SEED ?? 1), numRuns: 150 }),
    ...fc.sample(truncations, { seed: Number(process.env.SEED ?? 1), numRuns: 50 }),
  ];
  // One project for all, since a type checker is slow to set up.
  const files = Object.fromEntries(sources.map((text, i) => [`src/${i}.ts`, IMPORTS + text]));
  const { problems } = analyze('', { files, experimentalDecorators: true });
  assert.ok(problems.every(({ line, column }) => line > 0 && column > 0));
  assert.ok(new Set(problems.map(({ code }) => code)).size > 8, 'the mutations reach many checks');
});

test('declarations that contain themselves end the analysis', () => {
  const { manifest } = analyze(`
    type Loop<T> = Pool<T>; type Pool<T> = Loop<T>; type Self = Self | undefined;
    interface Grows<T> extends Grows<T[]> {}
    interface Nested<T> { inner: Nested<Nested<T>>; go(): void }
    const Ping: any = Pong, Pong: any = Ping;
    @Component @Provides class A extends B implements Grows<1>, Loop<1> { @Requires self: Self }
    @Component @Provides class B extends A { @Requires loop!: Loop<1>; @Ping nested!: Nested<1> }
    @Component class C extends C { constructor(nested: Nested<C>) {} }`);
  assert.is(manifest.components.length, 3);
});

test.run();
