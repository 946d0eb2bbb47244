import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseLines, subjectsSource } from '../conformance/replay.js';
import { ROOT, succeed } from '../support/cli.js';
import { copyEveryRewrite, TRANSCRIPT } from '../support/every-rewrite.js';
import { packedDirectory, toolchain } from '../support/packed.js';
import { build, copyProject, IMPORTS, writeFiles } from '../support/project.js';

const tools = toolchain('runtimes');
const RUNTIMES = {
  'this Node': [process.execPath],
  'Node 22': [join(tools, 'node-22/bin/node')],
  'Node 24': [join(tools, 'node-24/bin/node')],
  Bun: [join(tools, '.bin/bun'), '--no-install'],
  Deno: [join(tools, '.bin/deno'), 'run', '--allow-read', '--cached-only'],
};
const OFFLINE = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

const read = (name) => readFileSync(join(ROOT, 'test/conformance', name), 'utf8');
const [traces, filters] = ['lifecycle-traces.jsonl', 'filters.jsonl'].map(read).map(parseLines);

function built(directory) {
  build(directory);
  return directory;
}

const everyRewrite = built(copyEveryRewrite(packedDirectory()));
const flows = built(copyProject('flows', packedDirectory()));
const checks = built(
  writeFiles(packedDirectory(), {
    'package.json': { name: 'app', type: 'module' },
    'tsconfig.json': {
      compilerOptions: { target: 'ES2022', module: 'NodeNext', rootDir: 'src', outDir: 'dist' },
    },
    'src/subjects.ts': IMPORTS + subjectsSource(traces),
    'replay.js': read('replay.ts'),
    'conformance.js': `import * as subjects from './dist/subjects.js';
      import { filterOutcome, replay } from './replay.js';
      const traces = ${JSON.stringify(traces)}.map((trace) => replay(subjects, trace));
      const filters = ${JSON.stringify(filters)};
      console.log([
        traces.filter((each) => JSON.stringify(each.actual) === JSON.stringify(each.expected)).length,
        filters.filter((each) => filterOutcome(each) === each.result).length,
      ].join());`,

    'src/inner.cts': `${IMPORTS}
      export interface Store { version(): number }
      export const CommonJsContainer = Container;
      @Component export class Inner {
        @Requires private store!: Store;
        async read() { await null; return this.store.version(); }
      }`,
    'src/outer.ts': `${IMPORTS}
      import { CommonJsContainer, Inner, type Store } from './inner.cjs';
      const container = new Container();
      const provide = (version: number) => container.register(spec<Store>(), { version: () => version });
      const first = provide(1);
      const inner = container.create(Inner).object!;
      @Component class Outer {
        async run() {
          const before = await inner.read();
          provide(2);
          void first.unregister();
          return [before, await inner.read()];
        }
      }
      const seen = await container.create(Outer).object!.run();
      console.log([(CommonJsContainer as unknown) !== Container, ...seen, await inner.read()].join());`,
  }),
);

for (const [name, [command, ...args]] of Object.entries(RUNTIMES)) {
  const run = (cwd, file) => succeed(command, [...args, file], { cwd, env: OFFLINE });
  test(`${name}: every rewrite`, () =>
    assert.fixture(run(everyRewrite, 'dist/main.js'), TRANSCRIPT));
  test(`${name}: flows`, () =>
    assert.match(run(flows, 'dist/main.js'), /^[1-9]\d* scenarios passed/));
  test(`${name}: conformance`, () => assert.is(run(checks, 'conformance.js'), '96,600\n'));
  test(`${name}: the ESM and the CommonJS runtime share one flow`, () =>
    assert.is(run(checks, 'dist/outer.js'), 'true,1,1,2\n'));
}

test.run();
