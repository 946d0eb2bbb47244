// The rules of update() and uninstall(), on a project that is edited and built again.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Container } from 'ipojo';
import { load } from 'ipojo/node';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { build, createProject, IMPORTS, scratchDirectory, writeFiles } from '../support/project.js';

const HEAD = `${IMPORTS}\nimport { log, type Store } from './shared.js';`;

const store = (version, { members = '', onValidate = '' } = {}) => `${HEAD}
  @Component @Provides @Instantiate({ name: 'store' })
  export class MemoryStore implements Store {
    @Property label = '';
    ${members}
    @Validate async open() { await null; ${onValidate}; log('open ${version}' + this.label); }
    @Invalidate close() { log('close ${version}' + this.label); }
    version() { return '${version}' + this.label; }
  }`;

const server = (version, onValidate = '') => `${HEAD}
  @Component @Instantiate({ name: 'server' })
  export class Server {
    @Requires store!: Store;
    @Validate listen() { ${onValidate}; log('listen ${version}'); }
    @Invalidate close() { log('unlisten ${version}'); }
    async serve(pause?: Promise<void>) {
      const before = this.store.version();
      await pause;
      return [before, this.store.version()];
    }
  }`;

const FIRST = {
  'src/shared.ts': `
    export interface Store { version(): string }
    export const log = (event: string) => void (globalThis as any).events.push(event);`,
  'src/store.ts': store('v1'),
  'src/server.ts': server('v1'),
};
const template = createProject(FIRST);
build(template);

async function start() {
  const directory = scratchDirectory();
  cpSync(template, directory, { recursive: true });
  const events = (globalThis.events = []);
  const container = new Container({ onError() {} });
  const bundle = await load(container, join(directory, 'dist'));
  await container.settled();
  assert.equal(events.splice(0), ['open v1', 'listen v1']);
  return {
    directory,
    container,
    bundle,
    events,
    serve: (pause?) => container.instance('server').object.serve(pause),
    rebuild: (files) => build(writeFiles(directory, files)),
    names: () =>
      container
        .describe()
        .instances.map(({ name }) => name)
        .sort(),
  };
}

const failureOf = (promise) => promise.then(() => 'it resolved', String);

async function until(isDone) {
  while (!isDone()) await new Promise(setImmediate);
}

test('a new provider is valid before the old one goes, which waits for its callers', async () => {
  const { container, bundle, events, serve, rebuild } = await start();
  const consumer = container.instance('server');
  let resume;
  const underWay = serve(new Promise((resolve) => (resume = resolve)));
  rebuild({ 'src/store.ts': store('v2') });
  const updated = bundle.update();
  await until(() => container.get('app#Store').version() === 'v2');
  assert.equal(await serve(), ['v2', 'v2']);
  assert.equal(events, ['open v2']);
  resume();
  assert.equal(await underWay, ['v1', 'v1']);
  await updated;
  assert.equal(events, ['open v2', 'close v1']);
  assert.is(container.instance('server'), consumer);
});

test('a component that provides nothing stops first, and comes back if the new one fails', async () => {
  const { bundle, events, rebuild } = await start();
  rebuild({ 'src/server.ts': server('v2', `if (Date.now()) throw new Error('port in use')`) });
  assert.match(await failureOf(bundle.update()), /rolled back.*"server".*port in use/);
  assert.equal(
    events.splice(0).filter((event) => event.endsWith('v1')),
    ['unlisten v1', 'listen v1'],
  );
  rebuild({ 'src/server.ts': server('v3') });
  await bundle.update();
  assert.equal(events, ['unlisten v1', 'listen v3']);
});

test('the old version serves on when the new one rejects, lacks a provider or is damaged', async () => {
  const { directory, bundle, events, serve, rebuild } = await start();
  rebuild({
    'src/store.ts': store('v2', { onValidate: `if (Date.now()) throw new Error('disk full')` }),
  });
  assert.match(await failureOf(bundle.update()), /rolled back.*disk full/);
  rebuild({
    'src/store.ts': `${store('v3', { members: '@Requires disk!: Disk;' })}\ninterface Disk { spin(): void }`,
  });
  assert.match(await failureOf(bundle.update()), /no provider of app#Disk/);
  writeFiles(directory, { 'dist/ipojo.manifest.json': '{' });
  assert.match(await failureOf(bundle.update()), /cut short/);
  assert.equal(await serve(), ['v1', 'v1']);
  assert.equal(events, []);
});

test('an instance made with create() is replaced too, with its configuration', async () => {
  const { container, bundle, rebuild } = await start();
  container.create('MemoryStore', { 'instance.name': 'spare', label: '+spare' });
  await container.settled();
  rebuild({ 'src/store.ts': store('v2') });
  await bundle.update();
  assert.is(container.instance('spare').object.version(), 'v2+spare');
});

test('an added component starts and a deleted one goes', async () => {
  const { directory, bundle, events, rebuild, names } = await start();
  rmSync(join(directory, 'src/server.ts'));
  rebuild({ 'src/extra.ts': `${IMPORTS} @Component @Instantiate export class Extra {}` });
  await bundle.update();
  assert.equal(names(), ['Extra-0', 'store']);
  assert.equal(events, ['unlisten v1']);
});

test('uninstall closes consumers first, ends updates, and allows another load', async () => {
  const { directory, container, bundle, events, names } = await start();
  await bundle.uninstall();
  assert.equal(events, ['unlisten v1', 'close v1']);
  assert.equal([names(), container.describe().factories, bundle.instances], [[], [], []]);
  assert.match(await failureOf(bundle.update()), /uninstalled/);
  await load(container, join(directory, 'dist'));
  assert.equal(names(), ['server', 'store']);
  assert.match(await failureOf(load(container, join(directory, 'dist'))), /already installed/);
});

test.run();
