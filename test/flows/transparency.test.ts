// Weaving changes nothing that a program can observe, but for the services that it sees.
import { readFileSync } from 'node:fs';
import { Container } from 'ipojo';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/cli.js';
import {
  BACK_ENDS,
  build,
  compileModule,
  createProject,
  IMPORTS,
  tryBuild,
} from '../support/project.js';

const AWKWARD = `
  export interface Store { version(): number }
  const $ipojo = 'mine', $flow = 'also mine'
  class Base { async greet(name: string) { await null; return 'hello ' + name } }

  @Component
  export class Awkward extends Base {
    plain = 1
    @Requires store!: Store
    ['computed']() { return this.store.version() }
    arrow = async (a: number, b = 2) => (await null, a + b)
    override async greet(name: string) { await(null); return(await super.greet(name)) + arguments.length }
    names() { const named = () => this.store.version(); const holder = { async method(_: number) { await named() } }
      return [named.name, holder.method.name, holder.method.length, this.arrow.name, this.arrow.length, $ipojo, $flow] }
    strict() { 'use strict'
      return hoisted(); function hoisted() { return String(1) } }
    async commas() { const seen: number[] = []; return seen.push(1), seen.push(await 2), Promise.resolve(seen) }
    async labelled() { const seen = []
      outer: for await (const a of [1, 2]) for await (const b of [1, 2]) { if (b === 2) continue outer; seen.push(a) }
      return seen }
    destructured() { const { version } = this.store; return version() }
    object = () => ({ version: this.store.version() })
    same(promise: Promise<number>) { return this.pass(promise, () => this.store.version()) }
    pass<T>(value: T, _: () => unknown) { return value }
  }`;

for (const backEnd of BACK_ENDS) {
  for (const target of ['ES2022', 'ES2015']) {
    test(`${target}, ${backEnd}: this, super, arguments, names, lengths and identity`, async () => {
      const { Awkward } = await compileModule(AWKWARD, { backEnd, target });
      const container = new Container();
      container.register('app#Store', { version: () => 7 });
      const { object } = container.create(Awkward);
      const promise = Promise.resolve(1);
      assert.is(object.same(promise), promise);
      assert.is(object.destructured(), 7);
      assert.equal(
        [
          object.computed(),
          await object.arrow(1),
          await object.greet('you', 0),
          object.strict(),
          await object.commas(),
          await object.labelled(),
          object.object(),
        ],
        [7, 3, 'hello you2', '1', [1, 2], [1, 2], { version: 7 }],
      );
      if (target === 'ES2022')
        assert.equal(object.names(), ['named', 'method', 1, 'arrow', 1, 'mine', 'also mine']);
      assert.equal(Object.keys(object), ['plain', 'arrow', 'object']);
    });
  }
}

function runMain(source) {
  const directory = createProject({ 'src/main.ts': `${IMPORTS}\n${source}` }, { types: ['node'] });
  build(directory);
  return execute(process.execPath, ['dist/main.js'], { cwd: directory, timeout: 60_000 });
}

test('a rejection is unhandled exactly when it would be without weaving', () => {
  const { stdout } = runMain(`
    const fail = (label: string) => new Promise((_, reject) => setTimeout(reject, 0, label));
    @Component class Passer {
      direct(label: string) { return fail(label); }
      nested(label: string) { return this.direct(label); }
      chained(label: string) { return fail(label).then(() => this.direct('never')); }
      async adopted(label: string) { return this.nested(label); }
      named(label: string) { const work = fail(label); if (!label) return work; return work; }
      guarded(label: string) { const work = fail(label); work.catch(() => {}); return work; }
      already(label: string) { return Promise.reject(label); }
    }
    const passer = new Container().create(Passer).object!;
    const unhandled: unknown[] = [];
    process.on('unhandledRejection', (reason) => unhandled.push(reason));
    process.on('exit', () => console.log(unhandled.sort().join()));
    for (const method of ['direct', 'nested', 'chained', 'adopted', 'named', 'guarded', 'already'] as const) {
      passer[method](method);
      passer[method]('caught').catch(() => {});
      Promise.allSettled([passer[method]('combined')]);
      try { await passer[method]('awaited'); } catch {}
      const late = passer[method]('caught a little later');
      await null; await null;
      late.catch(() => {});
    }`);
  assert.is(stdout, 'adopted,already,chained,direct,named,nested\n');
});

const STUCK = `
  interface Store { version(): number }
  @Component class Stuck { @Requires store!: Store; async hang() { this.store.version(); await new Promise(() => {}); } }
  const stuck = (drainTimeout?: number, onWarning = (_: string) => console.log('warned')) => {
    const container = new Container({ drainTimeout, onWarning });
    const registration = container.register(spec<Store>(), { version: () => 1 });
    container.create(Stuck).object!.hang();
    return registration.unregister();
  };`;

test('a drain keeps the process alive only while somebody awaits it', () => {
  const { status, stdout } = runMain(
    `${STUCK} stuck(3_600_000); await stuck(20); console.log('drained');`,
  );
  assert.equal([status, stdout], [0, 'warned\ndrained\n']);
});

test('a drain gives up after ten seconds by default', () => {
  const { stdout } = runMain(`${STUCK}
    const realTimeout = setTimeout;
    Object.assign(globalThis, { setTimeout: (expire: () => void) => realTimeout(expire, 0) });
    await stuck(undefined, console.log);`);
  assert.match(stdout, 'after 10000 ms');
});

test('a scope that can make no difference is left out, and unrelated code is not touched', async () => {
  const unrelated = `
    class Queue { items: number[] = []; async drain() { await null; return this.items.pop(); } }
    export async function work(queue: Queue, options: { retries: number }, when: Map<string, Date>) { await queue.drain(); }`;
  const { directory } = await compileModule(
    `@Component export class Counter { count = 0; add(n: number) { return this.count += n; } async one() { return 1; } }`,
    { files: { 'src/unrelated.ts': unrelated } },
  );
  assert.not.match(readFileSync(`${directory}/dist/main.js`, 'utf8'), '$flow');
  assert.not.match(readFileSync(`${directory}/dist/unrelated.js`, 'utf8'), 'ipojo');
});

test('methods of an undecorated base in another file start flows', async () => {
  const base = `
    export abstract class Job {
      abstract step(): number;
      async run(between: () => void) { const first = this.step(); await null; between(); return [first, this.step()]; }
    }`;
  const { Real } = await compileModule(
    `import { Job } from './base.js';
    interface Store { version(): number }
    @Component export class Real extends Job { @Requires store!: Store; step() { return this.store.version(); } }`,
    { files: { 'src/base.ts': base } },
  );
  const container = new Container();
  const first = container.register('app#Store', { version: () => 1 });
  container.register('app#Store', { version: () => 2 });
  assert.equal(await container.create(Real).object.run(() => first.unregister()), [1, 1]);
});

test('only the reads that cannot wait are warned of', () => {
  const { isSuccess, problems } = tryBuild(
    createProject({
      'src/main.ts': `${IMPORTS}
      interface Auth { login(): Promise<void>; user(): string }
      @Component export class Reader {
        @Requires({ optional: true, timeout: 5 }) auth!: Auth;
        async awaits() { return this.auth.user(); }
        calls() { return this.auth.login(); }
        plain() { return this.auth.user(); }
        async inner() { return [1].map(() => this.auth); }
      }`,
    }),
  );
  assert.equal(
    [isSuccess, problems.map(({ code, line }) => [code, line])],
    [
      true,
      [
        ['IPOJO1212', 7],
        ['IPOJO1212', 8],
      ],
    ],
  );
});

test.run();
