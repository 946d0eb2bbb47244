// Runs in a process of its own, free of the test runner's module hooks. Each scenario edits a copy
// of the built project that lies beside this file.
import assert from 'node:assert/strict';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);
const viaRequire = process.argv[2] === 'require';
const { Container } = viaRequire ? require('ipojo') : await import('ipojo');
const { load } = viaRequire ? require('ipojo/node') : await import('ipojo/node');
const otherLoad = (viaRequire ? await import('ipojo/node') : require('ipojo/node')).load;

const NAMES = ['Assorted', 'Borrower', 'Deep', 'Lazy', 'Ping', 'Plain'];
const PLAIN = 'l’été #1/plain.js';

function copy() {
  const root = resolve(mkdtempSync('copy-'));
  cpSync('built', root, { recursive: true });
  const dist = join(root, 'dist');
  function edit(file, from, to) {
    const text = readFileSync(join(dist, file), 'utf8');
    assert.notEqual(text.replace(from, to), text, `${file} has no ${from}`);
    writeFileSync(join(dist, file), text.replace(from, to));
  }
  return { root, dist, edit };
}

async function start(dist, loader = load) {
  const container = new Container({ onError() {} });
  const bundle = await loader(container, dist);
  const classOf = (name) => container.instance(name).object.constructor;
  return {
    classOf,
    text: (name) => container.instance(name).object.text(),
    /** Resolves to the names of the instances that it replaced. */
    async update() {
      const before = NAMES.map((name) => container.instance(name));
      await bundle.update();
      return NAMES.filter((name, index) => container.instance(name) !== before[index]);
    },
  };
}

