// A service may return one open handle again and again, such as a cached socket.
import assert from 'node:assert/strict';
import { PassThrough } from 'node:stream';
import { Container } from 'ipojo';
import { test } from 'uvu';
import { compileModule } from '../support/project.js';
import { ticks } from './idioms.js';

const { Consumer } = await compileModule(
  `export interface Feeds { current(): AsyncIterable<string> }
  @Component export class Consumer {
    @Requires private feeds!: Feeds;
    current() { return this.feeds.current(); }
  }`,
);

const HANDLES = {
  'a Node stream': [() => new PassThrough(), (stream) => stream.destroy()],
  'a web stream': [() => new ReadableStream(), (stream) => stream.cancel()],
  'an async generator': [async function* () {}, (generator) => generator.return()],
};

function heapSize() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

for (const [name, [open, close]] of Object.entries(HANDLES)) {
  test(`${name} takes no memory for each call, and holds every service that returned it`, async () => {
    const handle = open();
    const warnings = [];
    const container = new Container({ onWarning: (text) => warnings.push(text) });
    const drained = [];
    const drains = ['first', 'second'].map((label) => {
      const registration = container.register('app#Feeds', { current: () => handle });
      const consumer = container.create(Consumer).object;
      const before = heapSize();
      for (let call = 0; call < 100_000; call++) consumer.current();
      assert.ok(heapSize() - before < 1_000_000);
      return registration.unregister().then(() => drained.push(label));
    });
    await ticks(3);
    assert.deepEqual(drained, []);
    await close(handle);
    await Promise.all(drains);
    assert.deepEqual(drained.sort(), ['first', 'second']);
    assert.deepEqual(warnings, []);
  });
}

test.run();
