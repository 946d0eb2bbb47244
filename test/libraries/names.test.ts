// How the types of an installed library are named, and how names from different builds meet.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Container } from 'ipojo';
import { load } from 'ipojo/node';
import { fake, startComponent } from 'ipojo/testing';
import { explain, formatExplanation } from 'ipojo/why';
import { test } from 'uvu';
import { analyze } from '../compile/support.js';
import { ipojoc } from '../support/cli.js';
import { build, createProject, importBuilt, IMPORTS, writeFiles } from '../support/project.js';

const installed = (version, files) => ({
  'node_modules/wire/package.json': {
    name: 'wire',
    version,
    exports: { '.': './index.js', './tcp': './tcp.js', './tls': './lib/secure.js' },
  },
  ...Object.fromEntries(
    Object.entries(files).map(([path, text]) => [`node_modules/wire/${path}`, text]),
  ),
});

const server = 'export interface Server { kind(): string }';
/** Spelled out in full, the last of these would have 2⁴⁰ parts. */
const doubling = Array.from({ length: 40 }, (_, n) => `type T${n + 1} = Pair<T${n}, T${n}>;`);
const LARGE = `
  interface Pair<A, B> { a: A; b: B }
  type T0 = string; ${doubling.join(' ')}
  export interface Router<Routes> { routes(): Routes }
  export type App = Router<T40>;`;

const OLDER = installed('1.0.0', {
  'index.d.ts': `export interface Logger<Level = 'info'> { kind(): string } ${LARGE}`,
  'tcp.d.ts': server,
  'lib/secure.d.ts': server,
});
const NEWER = installed('1.1.0', {
  'index.d.ts': `export interface Logger<Level = any, Sink = Level[]> { kind(): string } ${LARGE}`,
  'tcp.d.ts': `export * from './moved/plain.js';`,
  'moved/plain.d.ts': server,
  'lib/secure.d.ts': server,
});

const HEAD = `${IMPORTS}
  import type { App, Logger } from 'wire';
  import type { Server as Tcp } from 'wire/tcp';
  import type { Server as Tls } from 'wire/tls';`;

const providerSource = (suffix = '') => `${HEAD}
  const of = (kind: string) => ({ kind: () => kind + '${suffix}' });
  @Component @Instantiate({ name: 'wire' }) export class Wire {
    @Provides tcp: Tcp = of('tcp');
    @Provides tls: Tls = of('tls');
    @Provides log: Logger = of('log');
    @Provides audit: Logger<'audit'> = of('audit');
    @Provides app: App = { routes: () => 'routes' as never };
  }`;

function built(name, files) {
  const directory = createProject({ 'package.json': { name, type: 'module' }, ...files });
  return { directory, manifest: build(directory), dist: join(directory, 'dist') };
}

const provider = built('provider', { ...OLDER, 'src/main.ts': providerSource() });
const consumer = built('consumer', {
  ...NEWER,
  'src/main.ts': `${HEAD}
    abstract class Logged<Level> { @Requires log!: Logger<Level>; }
    @Component @Instantiate({ name: 'user' }) export class User extends Logged<any> {
      @Requires tcp!: Tcp[];
      @Requires tls!: Tls[];
      @Requires app!: App;
      kinds() { return [...this.tcp, ...this.tls, this.log].map((each) => each.kind()); }
    }
    @Component @Instantiate({ name: 'auditor' }) export class Auditor extends Logged<'audit'> {}
    @Component export class Debugger extends Logged<'debug'> {}
    export const names = [
      spec<Tcp>(), spec<Tls>(), spec<Logger>(), spec<Logger<any, any[]>>(),
      spec<Logger<'audit', 'audit'[]>>(), spec<Logger<any, Date>>(),
    ];`,
});
/** It names its services as a build of format 1 did, or as plain JavaScript would. */
const byText = built('by-text', {
  'src/main.ts': `${IMPORTS}
    @Component @Instantiate({ name: 'by-text' }) export class ByText {
      @Requires({ specification: 'wire#Logger<"info">' }) log!: { kind(): string };
    }`,
});
const module = await importBuilt(consumer.directory);

const errors = [];
test.after.each(() => assert.deepEqual(errors.splice(0), []));

async function start(...projects) {
  const container = new Container({ onError: (error) => errors.push(error) });
  const bundles = [];
  for (const { dist } of projects) bundles.push(await load(container, dist));
  await container.settled();
  return { container, bundles, objectOf: (name) => container.instance(name).object };
}

function run(...args) {
  const { status, output } = ipojoc(consumer.directory, ...args);
  assert.equal(status, 0, output);
  return output;
}

test('namesakes are named by their entry points, and defaults are left out', () => {
  assert.deepEqual(module.names, [
    'wire/tcp#Server',
    'wire/tls#Server',
    'wire#Logger',
    'wire#Logger',
    'wire#Logger<"audit">',
    'wire#Logger<_, global#Date>',
  ]);
});

