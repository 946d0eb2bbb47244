// The warning must come exactly where the project's compiler really leaves an iterator open.
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, succeed } from '../support/cli.js';
import { installedCli, packedDirectory, toolchain } from '../support/packed.js';
import { writeFiles } from '../support/project.js';

const SOURCE = `
  async function* rows() { try { yield 1; } finally { console.log('closed'); } }
  async function first() {
    for (const row of [0]) if (row) return row;
    /*1402*/ for await (const row of rows()) return row;
  }
  void first();`;

for (const [compiler, target, isLeftOpen] of [
  ['typescript', 'ES2017', true],
  ['typescript', 'ES2018', false],
  ['typescript-5.0', 'ES2015', true],
  ['typescript-5.1', 'ES2015', false],
]) {
  test(`${compiler} for ${target} ${isLeftOpen ? 'gets the' : 'gets no'} warning`, () => {
    const compilerOptions = { target, lib: ['ES2020', 'DOM'], types: [], outDir: 'dist' };
    const cwd = writeFiles(
      packedDirectory({ typescript: join(toolchain('ttypescript'), compiler) }),
      {
        'package.json': { name: 'app' },
        'tsconfig.json': { compilerOptions: { ...compilerOptions, skipLibCheck: true } },
        'main.ts': SOURCE,
      },
    );
    const { status, output } = execute(process.execPath, [installedCli(), 'build'], { cwd });
    assert.is(status, 0, output);
    assert.equal(
      output.match(/main\.ts:\d+:\d+ - warning \w+/g),
      isLeftOpen ? ['main.ts:5:14 - warning IPOJO1402'] : null,
    );
    assert.is(succeed(process.execPath, ['dist/main.js'], { cwd }), isLeftOpen ? '' : 'closed\n');
  });
}

test.run();
