import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { build, copyProject, importBuilt } from '../support/project.js';
import { killAll, startIpojoc } from './running.js';

const store = copyProject('http-store');
build(store);
test.after.each(killAll);

test('an edit under run --watch goes live during the load, and a broken one does not', async () => {
  const { runClients } = await importBuilt(store, 'dist/clients.js');
  const path = join(store, 'src/file-store.ts');
  const original = readFileSync(path, 'utf8');
  function save(text) {
    writeFileSync(`${path}.new`, text);
    renameSync(`${path}.new`, path);
  }
  const returning = (value) => original.replace('return record;', `return ${value};`);

  const run = startIpojoc(store, ['run', '--watch', '--drain-timeout', '120000'], { PORT: '0' });
  const [, url] = await run.prints(/Listening on (\S+)\n/);
  await run.says(/Running 3 instances/);

  let isDone = false;
  let answered = 0;
  let onAnswer = () => {};
  const records = new Set();
  const load = runClients(url, {
    clients: 200,
    mostRequests: 400_000,
    mostSeconds: 300,
    isDone: () => isDone,
    afterRequest(answer) {
      records.add(answer?.records.join(' | '));
      onAnswer(answer);
      // Uneven pauses leave the compiler its share of the machine, and keep the clients apart.
      return new Promise((resolve) => setTimeout(resolve, 50 + ((answered++ * 37) % 200)));
    },
  });
  const serves = (record) =>
    Promise.race([
      new Promise((resolve) => (onAnswer = (answer) => answer?.records[0] === record && resolve())),
      load.then(() => assert.ok(isDone, `the load ended before "${record}" was served`)),
    ]);

  try {
    await serves('a record on disk');
    save(returning('record.toUpperCase()'));
    await run.says(/Updated: replaced store\./);
    await serves('A RECORD ON DISK');

    save(returning('record.((('));
    await run.says(/file-store\.ts[^]*The build failed\. The old code keeps running\./);
    await serves('A RECORD ON DISK');

    const throwing = `async open() { if (Date.now()) throw new Error('disk on fire');`;
    save(returning(`record + '?'`).replace('async open() {', throwing));
    await run.says(/rolled back.*disk on fire[^]*The update failed\. The old code keeps running\./);
    await serves('A RECORD ON DISK');

    save(returning(`record + '!'`));
    await run.says(/Updated: replaced store\./);
    await serves('a record on disk!');
  } finally {
    isDone = true;
  }

  const { failed, torn } = await load;
  assert.equal({ failed, torn }, { failed: 0, torn: 0 });
  const versions = ['a record on disk', 'A RECORD ON DISK', 'a record on disk!'];
  assert.equal(
    [...records],
    versions.map((record) => `${record} | ${record}`),
  );
  const { status, stdout } = await run.stop();
  assert.is(stdout, `Listening on ${url}\n`, 'the server started once');
  assert.is(status, 0);
});

test.run();
