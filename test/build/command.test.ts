import assert from 'node:assert/strict';
import { chmodSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { execute, IPOJOC, ipojoc } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { createProject, IMPORTS, scratchDirectory, writeFiles } from '../support/project.js';
import { BAD_FILTER } from './error-cases.js';
import { solution } from './incremental-cases.js';
import {
  buildIn,
  BUNDLED,
  componentsOf,
  edit,
  filesIn,
  GREETER,
  mustBuild,
  whileRunning,
} from './support.js';

test("the manual's example fails with the message that it shows", () => {
  const blocks = codeBlocks('docs/building.md');
  const source = blocks.find(({ label }) => label === 'src/greeter.ts');
  const { status, stdout, stderr } = ipojoc(
    createProject({ [source.label]: source.code }),
    'build',
  );
  const shown = blocks.find(({ label }) => label === 'output').code;
  assert.deepEqual({ status, stdout, stderr }, { status: 1, stdout: '', stderr: shown });
});

test('a warning is printed, in colour where asked for, and the build succeeds', () => {
  const directory = createProject({
    'src/main.ts': `${IMPORTS}
      interface Log { write(): void }
      @Component export class Eager {
        @Requires({ optional: true, timeout: 10 }) log!: Log;
        run() { this.log.write(); }
      }`,
  });
  const env = { NO_COLOR: undefined, FORCE_COLOR: '1' };
  const { status, stdout, stderr } = execute(process.execPath, [IPOJOC, 'build'], {
    cwd: join(directory, 'src'),
    env,
  });
  assert.equal(status, 0);
  assert.ok(stderr.includes('\x1b[33mwarning') && stderr.endsWith('Found 1 warning.\n'), stderr);
  assert.equal(stdout, 'Built 1 component: ../dist/ipojo.manifest.json\n');
});

test('a missing tsconfig gets one line', () => {
  const { status, output } = ipojoc(scratchDirectory(), 'build', '-p', 'none.json');
  assert.equal(status, 1);
  assert.match(output, /^error: .*none.json does not exist\. .*ipojoc init.*\n$/);
});

test('-b --watch builds the references, and says when it is done', async () => {
  const directory = solution(BUNDLED);
  await whileRunning(directory, ['build', '-b', 'app', '--watch'], async (until) => {
    assert.match(await until(/Watching/), /^Built 0 components: api.*\nBuilt 1 component: app/);
    edit(directory, 'app/src/consumer.ts', 'class Consumer', 'class Renamed');
    await until(/Watching/);
    assert.deepEqual(componentsOf(join(directory, 'app')), ['Renamed']);
  });
});

test('a cycle of references, or one that is missing, is named', async () => {
  const directory = solution(BUNDLED);
  edit(directory, 'api/tsconfig.json', '"references": []', '"references": [{ "path": "../app" }]');
  await assert.rejects(buildIn(directory), /cycle: \S*app\S* → \S*api\S* → \S*app/);
  edit(directory, 'api/tsconfig.json', '../app', '../gone');
  await assert.rejects(
    buildIn(directory),
    /api\/tsconfig.json references \S*gone\S*, which does not exist/,
  );
});

test('a file that cannot be written leaves the others as they were', async () => {
  const directory = createProject(GREETER);
  await mustBuild(directory);
  chmodSync(join(directory, 'dist/english.js'), 0o755);
  const before = filesIn(join(directory, 'dist'));
  edit(directory, 'src/english.ts', "'Hello'", "'Hi'");
  writeFiles(directory, { 'src/new/a.ts': 'export {};', 'src/zone.ts': 'export {};' });
  mkdirSync(join(directory, 'dist/zone.js'));
  await assert.rejects(buildIn(directory), /Cannot write .*zone.js \(EISDIR/);
  assert.deepEqual(filesIn(join(directory, 'dist')), before);

  rmSync(join(directory, 'dist/zone.js'), { recursive: true });
  await mustBuild(directory);
  assert.ok(statSync(join(directory, 'dist/english.js')).mode & 0o100);
});

test('a frame stays short and printable', async () => {
  const line = `export const a = ['${'x'.repeat(5000)}\x1b[2J',\tmissing, '${'y'.repeat(5000)}'];`;
  const { printed } = await buildIn(createProject({ 'src/main.ts': line }));
  const [, source, mark] = printed.split('\n');
  assert.match(source, /^ {2}1 \| …x+\\u001b\[2J', {2}missing, 'y+…$/);
  assert.ok(source.length < 200);
  assert.equal(source.slice(mark.indexOf('~'), mark.length), 'missing');
});

test('nesting that overflows the stack is named, and spoils no later build', async () => {
  const cases = [
    [
      `export const a = ${'['.repeat(20_000)}${']'.repeat(20_000)};`,
      /deep.ts is nested too deeply/,
    ],
    [
      `const a: any = 1;\nexport const b = a${'.b()'.repeat(20_000)};`,
      /deep.ts:2:1 is nested too deeply/,
    ],
  ];
  for (const [text, message] of cases) {
    await assert.rejects(buildIn(createProject({ 'src/deep.ts': text })), message);
    const { printed } = await buildIn(createProject({ ...GREETER, 'src/picky.ts': BAD_FILTER }));
    assert.match(printed, /Found 1 error/);
  }
});

test.run();
