// Partial builds and project references, which must hold for every compiler.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { IMPORTS, writeFiles } from '../support/project.js';
import {
  buildIn,
  componentsOf,
  edit,
  filesIn,
  GREETER,
  headings,
  MANIFEST,
  mustBuild,
  projectFor,
  read,
  tsc,
} from './support.js';

const SOURCES = {
  ...GREETER,
  'src/base.ts': 'export class Base { async wait() { await 0; } }',
  'src/plain.ts': 'export class Plain {}',
  'src/level.ts': 'export const enum Level { Low = 1 }\nexport function guess() { return 1; }',
  'src/user.ts': `import { guess, Level } from './level.js';\nexport const level = [Level.Low, guess(), LIMIT];`,
  'src/globals.d.ts': 'declare const LIMIT: number;',
};

/** Each edit, and an output whose own source it leaves alone but which must change. */
const EDITS = [
  ['consumer.js', (at) => edit(at, 'src/hello.ts', '}', 'wave?(): void }')],
  ['user.js', (at) => edit(at, 'src/level.ts', 'Low = 1', 'Low = 2')],
  ['user.d.ts', (at) => edit(at, 'src/level.ts', 'return 1', 'return "1"')],
  ['user.d.ts', (at) => edit(at, 'src/globals.d.ts', 'number', 'bigint')],
  [
    'base.js',
    (at) =>
      writeFiles(at, {
        'src/derived.ts': `${IMPORTS} import { Base } from './base.js'; @Component export class Derived extends Base {}`,
      }),
  ],
  [
    'plain.js',
    (at) => writeFiles(at, { 'metadata.xml': '<ipojo><component classname="Plain"/></ipojo>' }),
  ],
  ['english.js', (at) => edit(at, 'package.json', '"app"', '"renamed"')],
  ['user.js', (at) => edit(at, 'package.json', '"module"', '"commonjs"')],
  ['base.js', (at) => rmSync(join(at, 'src/derived.ts'))],
];

export function solution(compiler) {
  const part = (references) => ({
    extends: '../base.json',
    compilerOptions: { composite: true, rootDir: 'src', outDir: 'dist' },
    references: references.map((path) => ({ path })),
    include: ['src'],
  });
  const directory = projectFor(compiler, {
    'api/tsconfig.json': part([]),
    'api/src/hello.ts': GREETER['src/hello.ts'],
    'app/tsconfig.json': part(['../api']),
    'app/src/consumer.ts': GREETER['src/consumer.ts'].replace('./hello', '../../api/src/hello'),
  });
  return writeFiles(directory, {
    'base.json': read(directory, 'tsconfig.json'),
    'tsconfig.json': { files: [], references: [{ path: 'app' }, { path: 'api/tsconfig.json' }] },
  });
}

export function incrementalCases(compiler) {
  const it = (name, body) => test(`${compiler.name}: ${name}`, body);
  const options = { incremental: true, declaration: true, tsBuildInfoFile: 'build.tsbuildinfo' };

  it('a partial build redoes all that an edit reaches, and equals a full one', async () => {
    const directory = projectFor(compiler, SOURCES, options);
    const output = () => filesIn(join(directory, 'dist'));
    await mustBuild(directory);
    for (const [reached, change] of EDITS) {
      const before = output();
      change(directory);
      await mustBuild(directory);
      const partial = output();
      assert.notEqual(partial[reached], before[reached], String(change));
      await mustBuild(directory, { force: true });
      assert.deepEqual(partial, output(), String(change));
    }
    assert.deepEqual(componentsOf(directory), ['Consumer', 'English', 'Plain']);
  });

  it('an error in a file that did not change is found, and found again', async () => {
    const directory = projectFor(compiler, GREETER, options);
    await mustBuild(directory);
    edit(directory, 'src/hello.ts', '}', 'wave(): void }');
    for (let run = 0; run < 2; run++)
      assert.deepEqual(headings((await buildIn(directory)).printed), [
        'src/english.ts:4:14 TS2420',
      ]);
  });

  it('lost output, damaged build info and a run of tsc are all made good', async () => {
    const directory = projectFor(compiler, GREETER, options);
    await mustBuild(directory);
    const expected = filesIn(join(directory, 'dist'));
    assert.ok(!read(directory, 'build.tsbuildinfo').includes(directory));
    for (const damage of [
      () => rmSync(join(directory, 'dist'), { recursive: true }),
      () => writeFiles(directory, { 'build.tsbuildinfo': '{"version":"ipojo-1","entries":[1' }),
      () => tsc(compiler, directory),
    ]) {
      damage();
      await mustBuild(directory);
      assert.deepEqual(filesIn(join(directory, 'dist')), expected);
    }
  });

  it('references build in order, and not past a failure', async () => {
    const directory = solution(compiler);
    const app = join(directory, 'app');
    assert.match((await buildIn(app)).printed, /TS6305/);
    await mustBuild(app, { references: true });
    assert.deepEqual(componentsOf(app), ['Consumer']);

    edit(directory, 'api/src/hello.ts', '}', 'wave(): void }');
    await mustBuild(directory);
    assert.match(read(app, 'dist/consumer.js'), /wave/);
    assert.equal(MANIFEST in filesIn(directory), false);

    edit(directory, 'api/src/hello.ts', 'void', 'Missing');
    const { isSuccess, printed } = await buildIn(directory);
    assert.equal(isSuccess, false);
    assert.deepEqual(headings(printed), ['api/src/hello.ts:3:9 TS2304']);
    assert.match(printed, /Skipped app\/tsconfig.json, because api\/tsconfig.json did not build/);
  });
}
