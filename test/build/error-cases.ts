// How a build fails, which must hold for every compiler.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { IMPORTS, writeFiles } from '../support/project.js';
import { buildIn, edit, filesIn, GREETER, headings, mustBuild, projectFor } from './support.js';

export const BAD_FILTER = `${IMPORTS}
import type { Hello } from './hello.js';
@Component export class Picky {
  @Requires({ filter: '(lang=fr' }) hello!: Hello;
}
`;

export function errorCases(compiler) {
  const it = (name, body) => test(`${compiler.name}: ${name}`, body);

  it('all errors come in one run, and the last output stays', async () => {
    const directory = projectFor(compiler, GREETER, { declaration: true });
    await mustBuild(directory);
    const before = filesIn(join(directory, 'dist'));
    edit(directory, 'src/english.ts', "'Hello'", "'Hi'");
    edit(directory, 'src/consumer.ts', 'hello.greet()', 'hello.gret()');
    writeFiles(directory, {
      'src/picky.ts': BAD_FILTER,
      'src/shy.ts': 'export const Shy = class { private secret = 1; };',
    });
    const { isSuccess, printed } = await buildIn(directory);
    assert.equal(isSuccess, false);
    assert.match(
      headings(printed).join(),
      /^src\/consumer.ts:6:37 TS2551,src\/picky.ts:4:\d+ IPOJO\d+,src\/shy.ts:1:14 TS4094$/,
    );
    const frame = [
      '  6 |   run(): string { return this.hello.gret(); }',
      `    | ${' '.repeat(36)}~~~~`,
    ];
    assert.ok(printed.includes(frame.join('\n')), printed);
    assert.match(printed, /src\/hello.ts:2:3 - 'greet' is declared here/);
    assert.match(printed, /4 \| {3}@Requires.*\n +\| +~+\n {2}Fix: \w/);
    assert.match(printed, /Found 3 errors\.$/);
    assert.deepEqual(filesIn(join(directory, 'dist')), before);
  });

  it('a syntax error is the only message', async () => {
    const directory = projectFor(compiler, { ...GREETER, 'src/picky.ts': BAD_FILTER });
    edit(directory, 'src/english.ts', 'greet(): string {', 'greet(): string');
    const { isSuccess, printed } = await buildIn(directory);
    assert.equal(isSuccess, false);
    assert.match(headings(printed).join(), /^src\/english.ts:5:19 TS1\d{3}$/);
    assert.equal(existsSync(join(directory, 'dist')), false);
  });

  it('a fault in the tsconfig is shown there, alone', async () => {
    const directory = projectFor(compiler, { ...GREETER, 'src/picky.ts': BAD_FILTER });
    edit(directory, 'tsconfig.json', '"strict"', '"strikt"');
    assert.match(
      headings((await buildIn(directory)).printed).join(),
      /^tsconfig.json:10:5 TS502[35]$/,
    );
    writeFiles(directory, { 'tsconfig.json': '{ "compilerOptions": { "strict": tr' });
    assert.match(
      headings((await buildIn(directory)).printed).join(),
      /^tsconfig.json:1:\d+ TS1\d{3}$/,
    );
  });

  it('outFile is refused', async () => {
    const directory = projectFor(compiler, GREETER, { outFile: 'all.js' });
    await assert.rejects(buildIn(directory), /tsconfig.json sets "outFile".*Use "outDir"/);
  });
}
