// Watching, which must hold for every compiler.
import assert from 'node:assert/strict';
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import { watchProject } from '../../dist/esm/cli/build/watch.js';
import { IMPORTS, writeFiles } from '../support/project.js';
import { solution } from './incremental-cases.js';
import { capturing, componentsOf, edit, GREETER, projectFor, read } from './support.js';

const PATIENCE_MS = 120_000;

/** Gives `use` a function that makes a change, and resolves with the build that it causes. */
export function watching(project, use, onBuild = () => {}) {
  return capturing(async (take) => {
    const builds = [];
    const watcher = watchProject({ project }, (result) => {
      builds.push({ ...result, printed: take() });
      return onBuild(result);
    });
    async function after(change) {
      const [count, deadline] = [builds.length, Date.now() + PATIENCE_MS];
      change();
      while (builds.length === count) {
        assert.ok(Date.now() < deadline, `No build followed ${change}`);
        await sleep(5);
      }
      return builds[count];
    }
    try {
      await use(after, builds);
    } finally {
      await watcher.close();
    }
  });
}

export function watchCases(compiler) {
  const it = (name, body) => test(`${compiler.name}: ${name}`, body);

  it('the watch follows every kind of input', async () => {
    const at = projectFor(
      compiler,
      { ...GREETER, 'src/plain.ts': 'export class Plain {}' },
      { declaration: true },
    );
    await watching(at, async (after) => {
      const succeeds = async (change) => {
        const { isSuccess, printed } = await after(change);
        assert.ok(isSuccess, printed);
      };
      const fails = async (change, pattern) => {
        const { isSuccess, printed } = await after(change);
        assert.equal(isSuccess, false);
        assert.match(printed, pattern);
      };
      await succeeds(() => {});

      await succeeds(() => edit(at, 'src/hello.ts', '}', 'wave?(): void }'));
      assert.match(read(at, 'dist/consumer.js'), /wave/);
      assert.match(read(at, 'dist/hello.d.ts'), /wave/);

      await fails(() => edit(at, 'src/english.ts', "'Hello'", "'Hi"), /Unterminated string/);
      await fails(() => edit(at, 'src/english.ts', "'Hi", '1'), /TS2322/);
      assert.match(read(at, 'dist/english.js'), /'Hello'/);
      await succeeds(() => {
        writeFiles(at, { 'saved.tmp': GREETER['src/english.ts'].replace("'Hello'", "'Hi'") });
        renameSync(join(at, 'saved.tmp'), join(at, 'src/english.ts'));
      });
      assert.match(read(at, 'dist/english.js'), /'Hi'/);

      const added = `${IMPORTS} @Component export class Added {}`;
      await succeeds(() => writeFiles(at, { 'src/new/er/added.ts': added }));
      assert.deepEqual(componentsOf(at), ['Consumer', 'English', 'Added']);
      await succeeds(() => rmSync(join(at, 'src/new'), { recursive: true }));
      assert.deepEqual(componentsOf(at), ['Consumer', 'English']);

      await succeeds(() =>
        writeFiles(at, { 'metadata.xml': '<ipojo><component classname="Plain"/></ipojo>' }),
      );
      await succeeds(() => edit(at, 'metadata.xml', '/>', ' name="Named"/>'));
      assert.match(read(at, 'dist/plain.js'), /"Named"/);
      await fails(
        () => edit(at, 'metadata.xml', ' name', ' nane'),
        /metadata.xml:1:\d+ .*\n.*nane/,
      );
      await succeeds(() => rmSync(join(at, 'metadata.xml')));

      await fails(
        () => edit(at, 'src/plain.ts', 'export', 'export * from "late"; export'),
        /TS2307/,
      );
      await succeeds(() =>
        writeFiles(at, {
          'node_modules/late/package.json': {},
          'node_modules/late/index.d.ts': 'export const late: 1;',
        }),
      );

      const tsconfig = read(at, 'tsconfig.json');
      await fails(() => rmSync(join(at, 'tsconfig.json')), /tsconfig.json/);
      await succeeds(() =>
        writeFiles(at, { 'base.json': tsconfig, 'tsconfig.json': { extends: './base.json' } }),
      );
      await succeeds(() => edit(at, 'base.json', '"dist"', '"out"'));
      assert.deepEqual(componentsOf(at, 'out'), ['Consumer', 'English']);

      renameSync(join(at, 'src'), join(at, 'away'));
      await fails(() => {}, /TS18003/);
      await succeeds(() => {
        mkdirSync(join(at, 'src'));
        writeFiles(at, { 'src/added.ts': added });
      });
      assert.deepEqual(componentsOf(at, 'out'), ['Added']);
    });
  });

  it('the watch follows a referenced project', async () => {
    const at = solution(compiler);
    await watching(join(at, 'app'), async (after) => {
      assert.equal((await after(() => {})).manifestPath, join(at, 'app/dist/ipojo.manifest.json'));
      await after(() => edit(at, 'api/src/hello.ts', '}', 'wave(): void }'));
      assert.match(read(at, 'app/dist/consumer.js'), /wave/);
    });
  });
}