test('a type of any size gets a short name', () => {
  const user = consumer.manifest.components.find(({ name }) => name === 'User');
  const { specification } = user.dependencies.find(({ field }) => field === 'app');
  assert.match(specification, /^wire#Router<.{1,120}>$/);
});

test('builds against two versions of a library meet, and namesakes stay apart', async () => {
  const { objectOf } = await start(consumer, provider, byText);
  assert.deepEqual(objectOf('user').kinds(), ['tcp', 'tls', 'log']);
  assert.equal(objectOf('user').app.routes(), 'routes');
  assert.equal(objectOf('auditor').log.kind(), 'audit');
  assert.equal(objectOf('by-text').log.kind(), 'log');
});

test('an earlier name works in get, listen and filters', async () => {
  const { container } = await start();
  const heard = [];
  container.listen('wire#Server', ({ reference }) => heard.push(reference.getService().kind()));
  await load(container, provider.dist);
  assert.deepEqual(heard, ['tcp', 'tls']);
  assert.equal(container.get('wire#Logger<"info">').kind(), 'log');
  assert.equal(container.get('wire/tls#Server', '(objectClass=wire#Server)').kind(), 'tls');
});

test('a service that was registered before the code that knows its name is found', async () => {
  const { dist } = built('late', {
    'src/main.ts': `${IMPORTS}
      interface Box<T = number> { open(): T }
      @Component @Instantiate({ name: 'late' }) export class Late { @Requires box!: Box; }`,
  });
  const { container, objectOf } = await start();
  container.register('late#Box<number>', { open: () => 7 });
  await load(container, dist);
  assert.equal(objectOf('late').box.open(), 7);
});

test('an imported type alias keeps both names that format 1 gave it', () => {
  const files = { 'src/log.ts': `export type Log<Level = 'info'> = { at(level: Level): void };` };
  const { manifest } = analyze(
    `
    import type { Log } from './log.js';
    interface Box<T, Key = string> { open(key: Key): T }
    @Component class Boxed { @Requires box!: Box<Log>; }`,
    { files },
  );
  assert.deepEqual(manifest.aliases['app#Box<app#Log>'].sort(), [
    'app#Box<app#Log, string>',
    'app#Box<app#Log<"info">, string>',
  ]);
});

test('fakes go by either name, and a generic base asks for its subclass’s', async () => {
  const log = { kind: () => 'fake' };
  for (const name of ['wire#Logger<"audit">', 'wire#Logger<"audit", "audit"[]>']) {
    const { object } = await startComponent(module.Auditor, { fakes: [fake(name, log)] });
    assert.equal(object.log.kind(), 'fake');
  }
  await assert.rejects(startComponent(module.Debugger, { fakes: [fake('wire#Logger', log)] }), {
    message: 'Debugger is invalid. It needs a fake of wire#Logger<"debug">.',
  });
});

test('why suggests the same type with other arguments', async () => {
  const { container } = await start(provider);
  const { name } = container.create(module.Debugger);
  assert.match(formatExplanation(explain(container, name)), /Did you mean .*wire#Logger<"audit">/);
});

test('inspect shows each subclass’s specification, and the other names', () => {
  const output = run('inspect');
  assert.match(output, /^Auditor +wire#Logger<"audit"> /m);
  assert.match(output, /^wire\/tls#Server +wire#Server$/m);
});

test('check and why match as the container does', () => {
  assert.doesNotMatch(run('check', consumer.dist, provider.dist, byText.dist), /by-text|user/);
  assert.match(run('why', 'by-text', provider.dist, byText.dist), /by-text is valid/);
  const externals = ['wire#Server', 'Logger<any, any[]>', 'Logger<"audit">'];
  const args = externals.flatMap((name) => ['--external', name]);
  const { output } = ipojoc(consumer.directory, 'check', 'dist', ...args);
  assert.match(output, /wire#Router/);
  assert.doesNotMatch(output, /#Server|"audit"|No component requires/);
});

test('graph tells namesakes apart, and draws a service with two names once', () => {
  const dot = run('graph', '--format', 'dot', provider.dist, byText.dist);
  const count = (label) => dot.split(label).length - 1;
  assert.deepEqual(['wire/tcp#Server', 'wire/tls#Server'].map(count).map(Boolean), [true, true]);
  assert.deepEqual(dot.match(/label="Logger.*?(?<!\\)"/g).sort(), [
    String.raw`label="Logger<\"audit\">"`,
    String.raw`label="Logger<\"info\">"`,
  ]);
});

test('a hot update to a build against the newer library keeps every consumer valid', async () => {
  const { container, bundles, objectOf } = await start(provider, consumer, byText);
  const user = objectOf('user');
  build(writeFiles(provider.directory, { ...NEWER, 'src/main.ts': providerSource('-2') }));
  await bundles[0].update();
  await container.settled();
  assert.deepEqual(user.kinds(), ['tcp-2', 'tls-2', 'log-2']);
  assert.equal(objectOf('by-text').log.kind(), 'log-2');
});

test.run();