const scenarios = {
  async 'replaces nothing when no code has changed'({ dist, edit }) {
    const app = await start(dist);
    edit('deep.js', 'base64,', 'base64,ICAg');
    assert.deepEqual(await app.update(), []);
  },

  async 'shares its first modules with the application'({ dist }) {
    const { Deep } = await import(pathToFileURL(join(dist, 'deep.js')).href);
    assert.equal((await start(dist)).classOf('Deep'), Deep);
  },

  async 'replaces an edited component, and keeps the state of what it imports'({ dist, edit }) {
    const app = await start(dist);
    edit('deep.js', 'deep-A', 'deep-B');
    assert.deepEqual(await app.update(), ['Deep']);
    assert.equal(await app.text('Deep'), 'deep-B,leaf-A');
    edit(PLAIN, 'plain-A', 'plain-B');
    assert.deepEqual(await app.update(), ['Plain']);
    assert.equal(await app.text('Plain'), 'plain-B,deep,deep');
  },

  async 'follows imports to any depth, over several updates'({ dist, edit }) {
    const app = await start(dist);
    edit('leaf.js', 'leaf-A', 'leaf-B');
    assert.deepEqual(await app.update(), ['Deep']);
    assert.equal(await app.text('Deep'), 'deep-A,leaf-B');
    edit('deep.js', 'deep-A', 'deep-B');
    assert.deepEqual(await app.update(), ['Deep']);
    assert.equal(await app.text('Deep'), 'deep-B,leaf-B');
  },

  async 'gives all the importers of a changed module one copy of it'({ dist, edit }) {
    const app = await start(dist);
    edit('state.js', '[]', `['new']`);
    assert.deepEqual(await app.update(), ['Deep', 'Plain']);
    assert.equal(await app.text('Plain'), 'plain-A,new,deep');
  },

  async 'follows an import that an edit adds'({ dist, edit }) {
    const app = await start(dist);
    const barrel = readFileSync(join(dist, 'barrel.js'), 'utf8');
    writeFileSync(join(dist, 'added.js'), barrel);
    edit('barrel.js', './leaf.js', './added.js');
    assert.deepEqual(await app.update(), ['Deep']);
    edit('leaf.js', 'leaf-A', 'leaf-B');
    assert.deepEqual(await app.update(), ['Deep']);
    assert.equal(await app.text('Deep'), 'deep-A,leaf-B');
  },

  async 'reloads an import cycle as one'({ dist, edit }) {
    const app = await start(dist);
    edit('pong.js', 'pong-A', 'pong-B');
    assert.deepEqual(await app.update(), ['Ping']);
    edit('ping.js', 'ping-A', 'ping-B');
    assert.deepEqual(await app.update(), ['Ping']);
    assert.equal(await app.text('Ping'), 'ping-B,pong-B');
  },

  async 'follows import()'({ dist, edit }) {
    const app = await start(dist);
    assert.equal(await app.text('Lazy'), 'later-A');
    edit('later.js', 'later-A', 'later-B');
    assert.deepEqual(await app.update(), ['Lazy']);
    assert.equal(await app.text('Lazy'), 'later-B');
  },

  async 'follows a computed import()'({ dist, edit }) {
    edit('lazy.js', /(["'])\.\/later\.js\1/, `['.', 'later.js'].join('/')`);
    const app = await start(dist);
    assert.equal(await app.text('Lazy'), 'later-A');
    edit('later.js', 'later-A', 'later-B');
    assert.deepEqual(await app.update(), ['Lazy']);
    assert.equal(await app.text('Lazy'), 'later-B');
  },

  async 'follows a computed import() that is edited right after a quick load'({ dist, edit }) {
    edit('lazy.js', /(["'])\.\/later\.js\1/, `['.', 'later.js'].join('/')`);
    assert.equal(await (await start(dist)).text('Lazy'), 'later-A');
    const later = join(dist, 'later.js');
    const edited = readFileSync(later, 'utf8').replace('later-A', 'later-B');
    // Its modules have run, so this load can end within one tick of the file clock.
    const app = await start(dist);
    writeFileSync(later, edited);
    assert.deepEqual(await app.update(), ['Lazy']);
    assert.equal(await app.text('Lazy'), 'later-B');
  },

  async 'follows #imports, conditions, its own package name, CommonJS and JSON'({ dist, edit }) {
    const app = await start(dist);
    const files = {
      aliased: 'aliased.js',
      named: 'named.js',
      older: 'older.cjs',
      json: 'data.json',
      development: 'development.js',
      assigned: 'assigned.cjs',
    };
    for (const [word, file] of Object.entries(files)) {
      edit(file, `${word}-A`, `${word}-B`);
      assert.deepEqual(await app.update(), ['Assorted'], file);
    }
    const words = Object.keys(files).map((word) => `${word}-B`);
    assert.equal(await app.text('Assorted'), words.join());
    edit('production.js', 'production-A', 'production-B');
    assert.deepEqual(await app.update(), []);
  },

  async 'refuses a change to package.json that it depends on, and no other'({ dist, edit }) {
    const app = await start(dist);
    edit('../package.json', '{', '{ "version": "2.0.0",');
    assert.deepEqual(await app.update(), []);
    edit('../package.json', 'development.js', 'production.js');
    await assert.rejects(app.update(), /"imports" in .*package\.json has changed.*Restart/);
    edit('../package.json', 'production.js', 'development.js');
    assert.deepEqual(await app.update(), []);
  },

  async 'refuses another version of an installed package'({ dist, edit }) {
    edit('../node_modules/installed/package.json', '{', '{ "name": "it", "version": "1.0.0",');
    const app = await start(dist);
    edit('../node_modules/installed/package.json', '1.0.0', '1.1.0');
    await assert.rejects(app.update(), /"it" has changed from 1\.0\.0 to 1\.1\.0.*Restart/);
    assert.equal(await app.text('Borrower'), 'linked-A,installed-A');
  },

  async 'takes a newly installed package, unless it has been missed'({ root, dist, edit }) {
    const app = await start(dist);
    const install = (name) =>
      cpSync(join(root, 'node_modules/installed'), join(root, 'node_modules', name), {
        recursive: true,
      });
    install('added');
    edit('borrower.js', /(["'])installed\1/, `'added'`);
    assert.deepEqual(await app.update(), ['Borrower']);
    edit('borrower.js', `'added'`, `'missed'`);
    await assert.rejects(app.update(), /Cannot load .*borrower\.js.*missed/s);
    install('missed');
    await assert.rejects(app.update(), /missed was missing earlier.*Restart/);
  },

  async 'follows a linked package, and refuses a patched installed one'({ root, dist, edit }) {
    renameSync(join(root, 'node_modules/linked'), join(root, 'linked'));
    symlinkSync(join(root, 'linked'), join(root, 'node_modules/linked'), 'junction');
    const app = await start(dist);
    edit('../linked/index.js', 'linked-A', 'linked-B');
    assert.deepEqual(await app.update(), ['Borrower']);
    assert.equal(await app.text('Borrower'), 'linked-B,installed-A');
    // A patch shows only in the file's time, which advances in ticks.
    await setTimeout(20);
    edit('../node_modules/installed/index.js', 'installed-A', 'installed-B');
    await assert.rejects(app.update(), /index\.js, of an installed package, has changed.*Restart/);
  },

  async 'goes from A to B and back, again and again'({ dist, edit }) {
    const app = await start(dist);
    for (const [from, to] of ['AB', 'BA', 'AB', 'BC', 'CA']) {
      edit('leaf.js', `leaf-${from}`, `leaf-${to}`);
      assert.deepEqual(await app.update(), ['Deep']);
      assert.equal(await app.text('Deep'), `deep-A,leaf-${to}`);
    }
    edit('deep.js', 'deep-A', 'deep-B');
    await app.update();
    assert.equal(await app.text('Deep'), 'deep-B,leaf-A');
  },

  async 'recovers from a syntax error and from a module that throws'({ dist, edit }) {
    const app = await start(dist);
    edit('leaf.js', `'leaf-A'`, '(((');
    await assert.rejects(app.update(), /Cannot load .*deep\.js/);
    edit('leaf.js', '(((', `(() => { throw new Error('boom'); })()`);
    await assert.rejects(app.update(), /Cannot load .*deep\.js: boom/);
    assert.equal(await app.text('Deep'), 'deep-A,leaf-A');
    edit('leaf.js', `throw new Error('boom')`, `return 'leaf-B'`);
    assert.deepEqual(await app.update(), ['Deep']);
    assert.equal(await app.text('Deep'), 'deep-A,leaf-B');
  },

  async 'tries the same code again after a failure whose cause has passed'({ dist, edit }) {
    const app = await start(dist);
    edit('leaf.js', `'leaf-A'`, 'globalThis.late.text');
    await assert.rejects(app.update(), /Cannot load/);
    globalThis.late = { text: 'leaf-B' };
    assert.deepEqual(await app.update(), ['Deep']);
    assert.equal(await app.text('Deep'), 'deep-A,leaf-B');
  },

  async 'finds a moved file after some imported CommonJS has thrown'({ dist, edit }) {
    edit('legacy.cjs', './older.cjs', './old/moving');
    mkdirSync(join(dist, 'old'));
    writeFileSync(join(dist, 'old/package.json'), '{}');
    writeFileSync(join(dist, 'old/moving.js'), '');
    writeFileSync(
      join(dist, 'throwing.cjs'),
      `require.resolve('./old/moving.js'); throw new Error('no');`,
    );
    writeFileSync(join(dist, 'old/moving.json'), '{ "older": "moved" }');
    const app = await start(dist);
    await assert.rejects(import(pathToFileURL(join(dist, 'throwing.cjs')).href), /no/);
    rmSync(join(dist, 'old/moving.js'));
    assert.deepEqual(await app.update(), ['Assorted']);
    assert.match(await app.text('Assorted'), /,moved,/);
  },

  async 'loads a folder whose first load failed'({ dist, edit }) {
    edit('leaf.js', `'leaf-A'`, 'missing.text');
    await assert.rejects(start(dist), /Cannot load/);
    edit('leaf.js', 'missing.text', `'leaf-B'`);
    assert.equal(await (await start(dist)).text('Deep'), 'deep-A,leaf-B');
  },

  async 'applies the good part of a rolled-back update with the fix'({ dist, edit }) {
    const app = await start(dist);
    edit('leaf.js', 'leaf-A', 'leaf-B');
    edit('ping.js', `void 'Ping starts'`, `throw new Error('no')`);
    await assert.rejects(app.update(), /rolled back/);
    assert.equal(await app.text('Deep'), 'deep-A,leaf-A');
    edit('ping.js', `throw new Error('no')`, `void 'Ping starts'`);
    assert.deepEqual(await app.update(), ['Deep']);
    assert.equal(await app.text('Deep'), 'deep-A,leaf-B');
  },

  async 'lets two containers share classes, and update each in its own time'({ dist, edit }) {
    const [one, two] = await Promise.all([start(dist), start(dist, otherLoad)]);
    assert.equal(one.classOf('Deep'), two.classOf('Deep'));
    edit('leaf.js', 'leaf-A', 'leaf-B');
    assert.deepEqual(await one.update(), ['Deep']);
    assert.equal(await two.text('Deep'), 'deep-A,leaf-A');
    assert.equal(await (await start(dist)).text('Deep'), 'deep-A,leaf-B');
    edit('leaf.js', 'leaf-B', 'leaf-A');
    assert.deepEqual(await two.update(), []);
    edit('leaf.js', 'leaf-A', 'leaf-C');
    assert.deepEqual(await Promise.all([one.update(), two.update()]), [['Deep'], ['Deep']]);
    assert.equal(one.classOf('Deep'), two.classOf('Deep'));
  },

  async 'follows a link to the next release'({ root, dist }) {
    const [link, next] = [join(root, 'current'), copy()];
    symlinkSync(dist, link, 'junction');
    const app = await start(link);
    next.edit('leaf.js', 'leaf-A', 'leaf-B');
    rmSync(link);
    symlinkSync(next.dist, link, 'junction');
    assert.deepEqual(await app.update(), NAMES);
    assert.equal(await app.text('Deep'), 'deep-A,leaf-B');
  },
};

const results = {};
for (const [title, play] of Object.entries(scenarios)) {
  results[title] = await play(copy()).then(
    () => 'ok',
    (error) => String(error?.message),
  );
}
console.log(JSON.stringify(results, null, 2));
