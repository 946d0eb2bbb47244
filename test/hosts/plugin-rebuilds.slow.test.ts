import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { TS_PATCH_5, TS_PATCH_6, TTYPESCRIPT } from '../support/plugin-hosts.js';
import { writeFiles } from '../support/project.js';

const base = (filter) => `import { Requires } from 'ipojo';
/** @specification logging */
export interface Log { write(): void }
export class Base { @Requires({ filter: '${filter}' }) private log!: Log; }`;
const component = (name, body = '') => `import { Component, Requires } from 'ipojo';
import { Base, Log } from './base.js';
@Component export class ${name} extends Base { ${body} }`;
const descriptor = (name) => `<ipojo><component classname="Plain" name="${name}"/></ipojo>`;

const WARNING =
  '@Requires({ optional: true, timeout: 5 }) late!: Log; use() { this.late.write(); }';

function project(host, options = {}) {
  const cwd = writeFiles(host.directory(), {
    'package.json': { name: 'app', type: 'module' },
    'tsconfig.json': {
      compilerOptions: {
        ...host.options,
        ...{ target: 'ES2022', module: 'NodeNext', lib: ['ES2022'], types: [], strict: true },
        ...{ skipLibCheck: true, rootDir: 'src', outDir: 'dist', ...options },
      },
      include: ['src'],
    },
    'src/base.ts': base('(level=first)'),
    'src/child.ts': component('Child'),
    'src/extra.ts': component('Extra'),
    'src/plain.ts': 'export class Plain {}',
  });
  const read = (path) => (existsSync(join(cwd, path)) ? readFileSync(join(cwd, path), 'utf8') : '');
  const components = () => JSON.parse(read('dist/ipojo.manifest.json') || '{}').components ?? [];
  return {
    cwd,
    read,
    components,
    write: (files) => writeFiles(cwd, files),
    names: () => components().map(({ name }) => name),
    output: () =>
      readdirSync(join(cwd, 'dist'))
        .filter((name) => !name.endsWith('.tsbuildinfo'))
        .map((name) => [name, read(`dist/${name}`)]),
    build(...args) {
      const { status, output } = host.run(cwd, ...args);
      assert.is(status, 0, output);
      return output;
    },
    fail(...args) {
      const { status, output } = host.run(cwd, ...args);
      assert.is.not(status, 0, output);
      assert.not.match(output, /^\s+at /m);
      return output;
    },
  };
}

for (const host of [TS_PATCH_6, TS_PATCH_5, TTYPESCRIPT]) {
  test(`${host.name}: a warning passes, and errors fail and leave the output whole`, () => {
    const app = project(host);
    app.write({ 'src/extra.ts': component('Extra', WARNING) });
    assert.match(app.build(), /extra\.ts:3:\d+ - warning IPOJO1212/);
    assert.is(app.components()[0].dependencies[0].specification, 'logging');
    const before = app.output();

    app.write({
      'src/base.ts': base('(level='),
      'src/plain.ts': "export const count: number = 'text';",
    });
    const output = app.fail();
    assert.match(output, /src\/base\.ts\(4,\d+\): error TS\d+: IPOJO\d+/);
    assert.match(output, /src\/plain\.ts\(1,14\): error TS2322/);
    assert.is(output.match(/error TS/g).length, 2, output);
    assert.equal(app.output(), before);
  });
}

for (const host of [TS_PATCH_6, TTYPESCRIPT]) {
  test(`${host.name}: --noEmit reports errors and writes nothing`, () => {
    const app = project(host, {
      plugins: [{ ...host.options.plugins[0], metadata: 'wiring.xml' }],
    });
    app.write({ 'wiring.xml': descriptor('plain') });
    app.build('--noEmit');
    app.write({ 'wiring.xml': descriptor('plain').replace('name="plain"', 'nmae="plain"') });
    assert.match(app.fail('--noEmit'), /wiring\.xml:1:\d+: IPOJO\d+/);
    assert.not.ok(existsSync(join(app.cwd, 'dist')));
  });
}

for (const [host, options, args] of [
  [TS_PATCH_6, { incremental: true }, []],
  [TS_PATCH_5, { composite: true }, ['--build']],
  [TTYPESCRIPT, { incremental: true }, []],
]) {
  test(`${host.name}: nothing goes stale with ${Object.keys(options)} ${args}`, () => {
    const app = project(host, options);
    app.build(...args);

    // The compiler itself has nothing to emit after these two.
    rmSync(join(app.cwd, 'src/extra.ts'));
    app.write({ 'metadata.xml': descriptor('described') });
    app.build(...args);
    assert.equal(app.names(), ['Child', 'described']);
    assert.match(app.read('dist/plain.js'), 'described');

    const before = app.output();
    app.write({ 'src/base.ts': base('(level=') });
    assert.match(app.fail(...args), 'IPOJO');
    // --build goes by the times of files.
    if (args.length) assert.match(app.fail(...args), 'IPOJO');
    assert.equal(app.output(), before);

    app.write({ 'src/base.ts': base('(level=second)') });
    app.build(...args);
    // A private member's options are in no declaration file.
    app.write({ 'src/base.ts': base('(level=third)') });
    app.build(...args);
    assert.match(app.read('dist/child.js'), '(level=third)');
  });
}

for (const host of [TS_PATCH_6, TTYPESCRIPT]) {
  test(`${host.name}: --watch follows edits, errors, deletions and the descriptor`, async () => {
    const app = project(host);
    const watcher = spawn(process.execPath, host.command(['--watch', '--preserveWatchOutput']), {
      cwd: app.cwd,
      env: { ...process.env, ...host.env() },
    });
    let log = '';
    for (const stream of [watcher.stdout, watcher.stderr])
      stream.on('data', (text) => (log += text));
    async function after(change, condition) {
      log = '';
      change();
      for (const deadline = Date.now() + 120_000; !condition(); await sleep(50)) {
        assert.ok(
          Date.now() < deadline && watcher.exitCode === null,
          `Gave up on ${condition}:\n${log}`,
        );
      }
    }
    const edit = (files) =>
      after(
        () => app.write(files),
        () => /Found \d+ error/.test(log),
      );

    try {
      await edit({});
      const before = app.output();
      await edit({
        'src/base.ts': base('(level='),
        'src/plain.ts': 'export class Plain { edited = 1 }',
      });
      assert.match(log, /IPOJO\d+[^]*Found 1 error/);
      assert.equal(app.output(), before);

      await edit({ 'src/base.ts': base('(level=second)') });
      assert.match(log, 'Found 0 errors');
      assert.match(app.read('dist/child.js'), '(level=second)');
      assert.match(app.read('dist/plain.js'), 'edited');

      await after(
        () => rmSync(join(app.cwd, 'src/extra.ts')),
        () => app.names().join() === 'Child',
      );
      await after(
        () => app.write({ 'metadata.xml': descriptor('described') }),
        () => app.read('dist/plain.js').includes('described'),
      );
      assert.equal(app.names(), ['Child', 'described']);
    } finally {
      if (watcher.kill()) await once(watcher, 'close');
    }
  });
}

test.run();
