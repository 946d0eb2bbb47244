// Libraries make many objects disposable that people end in another way, or never.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { Container } from 'ipojo';
import { test } from 'uvu';
import { compileModule } from '../support/project.js';
import { ticks } from './idioms.js';

const { Consumer } = await compileModule(
  `export interface Opener { open(): Disposable }
  @Component export class Consumer {
    @Requires private opener!: Opener;
    open() { return this.opener.open(); }
  }`,
  { types: ['node'] },
);

/** Opens a handle, withdraws the service, and says whether its drain waits for `end`. */
async function isHeldUntil(service, end) {
  const warnings = [];
  const container = new Container({ drainTimeout: 5000, onWarning: (text) => warnings.push(text) });
  const registration = container.register('app#Opener', service);
  const handle = container.create(Consumer).object.open();
  let isHeld = true;
  const drained = registration.unregister().then(() => (isHeld = false));
  await ticks(3);
  const wasHeld = isHeld;
  await end(handle);
  await drained;
  assert.deepEqual(warnings, []);
  return wasHeld;
}

const dispose = (handle) => handle[Symbol.dispose]();

test('a child process holds until it has ended by itself', async () => {
  const open = () => spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  assert.ok(await isHeldUntil({ open }, (child) => child.stdin.end()));
});

test('a worker holds until it exits', async () => {
  const code = `require('worker_threads').parentPort.once('message', () => {})`;
  const open = () => {
    const worker = new Worker(code, { eval: true, execArgv: [] });
    // Later versions of Node have this.
    worker[Symbol.asyncDispose] ??= () => worker.terminate();
    return worker;
  };
  assert.ok(await isHeldUntil({ open }, (worker) => worker.postMessage('end')));
});

test('a connection holds until its "end"', async () => {
  const open = () => ({ async end() {}, [Symbol.dispose]() {} });
  assert.ok(await isHeldUntil({ open }, (connection) => connection.end()));
});

test('the "end" of an iterable range does not close it', async () => {
  const open = () => ({ end() {}, async *[Symbol.asyncIterator]() {}, [Symbol.dispose]() {} });
  const container = new Container();
  const registration = container.register('app#Opener', { open });
  const range = container.create(Consumer).object.open();
  range.end();
  const drained = registration.unregister().then(() => 'drained');
  assert.equal(await Promise.race([drained, ticks(3)]), undefined);
  dispose(range);
  assert.equal(await drained, 'drained');
});

test('a timer holds nothing', async () => {
  const open = () => setInterval(() => {}, 1000);
  assert.equal(await isHeldUntil({ open }, clearInterval), false);
});

test('a disposable service holds for a lease, and not for a view of its own class', async () => {
  class Resource {
    [Symbol.dispose]() {}
  }
  class Lease extends Resource {}
  class Pool extends Resource {
    open = () => new Lease();
  }
  class Database extends Resource {
    open = () => new Database();
  }
  assert.ok(await isHeldUntil(new Pool(), dispose));
  assert.equal(await isHeldUntil(new Database(), () => {}), false);
});

test.run();
