// A builder that starts when it is awaited, as those of Drizzle and Knex do.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { Container } from 'ipojo';
import { test } from 'uvu';
import { compileModule } from '../support/project.js';

const { DB, count } = await compileModule(`
  export interface Query extends PromiseLike<number> { where(): Query }
  export interface Db { select(): Query }
  export const DB = spec<Db>();
  export async function count(container: Container) {
    const db = container.get(DB)!;
    return await db.select().where();
  }`);

/** Awaits a query with this `then`, and withdraws its service meanwhile. */
async function run(then) {
  const events = [];
  const query = Object.freeze({ where: () => query, then });
  const container = new Container();
  const registration = container.register(DB, { select: () => query });
  const record = (outcome) => events.push(outcome);
  const counted = count(container).then(record, record);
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

test.run();
