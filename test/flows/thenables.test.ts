// A builder that starts when it is awaited, as those of Drizzle and Knex do.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { Container } from 'ipojo';
import { test } from 'uvu';
import { compileModule } from '../support/project.js';

const { DB, count, Reader } = await compileModule(`
  export interface Query extends PromiseLike<number> { where(): Query }
  export interface Connection { send(): Promise<void> }
  export interface Connecting extends PromiseLike<Connection> { secure(): Connecting }
  export interface Db { select(): Query; connect(): Connecting }
  export const DB = spec<Db>();
  export async function count(container: Container) {
    const db = container.get(DB)!;
    return await db.select().where();
  }
  @Component export class Reader {
    @Requires private db!: Db;
    async count() { return await this.db.select().where(); }
    async returned() { return this.db.select().where(); }
    async abandoned() { try { return this.db.select().where(); } finally { throw 'no'; } }
    async send() { const connection = await this.db.connect(); void this.use(connection); }
    private use(connection: Connection) { void connection.send(); }
  }`);

/** Awaits a query with this `then`, and withdraws its service meanwhile. */
async function run(then, use = count) {
  const events = [];
  const query = Object.freeze({ where: () => query, then });
  const container = new Container({ drainTimeout: 2000, onWarning: (text) => events.push(text) });
  const registration = container.register(DB, { select: () => query });
  const record = (outcome) => events.push(outcome);
  const counted = use(container).then(record, record);
  await Promise.all([counted, registration.unregister().then(() => record('drained'))]);
  return events;
}

const later = (action) => void setImmediate().then(setImmediate).then(action);

test('an awaited builder starts once, and holds the drain until it has a value', async () => {
  let starts = 0;
  const events = await run((resolve) => (starts++, later(() => (resolve(7), resolve(8)))));
  assert.deepEqual([starts, ...events], [1, 7, 'drained']);
});

test('one that rejects, or whose then throws, ends the drain too', async () => {
  assert.deepEqual(await run((_, reject) => later(() => reject('no'))), ['no', 'drained']);
  const thrown = await run(() => {
    throw 'bad';
  });
  assert.deepEqual(thrown, ['bad', 'drained']);
});

test('so does one that is built on an injected field', async () => {
  const use = (container) => container.create(Reader).object.count();
  assert.deepEqual(await run((resolve) => later(() => resolve(7)), use), [7, 'drained']);
});

test('and one that an async method returns, unless a finally block takes its place', async () => {
  const then = (resolve) => later(() => resolve(7));
  const calling = (method) => (container) => container.create(Reader).object[method]();
  assert.deepEqual(await run(then, calling('returned')), [7, 'drained']);
  assert.deepEqual(await run(then, calling('abandoned')), ['no', 'drained']);
});

test('work on what a builder has resolved to holds the drain', async () => {
  const events = [];
  const send = () => new Promise((resolve) => later(() => resolve(events.push('sent'))));
  const container = new Container();
  const connect = () => ({ then: (resolve) => resolve({ send }) });
  const registration = container.register(DB, { connect });
  await container.create(Reader).object.send();
  await registration.unregister();
  assert.deepEqual(events, ['sent']);
});

test.run();
