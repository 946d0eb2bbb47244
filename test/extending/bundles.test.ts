import assert from 'node:assert/strict';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { test } from 'uvu';
import { succeed } from '../support/cli.js';
import { build, createProject, IMPORTS } from '../support/project.js';

const app = (source) => `${IMPORTS}
  import type { Interceptor } from 'ipojo';
  import type { Log } from './log.js';
  ${source}
  const container = new Container({ onError: (error) => console.log(String(error)) });
  container.register(spec<Log>(), { write: (line) => console.log(line) });
  container.create(A);`;

const APPS = {
  requires: `@Component class A { @Requires private log!: Log; constructor() { this.log.write('ran'); } }`,
  lifecycle: `@Component class A { @Validate start() { console.log('ran'); } }`,
  properties: `@Component class A { @Property word = 'ran'; constructor() { console.log(this.word); } }`,
  provides: `@Component({ immediate: true }) @Provides class A { constructor() { console.log('ran'); } }`,
  restart: `@Component({ restart: { attempts: 1, delay: 1 } }) class A { constructor() { console.log('ran'); } }`,
};

const WITH_PARTS = {
  callbacks: `@Component class A { @Bind add(log: Log) { log.write('ran'); } }`,
  waiting: `@Component class A { @Requires({ timeout: 5 }) private log?: Log; constructor() { void this.go(); } async go() { this.log?.write('ran'); } }`,
  forwarders: `@Component class A { @Requires private log!: Log; constructor() { const { log } = this; log.write('ran'); } }`,
  absence: `interface Rare { use(): void }
    @Component class A { @Requires({ optional: true }) private rare!: Rare; constructor() { this.rare.use(); console.log('ran'); } }`,
  selection: `@Component class A { @Requires({ policy: 'static' }) private log!: Log; constructor() { this.log.write('ran'); } }`,
  collections: `@Component class A { @Requires private logs!: Log[]; constructor() { if (this.logs.length) console.log('ran'); } }`,
  managed: `@Component @Provides class A { @PostRegistration published() { console.log('ran'); } }`,
  interceptors: `@Component @Provides class A implements Interceptor { wrap() { return { write: () => console.log('ran') }; } }
    @Component class Client { @Requires private log!: Log; run() { this.log.write('unwrapped'); } }
    queueMicrotask(() => container.create(Client).object!.run());`,
};

/** What a part cannot do without. */
const ALSO = {
  callbacks: ['absence'],
  waiting: ['absence'],
  collections: ['selection'],
  interceptors: ['selection'],
};

const UNSEEN = `@Component class A { @Requires private log!: Log; }
  queueMicrotask(() => container.register('ipojo#Interceptor', {}));`;

const sources = Object.entries({ ...APPS, ...WITH_PARTS, unseen: UNSEEN }).map(([name, source]) => [
  `src/${name}.ts`,
  app(source).replace(/\bA\b/g, name.toUpperCase()),
]);
const directory = createProject(
  {
    ...Object.fromEntries(sources),
    'src/log.ts': 'export interface Log { write(line: string): void }',
  },
  { types: ['node'] },
);
build(directory);

/** Bundles an app and runs it. Returns what `pattern` captures in the paths of the bundled files. */
function bundle(name, pattern, expected = /^ran\n$/) {
  const outfile = join(directory, `${name}.mjs`);
  const entryPoints = [join(directory, `dist/${name}.js`)];
  const { metafile } = buildSync({
    entryPoints,
    outfile,
    bundle: true,
    format: 'esm',
    metafile: true,
  });
  assert.match(succeed(process.execPath, [outfile]), expected);
  const found = Object.entries(Object.values(metafile.outputs)[0].inputs).flatMap(
    ([path, { bytesInOutput }]) => (bytesInOutput && pattern.exec(path)?.[1]) || [],
  );
  return [...new Set(found)];
}

for (const handler of Object.keys(APPS)) {
  test(`an app that uses only "${handler}" bundles no other handler`, () => {
    assert.deepEqual(bundle(handler, /handlers\/(\w+)\//), [handler]);
  });
}

const PARTS = new RegExp(`handlers/\\w+/(${Object.keys(WITH_PARTS).join('|')}|format-1)\\.js`);

test('the parts of a handler come only with the classes that use them', () => {
  for (const plain of ['requires', 'provides']) assert.deepEqual(bundle(plain, PARTS), []);
  for (const part of Object.keys(WITH_PARTS))
    assert.deepEqual(bundle(part, PARTS).sort(), [part, ...(ALSO[part] ?? [])].sort());
});

test('an interceptor that the build could not see is reported, with the fix', () => {
  assert.deepEqual(bundle('unseen', PARTS, /interceptors.*spec<Interceptor>\(\)/), []);
});

test.run();
